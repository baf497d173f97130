package org.pitland.udf.recover;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.recover.FoundEntry.VolumeKey;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.volume.entry.EntryPath;

/**
 * The names, deleted ones too, in the present tree and in the directories that were found. A name belongs to an entry
 * of its volume if it has the entry's block number and unique ID.
 */
final class FormerNames {
    /** A name in a folder of the present tree, or else in a directory that was found. */
    private record Name(
            String name,
            long uniqueId,
            boolean isLive,
            EntryPath folder,
            @Nullable FoundEntry directory) {}

    private record Place(VolumeKey volume, long block) {}

    private final Map<Place, List<Name>> names = new HashMap<>();
    /** For the unique ID of a present folder's only deleted name, when that folder last changed. */
    private final Map<Long, Instant> deletionTimes = new HashMap<>();
    /** The offsets of the directories that are their own parents. */
    private final Set<Long> roots = new HashSet<>();

    void addPresent(VolumeKey volume, Directory directory, EntryPath path) {
        add(volume, directory, path, null);
        List<FileIdentifierRecord> deleted = directory.identifiers().stream()
                .filter(name -> name.has(FileIdentifier.DELETED))
                .toList();
        FileNode node = directory.node();
        if (deleted.size() == 1
                && Timestamp.read(node.form().modified.in(node.bytes())).equals(FoundEntry.changeOf(node))) {
            deletionTimes.put(
                    AllocationDescriptor.UNIQUE_ID.get(
                            FileIdentifier.currentOrFormerIcb(deleted.get(0).bytes())),
                    FoundEntry.changeOf(node));
        }
    }

    void addFound(FoundEntry directory) throws IOException {
        try {
            add(directory.volume(), Directory.read(directory.space(), directory.node()), EntryPath.ROOT, directory);
        } catch (UnreadableException namesLost) {
            // The directory's files are still found, but without their names.
        }
    }

    private void add(VolumeKey volume, Directory directory, EntryPath path, @Nullable FoundEntry found) {
        for (FileIdentifierRecord identifier : directory.identifiers()) {
            if (identifier.has(FileIdentifier.PARENT)) {
                if (found != null && identifier.target().block() == found.block()) {
                    roots.add(found.offset());
                }
            } else if (Tag.hasValidCrc(identifier.bytes())) {
                Bytes pointer = FileIdentifier.currentOrFormerIcb(identifier.bytes());
                names.computeIfAbsent(
                                new Place(
                                        volume,
                                        AllocationDescriptor.startOf(pointer).block()),
                                place -> new ArrayList<>())
                        .add(new Name(
                                identifier.name(),
                                AllocationDescriptor.UNIQUE_ID.get(pointer),
                                identifier.isLive(),
                                path,
                                found));
            }
        }
    }

    private List<Name> namesOf(FoundEntry entry) {
        long uniqueId = entry.node().shortUniqueId();
        return names.getOrDefault(new Place(entry.volume(), entry.block()), List.of()).stream()
                .filter(name -> name.uniqueId == uniqueId || name.uniqueId == 0)
                .toList();
    }

    /** The entry and the directories above it that were found, up to the first that has no name or a present folder. */
    private List<FoundEntry> ancestry(FoundEntry entry) {
        List<FoundEntry> chain = new ArrayList<>();
        Set<Long> met = new HashSet<>();
        for (FoundEntry at = entry; at != null && chain.size() < EntryPath.MAX_DEPTH && met.add(at.offset()); ) {
            chain.add(at);
            at = nameOf(at).map(Name::directory).orElse(null);
        }
        return chain;
    }

    private Optional<Name> nameOf(FoundEntry entry) {
        return namesOf(entry).stream().reduce((earlier, later) -> later);
    }

    EntryPath pathOf(FoundEntry entry) {
        List<FoundEntry> chain = ancestry(entry);
        EntryPath path = nameOf(chain.get(chain.size() - 1)).map(Name::folder).orElse(EntryPath.ROOT);
        for (int i = chain.size() - 1; i >= 0; i--) {
            FoundEntry at = chain.get(i);
            Optional<Name> name = nameOf(at);
            if (name.isPresent()
                    || !at.node().isDirectory()
                    || (at.node().uniqueId() != 0 && !roots.contains(at.offset()))) {
                path = path.child(name.map(Name::name)
                        .orElse("#" + at.offset() / at.volume().blockSize()));
            }
        }
        return path;
    }

    /** Whether the entry, or a directory above it, is known to have been deleted. */
    boolean wasDeleted(FoundEntry entry) {
        return ancestry(entry).stream()
                .anyMatch(
                        at -> at.node().linkCount() == 0 || namesOf(at).stream().anyMatch(name -> !name.isLive));
    }

    /** Whether a folder of the present tree has, or had, a name for the entry or for a directory above it. */
    boolean isBelowPresentTree(FoundEntry entry) {
        List<FoundEntry> chain = ancestry(entry);
        return nameOf(chain.get(chain.size() - 1))
                .filter(name -> name.directory == null)
                .isPresent();
    }

    /** When an entry was deleted, unless a name has been added to its folder since; empty if that cannot be told. */
    Optional<Instant> deletionOf(FoundEntry entry) {
        return Optional.ofNullable(deletionTimes.get(entry.node().shortUniqueId()))
                .filter(any -> isBelowPresentTree(entry));
    }
}
