package org.pitland.iso9660.edit;

import static java.util.Objects.requireNonNull;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.PathTable;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;

/**
 * Tells {@link Placement} what one edited hierarchy needs, and then writes the hierarchy in four steps.
 *
 * <ol>
 * <li>Each directory that is laid out afresh gets its sectors, with its continuation areas right after it.
 * <li>With every position known, each record that leads to a directory is pointed there.
 * <li>The directories and areas are written where they differ from the image.
 * <li>The path tables are written if a directory was added, removed, renamed or moved.
 * </ol>
 *
 * <p>The volume descriptors are updated only in memory, and the caller writes them.
 */
final class HierarchyWriter {
    private final EditableHierarchy tree;
    private final OverlayDevice device;

    private final Hierarchy hierarchy;

    private final List<EditableDirectory> directories;

    /** The directories with an unread one below them. They stay where they are, since what must follow them is not known. */
    private final Set<EditableDirectory> fixed = new HashSet<>();

    private final boolean onlyRootContinues;
    private @Nullable List<EditableHierarchy.PathRow> pathRows;
    private final Map<EditableDirectory, Long> subdirectoryCounts = new HashMap<>();
    private final Map<EditableDirectory, Placement.Item> directoryItems = new LinkedHashMap<>();
    private final Map<Hierarchy.PathTableCopy, Placement.Item> tableItems = new LinkedHashMap<>();

    HierarchyWriter(EditableHierarchy tree, OverlayDevice device) {
        this.tree = tree;
        this.device = device;
        hierarchy = tree.hierarchy;
        directories = tree.directories();
        directories.forEach(EditableDirectory::pack);
        onlyRootContinues = directories.stream()
                .flatMap(directory -> directory.held().stream())
                .allMatch(entry -> entry.areas.isEmpty());
        for (EditableDirectory directory : directories) {
            EditableDirectory above = directory.held().stream().anyMatch(EditableEntry::isUnread) ? directory : null;
            while (above != null && fixed.add(above)) {
                above = above.parent;
            }
        }
    }

    Hierarchy hierarchy() {
        return hierarchy;
    }

    EditableHierarchy tree() {
        return tree;
    }

    /** The directories that cannot stay as they are, or that may be out of order. */
    List<EditableDirectory> needingPlaces() {
        return directories.stream()
                .filter(directory -> tree.unsettled.contains(directory) || !canStay(directory))
                .toList();
    }

    private boolean canStay(EditableDirectory directory) {
        return directory.length() == directory.extent.length() && areasAreInOrder(directory);
    }

    /** An item for each directory that may move, parents first. */
    List<Placement.Item> directoryItems() {
        if (directoryItems.isEmpty()) {
            directories.stream()
                    .filter(directory -> !fixed.contains(directory))
                    .forEach(directory -> directoryItems.put(directory, itemOf(directory)));
            directoryItems.forEach((directory, item) -> {
                if (directory.parent != null) {
                    follow(item, directory.parent);
                }
                item.shownIn = directoryItems.get(directory.shownIn);
            });
        }
        return List.copyOf(directoryItems.values());
    }

    private Placement.Item itemOf(EditableDirectory directory) {
        Stream<ByteRange> present = Stream.concat(
                Stream.of(directory.extent),
                directory.withDotEntries(directory.held()).stream().flatMap(EditableEntry::areaSectors));
        return new Placement.Item(
                directory.oldSectors.stream().map(IsoImage::sectorsOf).toList(),
                canStay(directory) ? present.distinct().map(IsoImage::sectorsOf).toList() : List.of(),
                IsoImage.sectorsOf(
                        new ByteRange(directory.extent.start(), directory.length() + directory.packedAreasLength())));
    }

    private void follow(Placement.Item item, EditableDirectory before) {
        item.parent = directoryItems.get(before);
        item.earliest = item.parent == null ? before.extent.start() / SECTOR + 1 : 0;
    }

    /** Keeps the root after that of another hierarchy. */
    void followRootOf(HierarchyWriter other) {
        directoryItems();
        other.directoryItems();
        Placement.Item root = directoryItems.get(tree.root);
        if (root != null) {
            other.follow(root, other.tree.root);
        }
    }

    /**
     * Whether a directory's continuation areas can stay where they are. genisoimage puts the root's own far behind it, which
     * does no harm while no other record has one.
     */
    private boolean areasAreInOrder(EditableDirectory directory) {
        List<ByteRange> read = ByteRange.union(directory.entriesRead().stream()
                .flatMap(EditableEntry::areaSectors)
                .toList());
        long end = directory.extent.end();
        return directory.withDotEntries(directory.held()).stream().noneMatch(EditableEntry::hasNewAreas)
                && read.stream().allMatch(range -> onlyRootContinues ? range.start() >= end : range.start() == end);
    }

