package org.pitland.udf.recover;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.OverlayDevice;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.inspect.VolumeStructures;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.recover.FoundEntry.VolumeKey;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.udf.tree.FileTree;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.structure.StructureIndex;

/** What recovery needs to know of the volume that the image holds now, if one opens: its blocks, IDs and names. */
final class PresentVolume {
    /** What tells an entry from another with the same unique ID. */
    record Identity(long uniqueId, long size, Instant modified) {
        static Identity of(FileNode node) {
            return new Identity(
                    node.uniqueId(),
                    node.size(),
                    Timestamp.read(node.form().modified.in(node.bytes())));
        }
    }

    private final @Nullable LogicalVolume volume;
    private final List<ByteRange> owned;
    private final Map<Long, Identity> live = new HashMap<>();
    private final Map<Long, Identity> deleted = new HashMap<>();
    private final Set<Long> idsInUse = new HashSet<>();
    private boolean overAnother;
    private Instant lastChangeOfFile = Instant.MIN;
    private Instant lastChangeOfFolder = Instant.MIN;

    PresentVolume(OverlayDevice device, VolumeChoice choice, FormerNames names) throws IOException {
        volume = open(device, choice).orElse(null);
        StructureIndex owners = new StructureIndex(volume == null ? List.of() : new VolumeStructures(volume).all());
        owners.advance(Integer.MAX_VALUE);
        owned = owners.ownedRanges(false);
        if (volume != null) {
            readTree(volume, names);
        }
    }

    private static Optional<LogicalVolume> open(OverlayDevice device, VolumeChoice choice) throws IOException {
        try {
            Optional<Session> session = SessionSearch.find(device, choice);
            return session.isEmpty()
                    ? Optional.empty()
                    : Optional.of(LogicalVolume.open(session.get(), choice.vatBlock()));
        } catch (UnreadableException unusable) {
            return Optional.empty();
        }
    }

    private void readTree(LogicalVolume logical, FormerNames names) throws IOException {
        Deque<Entry> pending = new ArrayDeque<>();
        FileTree tree;
        try {
            tree = new FileTree(logical, FileSetSequence.read(logical).root());
            pending.add(tree.root());
        } catch (UnreadableException rootLost) {
            return;
        }
        for (Set<Long> entered = new HashSet<>(); !pending.isEmpty(); ) {
            Entry entry = pending.removeFirst();
            try {
                FileNode node = tree.node(entry);
                live.put(node.uniqueId(), Identity.of(node));
                idsInUse.add(node.uniqueId());
                noteChange(node);
                if (entry.isFolder() && entered.add(entry.id())) {
                    Directory directory = tree.directory(entry);
                    names.addPresent(key().orElseThrow(), directory, entry.path());
                    // Each further name of a file takes an ID of its own.
                    directory.identifiers().stream()
                            .filter(FileIdentifierRecord::isLive)
                            .forEach(name -> idsInUse.add(name.uniqueId()));
                    pending.addAll(tree.list(entry));
                }
            } catch (UnreadableException unreadable) {
                // The scan finds whatever lies below this entry.
            }
        }
    }

    private void noteChange(FileNode node) {
        Instant changed = FoundEntry.changeOf(node);
        if (node.isDirectory()) {
            lastChangeOfFolder = Collections.max(List.of(lastChangeOfFolder, changed));
        } else {
            lastChangeOfFile = Collections.max(List.of(lastChangeOfFile, changed));
        }
    }

    /** Whether a change of a folder at this time was the volume's last, and wrote no file. */
    boolean wasLastChange(Instant time) {
        return lastChangeOfFile.isBefore(time) && !lastChangeOfFolder.isAfter(time);
    }

    Optional<VolumeKey> key() {
        return Optional.ofNullable(volume)
                .map(open -> new VolumeKey(
                        open.blockSize(), open.dataPartition().sectors().start()));
    }

    OptionalInt blockSize() {
        return volume == null ? OptionalInt.empty() : OptionalInt.of(volume.blockSize());
    }

    List<ByteRange> ownedRanges() {
        return owned;
    }

    boolean owns(ByteRange range) {
        return !ByteRange.overlapping(owned, range).isEmpty();
    }

    /** Whether an entry is only another copy or version of one in the tree. */
    boolean hasInTree(FoundEntry entry) {
        Identity inTree = live.get(entry.node().uniqueId());
        return inTree != null
                && (inTree.equals(Identity.of(entry.node()))
                        || (entry.writeOnce() && isOwn(entry) && inTree.uniqueId != 0));
    }

    /** Whether an entry is this volume's, and not of one that it was formatted over. */
    boolean isOwn(FoundEntry entry) {
        return !overAnother && key().equals(Optional.of(entry.volume()));
    }

    /** Notes an entry whose partition starts where this volume's does. Its ID may show that it is of another volume. */
    void compare(FileNode node) {
        if (volume == null
                || node.uniqueId() == 0
                || IcbTag.isStream(node.bytes())
                || node.fileType() == FileType.STREAM_DIRECTORY) {
            return;
        }
        noteChange(node);
        Identity own = Identity.of(node);
        Identity namesake = live.getOrDefault(node.uniqueId(), deleted.putIfAbsent(node.uniqueId(), own));
        overAnother |= (volume.vat().isEmpty()
                        && volume.integrity().current().isPresent()
                        && node.uniqueId() >= volume.nextUniqueId())
                || (namesake != null && !namesake.equals(own) && !volume.isWriteOnce() && !node.isDirectory());
    }

    /** Whether this volume was formatted over another whose partitions lay in the same place. */
    boolean isOverAnother() {
        return overAnother;
    }

    /** An entry as one of this volume's, if its block number fits its place. Virtual partitions do not count. */
    Optional<FoundEntry> adopt(long offset, int blockSize, FileNode node) {
        long block = Tag.LOCATION.get(node.bytes());
        if (volume == null || volume.blockSize() != blockSize || volume.vat().isPresent()) {
            return Optional.empty();
        }
        for (Partition partition : volume.partitions()) {
            if (partition.blockAt(offset / blockSize).orElse(-1) == block) {
                FileNode placed = new FileNode(new Icb(partition.address(block), node.bytes()), node.form());
                return Optional.of(
                        new FoundEntry(offset, placed, volume, key().orElseThrow(), true, volume.isWriteOnce()));
            }
        }
        return Optional.empty();
    }

    /**
     * The IDs in the tree, and the one that will be given out next. There are none on a write-once volume, where a file
     * that is forgotten has overwritten nothing.
     */
    Set<Long> knownIds() {
        if (volume == null || volume.isWriteOnce()) {
            return Set.of();
        }
        Set<Long> ids = new HashSet<>(idsInUse);
        ids.add(volume.nextUniqueId());
        return ids;
    }
}
