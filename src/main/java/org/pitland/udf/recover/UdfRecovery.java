package org.pitland.udf.recover;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.icb.AddressSpace;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.icb.NodeContent;
import org.pitland.udf.inspect.VolumeStructures;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.udf.tree.FileTree;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.structure.StructureIndex;

/**
 * Finds the files that the volume's tree no longer reaches. The steps are:
 *
 * <ol>
 *   <li>Scan all blocks that the tree does not own for file entries. If the volume cannot be opened, that is the whole
 *       image, and the block size is guessed.
 *   <li>Collect names, deleted ones too, from the directories that were found and from the live tree. A name belongs to
 *       an entry if it has the entry's block number and unique ID.
 *   <li>Describe each file that was found, the newest first. A file is whole if nothing newer uses any of its blocks.
 * </ol>
 */
public final class UdfRecovery {
    /** An entry that was found, and the address space in which its pointers are resolved. */
    private record Found(long offset, FileNode node, AddressSpace space) {
        long block() {
            return Tag.LOCATION.get(node.bytes());
        }
    }

    /** A name, live or deleted. {@code folder} gives the path of its directory, from the depth reached so far. */
    private record Name(String name, long uniqueId, IntFunction<EntryPath> folder) {}

    private static final Set<Integer> RECOVERED = Set.of(FileType.FILE, FileType.REAL_TIME, FileType.SYMBOLIC_LINK);

    private final Disc disc;
    private final @Nullable LogicalVolume volume;
    private final StructureIndex owners;
    private final List<Found> found = new ArrayList<>();
    private final Map<Long, List<Name>> namesByBlock = new HashMap<>();
    private final Set<Long> liveIds = new HashSet<>();

    private UdfRecovery(Disc disc, @Nullable LogicalVolume volume, StructureIndex owners) {
        this.disc = disc;
        this.volume = volume;
        this.owners = owners;
    }

    public static List<RecoverableFile> find(OverlayDevice device, VolumeChoice choice, Progress progress)
            throws IOException {
        LogicalVolume volume = volumeOf(device, choice).orElse(null);
        StructureIndex owners = new StructureIndex(volume == null ? List.of() : new VolumeStructures(volume).all());
        owners.advance(Integer.MAX_VALUE);
        List<ByteRange> unowned =
                ByteRange.subtract(List.of(new ByteRange(0, device.size())), owners.ownedRanges(false));
        List<FileEntryScan.Hit> hits =
                FileEntryScan.run(device, unowned, volume == null ? Disc.MIN_BLOCK_SIZE : volume.blockSize(), progress);
        Disc disc = volume != null
                ? volume.disc()
                : new Disc(device, choice.blockSize().orElse(FileEntryScan.likeliestBlockSize(hits)));
        UdfRecovery search = new UdfRecovery(disc, volume, owners);
        search.readEntries(hits);
        if (volume != null) {
            search.readLiveNames(volume);
        }
        return search.files();
    }

    private static Optional<LogicalVolume> volumeOf(OverlayDevice device, VolumeChoice choice) throws IOException {
        try {
            Optional<Session> session = SessionSearch.find(device, choice);
            return session.isEmpty()
                    ? Optional.empty()
                    : Optional.of(LogicalVolume.open(session.get(), choice.vatBlock()));
        } catch (UnreadableException unusable) {
            return Optional.empty();
        }
    }

    private void readEntries(List<FileEntryScan.Hit> hits) throws IOException {
        int size = disc.blockSize();
        // The VAT and the metadata files lie in the physical partition, so their entries show where it starts.
        OptionalLong dataOrigin = volume != null
                ? OptionalLong.of(volume.dataPartition().sectors().start())
                : hits.stream()
                        .filter(hit -> isVolumeFile(IcbTag.fileType(hit.head())))
                        .mapToLong(hit -> hit.offset() / size - hit.block())
                        .max();
        for (FileEntryScan.Hit hit : hits) {
            long sector = hit.offset() / size;
            long origin = sector - hit.block();
            if (hit.offset() % size != 0 || sector >= disc.sectors() || IcbTag.isStream(hit.head())) {
                continue;
            }
            Partition home = partitionOf(sector, hit.block());
            AddressSpace space = volume != null && home != null
                    ? volume
                    : new GuessedAddressSpace(disc, origin, dataOrigin.orElse(origin));
            try {
                Bytes bytes = disc.read(sector);
                BlockAddress address =
                        new BlockAddress(home != null ? home.reference() : GuessedAddressSpace.OWN, hit.block());
                FileNode node = new FileNode(
                        new Icb(address, bytes), FileEntry.formOf(bytes).orElseThrow());
                Found entry = new Found(hit.offset(), node, space);
                if (node.size() >= 0 && node.form().layout.sizeOf(bytes) <= size) {
                    found.add(entry);
                    if (node.fileType() == FileType.DIRECTORY) {
                        noteNames(Directory.read(space, node), depth -> pathOf(entry, depth));
                    }
                }
            } catch (UnreadableException namesLost) {
                // The directory's files are still found, but without their names.
            }
        }
    }