    /** An item for each path table that is recorded or required. */
    List<Placement.Item> pathTableItems() {
        if (tableItems.isEmpty()) {
            long length = pathRows().stream()
                    .mapToLong(row -> recordLength(PathTable.LITTLE, row.identifier()))
                    .sum();
            for (Hierarchy.PathTableCopy copy : hierarchy.pathTables()) {
                List<Extent> old = copy.recorded() ? List.of(IsoImage.sectorsOf(copy.range())) : List.of();
                Extent afresh = IsoImage.sectorsOf(new ByteRange(copy.range().start(), length));
                if (copy.recorded() || !copy.optional()) {
                    tableItems.put(copy, new Placement.Item(old, old.contains(afresh) ? old : List.of(), afresh));
                }
            }
        }
        return List.copyOf(tableItems.values());
    }

    private List<EditableHierarchy.PathRow> pathRows() {
        if (pathRows == null) {
            pathRows = tree.pathRows();
        }
        return pathRows;
    }

    /** Without {@code all}, the files are left out that cannot be the first of their directory after the volume descriptors. */
    List<Placement.FileRecord> fileRecords(boolean all) {
        directoryItems();
        List<Placement.FileRecord> records = new ArrayList<>();
        directoryItems.forEach((directory, item) -> {
            LongStream starts = all ? directory.packedDataStarts() : directory.pack().firstDataStart().stream();
            starts.forEach(start -> records.add(new Placement.FileRecord(item, start / SECTOR, false)));
            directory.held().stream()
                    .filter(entry -> entry.dataStart() >= 0)
                    .forEach(entry -> records.add(new Placement.FileRecord(
                            item, entry.dataStart() / SECTOR, ReadingOrder.isContinued(entry))));
        });
        return records;
    }

    /** Writes the hierarchy. {@code laidOut} has the sectors of the items that do not stay as they are. */
    void write(Map<Placement.Item, Extent> laidOut) throws IOException {
        Set<EditableDirectory> afresh = new HashSet<>();
        directoryItems.forEach((directory, item) -> {
            Extent sectors = laidOut.get(item);
            if (sectors != null) {
                afresh.add(directory);
                place(directory, sectors.start() * SECTOR);
            }
        });
        for (EditableDirectory directory : directories) {
            link(directory);
        }
        for (EditableDirectory directory : directories) {
            device.update(directory.extent.start(), directory.content().toArray());
            if (afresh.contains(directory)) {
                Bytes areas = Bytes.zeroed((int) directory.packedAreasLength());
                directory.packedAreas().forEach((area, offset) -> areas.put(offset.intValue(), area));
                device.update(directory.extent.end(), areas.array());
            } else {
                updateAreas(directory);
            }
        }
        writePathTables(laidOut);
    }

    private void place(EditableDirectory directory, long start) {
        tree.pathTablesStale |= directory.extent.start() != start;
        directory.extent = new ByteRange(start, directory.length());
        Map<Bytes, Long> offsets = directory.packedAreas();
        for (EditableEntry entry : directory.withDotEntries(directory.held())) {
            entry.areas.forEach((area, pointers) -> {
                long at = directory.extent.end() + requireNonNull(offsets.get(area));
                for (Bytes pointer : pointers) {
                    SystemUse.AREA_BLOCK.set(pointer, at / SECTOR - hierarchy.origin());
                    SystemUse.AREA_OFFSET.set(pointer, at % SECTOR);
                    SystemUse.AREA_LENGTH.set(pointer, area.length());
                }
            });
        }
    }

    private void updateAreas(EditableDirectory directory) throws IOException {
        for (EditableEntry entry : directory.withDotEntries(directory.held())) {
            for (Map.Entry<ByteRange, Bytes> area : entry.stored.areas().entrySet()) {
                device.update(area.getKey().start(), area.getValue().toArray());
            }
        }
    }

    /**
     * Clears the location of each record without data that now points past the volume's end, or at a directory above it. The
     * location means nothing, but libarchive takes either for damage.
     */
    void clearStrayLocations() throws IOException {
        long blocks = hierarchy.form().spaceSize.get(hierarchy.descriptor());
        for (EditableDirectory directory : directories) {
            boolean cleared = false;
            for (EditableEntry entry : directory.held()) {
                Bytes record = entry.stored.first();
                long block = DirectoryRecord.LOCATION.get(record);
                // mkisofs numbers empty files downwards from the highest block, which readers allow.
                if (!entry.stored.has(DirectoryRecord.DIRECTORY)
                        && entry.dataStart() < 0
                        && ((block > blocks && block <= Integer.MAX_VALUE) || liesAtOrAbove(directory, block))) {
                    DirectoryRecord.LOCATION.set(record, 0);
                    cleared = true;
                }
            }
            if (cleared) {
                device.update(directory.extent.start(), directory.content().toArray());
            }
        }
    }