    private static boolean isVolumeFile(int type) {
        return type == FileType.UNSPECIFIED || (type >= FileType.VAT && type != FileType.REAL_TIME);
    }

    /**
     * The partition in which a sector has this block number; null if there is none. Virtual partitions do not count.
     */
    private @Nullable Partition partitionOf(long sector, long block) {
        for (Partition partition : volume == null ? List.<Partition>of() : volume.partitions()) {
            if (!(partition instanceof VirtualPartition)
                    && partition.blockAt(sector).orElse(-1) == block) {
                return partition;
            }
        }
        return null;
    }

    private void noteNames(Directory directory, IntFunction<EntryPath> folder) {
        for (FileIdentifierRecord identifier : directory.identifiers()) {
            if (!identifier.has(FileIdentifier.PARENT)) {
                Bytes pointer = FileIdentifier.currentOrFormerIcb(identifier.bytes());
                long uniqueId = AllocationDescriptor.UNIQUE_ID.get(pointer);
                namesByBlock
                        .computeIfAbsent(AllocationDescriptor.startOf(pointer).block(), block -> new ArrayList<>())
                        .add(new Name(identifier.name(), uniqueId, folder));
            }
        }
    }

    private void readLiveNames(LogicalVolume logical) throws IOException {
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
                liveIds.add(tree.node(entry).uniqueId());
                if (entry.isFolder() && entered.add(entry.id())) {
                    noteNames(tree.directory(entry), depth -> entry.path());
                    pending.addAll(tree.list(entry));
                }
            } catch (UnreadableException unreadable) {
                // The scan finds whatever lies below this entry.
            }
        }
    }

    private List<Name> namesOf(Found entry) {
        long uniqueId = entry.node.shortUniqueId();
        return namesByBlock.getOrDefault(entry.block(), List.of()).stream()
                .filter(name -> name.uniqueId == uniqueId || name.uniqueId == 0)
                .toList();
    }

    private EntryPath pathOf(Found entry, int depth) {
        List<Name> names = namesOf(entry);
        if (entry.node.isDirectory() && entry.node.uniqueId() == 0 && names.isEmpty()) {
            return EntryPath.ROOT;
        }
        if (names.isEmpty() || depth > EntryPath.MAX_DEPTH) {
            return EntryPath.ROOT.child("#" + entry.offset / disc.blockSize());
        }
        Name name = names.get(names.size() - 1);
        return name.folder.apply(depth + 1).child(name.name);
    }

    private List<RecoverableFile> files() throws IOException {
        // Take the newest first, so that of two files with the same blocks the older is called overwritten.
        found.sort(Comparator.comparingLong((Found entry) -> entry.node.uniqueId())
                .thenComparingLong(Found::offset)
                .reversed());
        FreeList untouched = new FreeList(Long.MAX_VALUE);
        untouched.mark(new Extent(0, disc.device().size()), true);
        found.forEach(entry -> untouched.mark(new Extent(entry.offset, disc.blockSize()), false));
        List<RecoverableFile> files = new ArrayList<>();
        Set<Long> seen = new HashSet<>(liveIds);
        for (Found entry : found) {
            FileNode node = entry.node;

            // Each unique ID is taken once, since mirrors and earlier versions of an entry repeat it.
            if (RECOVERED.contains(node.fileType()) && (node.uniqueId() == 0 || seen.add(node.uniqueId()))) {
                try {
                    files.add(describe(entry, untouched));
                } catch (UnreadableException extentsLost) {
                    EntryPath path = pathOf(entry, 0);
                    Attributes attributes = NodeAttributes.read(node, false);
                    Content none = Content.of(new byte[0]);
                    files.add(new RecoverableFile(path, "unreachable", EntryKind.FILE, attributes, none, "", false));
                }
            }
        }
        return files;
    }

    private RecoverableFile describe(Found entry, FreeList untouched) throws IOException {
        NodeContent content = entry.node.content(entry.space);
        boolean whole = content.available() == content.size();
        long readable = content.available();
        long position = 0;
        long imageSize = disc.device().size();
        for (ByteRange range : entry.node.isEmbedded() ? List.<ByteRange>of() : content.locate(0, readable)) {
            whole &= untouched.nextUsed(range.start(), range.end()) == range.end()
                    && owners.claimsIn(range).isEmpty();
            untouched.mark(new Extent(range.start(), range.length()), false);
            if (range.end() > imageSize) {
                readable = Math.min(readable, position + Math.max(0, imageSize - range.start()));
            }
            position += range.length();
        }

        Content bytes = new Slice(content, new ByteRange(0, readable));
        String target = entry.node.fileType() == FileType.SYMBOLIC_LINK && readable <= PathComponent.MAX_TARGET_BYTES
                ? PathComponent.decode(Bytes.of(bytes.read(0, (int) readable))).orElse("")
                : "";
        String origin = volume == null ? "found by its entry" : "deleted or orphaned";
        EntryKind kind = target.isEmpty() ? EntryKind.FILE : EntryKind.SYMBOLIC_LINK;
        Attributes attributes = NodeAttributes.read(entry.node, false);
        return new RecoverableFile(pathOf(entry, 0), origin, kind, attributes, bytes, target, whole);
    }
}