    private boolean liesAtOrAbove(@Nullable EditableDirectory directory, long block) {
        return directory != null && (blockOf(directory) == block || liesAtOrAbove(directory.parent, block));
    }

    private long blockOf(EditableDirectory directory) {
        return directory.extent.start() / SECTOR - hierarchy.origin();
    }

    private void link(EditableDirectory directory) {
        point(directory.selfEntry.stored, directory);
        point(directory.parentEntry.stored, directory.parent == null ? directory : directory.parent);
        EditableDirectory shownIn = directory.shownIn;
        if (shownIn != null) {
            IsoEntry dotDot = directory.parentEntry.stored;
            dotDot.field(SystemUse.PL).ifPresent(link -> SystemUse.DIRECTORY.set(link, blockOf(shownIn)));
        }
        for (EditableEntry entry : directory.held()) {
            EditableDirectory child = entry.directory;
            if (child != null) {
                point(entry.stored, child);
            }
        }
    }

    private void point(IsoEntry stored, EditableDirectory directory) {
        Optional<Bytes> link = stored.field(SystemUse.CL);
        if (link.isPresent()) {
            SystemUse.DIRECTORY.set(link.get(), blockOf(directory));
        } else {
            point(stored.first(), directory);
        }
        if (directory.changed && stored.field(SystemUse.PL).isEmpty()) {
            // As in POSIX, a directory has two links and one more for each subdirectory.
            long subdirectories = subdirectoryCounts.computeIfAbsent(
                    directory, any -> directory.subdirectories().count());
            stored.field(SystemUse.PX).ifPresent(posix -> SystemUse.LINKS.set(posix, 2 + subdirectories));
        }
    }

    private void point(Bytes record, EditableDirectory directory) {
        if (directory.changed || hierarchy.rangeOf(record).start() != directory.extent.start()) {
            hierarchy.pointAt(record, directory.extent.start() / SECTOR);
            DirectoryRecord.SIZE.set(record, directory.extent.length());
        }
    }

    private void writePathTables(Map<Placement.Item, Extent> laidOut) throws IOException {
        IsoDescriptor form = hierarchy.form();
        if (tree.pathTablesStale || tableItems.values().stream().anyMatch(laidOut::containsKey)) {
            for (Map.Entry<Hierarchy.PathTableCopy, Placement.Item> copy : tableItems.entrySet()) {
                Bytes table = pathTable(copy.getKey().type());
                ByteRange place = IsoImage.bytesOf(laidOut.getOrDefault(copy.getValue(), copy.getValue().afresh));
                device.update(place.start(), Arrays.copyOf(table.toArray(), (int) place.length()));
                for (Bytes descriptor : hierarchy.descriptors().values()) {
                    copy.getKey().pointer().set(descriptor, place.start() / SECTOR - hierarchy.origin());
                    form.pathTableSize.set(descriptor, table.length());
                }
            }
        }
        hierarchy.descriptors().values().forEach(descriptor -> point(form.root.in(descriptor), tree.root));
    }

    private static int recordLength(PathTable form, Bytes identifier) {
        return (int) Extent.roundUp((long) form.record.size() + identifier.length(), 2);
    }

    private Bytes pathTable(PathTable form) throws IOException {
        List<Bytes> records = new ArrayList<>();
        for (EditableHierarchy.PathRow row : pathRows()) {
            int parent = row.parent();
            if (parent > form.parent.maximum()) {
                throw new RefusedException(
                        "ISO 9660 can number only " + form.parent.maximum() + " folders that hold folders");
            }
            Bytes identifier = row.identifier();
            Bytes record = Bytes.zeroed(recordLength(form, identifier));
            form.identifierLength.set(record, identifier.length());
            form.location.set(record, row.sector() - hierarchy.origin());
            form.parent.set(record, parent);
            form.identifier.in(record).put(0, identifier);
            records.add(record);
        }
        return Bytes.joining(records);
    }

    /** The end of the last directory. */
    long directoriesEnd() {
        return directories.stream()
                .mapToLong(directory -> directory.extent.end())
                .max()
                .orElse(0);
    }
}
