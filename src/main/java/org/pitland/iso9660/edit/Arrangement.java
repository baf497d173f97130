package org.pitland.iso9660.edit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.volume.edit.NoSpaceException;

/**
 * Gives the directories and path tables of all hierarchies their sectors, in the order that {@link ReadingOrder} describes.
 *
 * <p>It asks {@link Placement} for a plan in which all data follows its directory. If that would move too much, or what must
 * stay, it settles for one that libarchive can read from a file but not from a pipe. Then it takes the plan's sectors, gives
 * back the old ones, and moves the files that the plan displaces.
 *
 * <p>In a large image it first tries to do with the directories that the edit has read, and with few more.
 */
final class Arrangement {
    /** The bytes of each other hierarchy that are read only to take their sectors: at the first try, and at the last. */
    private static final long LEAST_READ_FOR_ROOM = 64 << 10;

    private static final long MOST_READ_FOR_ROOM = 1 << 20;

    private final List<EditableHierarchy> trees;
    private final EditableHierarchy streamed;
    private final OverlayDevice device;
    private final SectorAllocator sectors;
    private final @Nullable FileMover mover;

    /** Sectors that were taken in advance for new directories. */
    final List<ByteRange> setAside = new ArrayList<>();

    /** What directories and path tables must leave, since a new boot record needs it. */
    ByteRange vacated = new ByteRange(0, 0);

    /** Whether directories are put in order even if none has changed. */
    boolean reorders;

    Arrangement(
            List<EditableHierarchy> trees,
            EditableHierarchy streamed,
            OverlayDevice device,
            SectorAllocator sectors,
            @Nullable FileMover mover) {
        this.trees = trees;
        this.streamed = streamed;
        this.device = device;
        this.sectors = sectors;
        this.mover = mover;
    }

    /** Arranges and writes a single hierarchy, without moving any file. */
    static void write(EditableHierarchy tree, OverlayDevice device, SectorAllocator sectors) throws IOException {
        new Arrangement(List.of(tree), tree, device, sectors, null).write();
    }

    /** Writes the hierarchies, and returns their writers. */
    List<HierarchyWriter> write() throws IOException {
        boolean global = reorders || vacated.length() > 0;
        Optional<List<HierarchyWriter>> local = global ? Optional.empty() : writeLocally();
        if (local.isPresent()) {
            return local.get();
        }
        for (EditableHierarchy tree : trees) {
            tree.readAll();
        }
        boolean withDirectories = global
                || trees.stream().flatMap(tree -> tree.directories().stream()).anyMatch(directory -> directory.changed);
        if (withDirectories && !streamed.hierarchy.xa()) {
            streamed.undoRelocations(relocated -> !ReadingOrder.followsRelocation(streamed, relocated));
        }
        List<HierarchyWriter> writers = writers();
        Map<Placement.Item, Extent> laidOut = Map.of();
        if (withDirectories || trees.stream().anyMatch(tree -> tree.pathTablesStale)) {
            sectors.searchGaps();
            Optional<Placement.Plan> plan;
            do {
                plan = plan(writers, withDirectories);
                if (plan.isEmpty()) {
                    writers = writers();
                }
            } while (plan.isEmpty() || !carryOut(plan.get(), writers, withDirectories));
            laidOut = plan.get().laidOut();
        }
        return write(writers, laidOut);
    }

    private static List<HierarchyWriter> write(List<HierarchyWriter> writers, Map<Placement.Item, Extent> laidOut)
            throws IOException {
        for (HierarchyWriter writer : writers) {
            writer.write(laidOut);
        }
        return writers;
    }

    /**
     * Writes the hierarchies without reading them whole, and without moving a file. A directory that needs a new place is read
     * with all below it, and may take the sectors of another hierarchy's last directories. Empty if that does not do.
     */
    private Optional<List<HierarchyWriter>> writeLocally() throws IOException {
        for (long more = LEAST_READ_FOR_ROOM; !trees.stream().allMatch(EditableHierarchy::hasReadAll); ) {
            List<HierarchyWriter> writers = writers();
            boolean needsPlan = trees.stream().anyMatch(tree -> tree.pathTablesStale);
            boolean grown = false;
            for (HierarchyWriter writer : writers) {
                for (EditableDirectory directory : writer.needingPlaces()) {
                    needsPlan = true;
                    grown |= writer.tree().readBelow(directory);
                }
            }
            if (!needsPlan) {
                return Optional.of(write(writers, Map.of()));
            }
            if (streamed.hasReadAll()) {
                break;
            }
            if (grown) {
                continue;
            }
            Optional<Placement.Plan> plan = planWithoutMoves(writers, true);
            if (plan.isPresent() && carryOut(plan.get(), writers, true)) {
                return Optional.of(write(writers, plan.get().laidOut()));
            }
            if (more > MOST_READ_FOR_ROOM) {
                break;
            }
            for (HierarchyWriter writer : writers.subList(1, writers.size())) {
                writer.tree().readLast(more);
            }
            more *= 4;
        }
        return Optional.empty();
    }

    /** Data of earlier sessions lies before every sector that a directory can have. */
    private boolean limitsDirectories(Placement.FileRecord file) {
        return file.start() > streamed.hierarchy.descriptors().lastKey() || file.continued();
    }

    /** The writer of the streamed hierarchy comes first. */
    private List<HierarchyWriter> writers() {
        return trees.stream()
                .sorted(Comparator.comparing(tree -> tree != streamed))
                .map(tree -> new HierarchyWriter(tree, device))
                .toList();
    }

    /** Where no file may move, only the first file of each directory matters. */
    private Optional<Placement.Plan> planWithoutMoves(List<HierarchyWriter> writers, boolean withDirectories)
            throws IOException {
        return placement(writers, withDirectories, false).before(this::limitsDirectories, start -> Optional.empty());
    }

    private Placement placement(List<HierarchyWriter> writers, boolean withDirectories, boolean allFiles)
            throws IOException {
        HierarchyWriter first = writers.get(0);
        List<Placement.Item> others = new ArrayList<>();
        for (HierarchyWriter writer :
                withDirectories ? writers.subList(1, writers.size()) : List.<HierarchyWriter>of()) {
            List<Placement.Item> directories = writer.directoryItems();
            if (ReadingOrder.followsStreamed(writer.hierarchy(), streamed.hierarchy)) {
                writer.followRootOf(first);
            }
            others.addAll(directories);
        }
        writers.forEach(writer -> others.addAll(writer.pathTableItems()));

        List<Placement.FileRecord> files = withDirectories ? first.fileRecords(allFiles) : List.of();
        return new Placement(
                withDirectories ? first.directoryItems() : List.of(),
                others,
                files,
                new Placement.Space(
                        sectors.freeRuns(),
                        dropped().stream().map(IsoImage::sectorsOf).toList(),
                        sectors.lastResort(),
                        IsoImage.sectorsOf(vacated),
                        sectors.firstDataSector()));
    }

    /** Returns no plan if it had to change the streamed hierarchy, so that the caller must start again. */
    private Optional<Placement.Plan> plan(List<HierarchyWriter> writers, boolean withDirectories) throws IOException {
        Optional<Placement.Plan> plan = planWithoutMoves(writers, withDirectories);
        if (plan.isPresent()) {
            return plan;
        }
        Placement placement = placement(writers, withDirectories, true);
        Placement.Movable movable = mover == null ? start -> Optional.empty() : mover;

        plan = placement.before(this::limitsDirectories, movable);
        // libarchive gives the wrong path to a file that it meets before the link to its relocated directory.
        if (plan.isEmpty() && withDirectories && streamed.undoRelocations(relocated -> true)) {
            return plan;
        }
        plan = plan.isPresent() ? plan : placement.before(Placement.FileRecord::continued, movable);
        plan = plan.isPresent() ? plan : placement.anywhere(Placement.FileRecord::continued, movable);
        return Optional.of(plan.orElseThrow(
                () -> new NoSpaceException(Math.max(1, placement.sectorsWanted()) * IsoDescriptor.SECTOR)));
    }

    private List<ByteRange> dropped() {
        return Stream.concat(setAside.stream(), trees.stream().flatMap(tree -> tree.droppedDirectories.stream()))
                .toList();
    }

    /** Returns false, and has changed nothing, if sectors that seemed free hold data. */
    private boolean carryOut(Placement.Plan plan, List<HierarchyWriter> writers, boolean withDirectories)
            throws IOException {
        List<Placement.Item> items = new ArrayList<>();
        for (HierarchyWriter writer : writers) {
            items.addAll(withDirectories ? writer.directoryItems() : List.of());
            items.addAll(writer.pathTableItems());
        }
        List<ByteRange> old = bytesOf(Stream.concat(
                items.stream().flatMap(item -> item.old.stream()),
                dropped().stream().map(IsoImage::sectorsOf)));
        List<ByteRange> used = bytesOf(plan.used().stream());
        List<ByteRange> fresh =
                ByteRange.subtract(ByteRange.subtract(used, old), bytesOf(plan.moves().keySet().stream()));
        List<Extent> wanted =
                new ArrayList<>(fresh.stream().map(IsoImage::sectorsOf).toList());
        plan.moves().forEach((file, start) -> wanted.add(new Extent(start, file.length())));
        if (!sectors.tryTake(wanted)) {
            return false;
        }
        for (ByteRange range : ByteRange.subtract(ByteRange.subtract(old, used), List.of(vacated))) {
            sectors.release(range);
        }
        if (mover != null && !plan.moves().isEmpty()) {
            mover.move(plan.moves(), used);
        }
        return true;
    }

    private static List<ByteRange> bytesOf(Stream<Extent> runs) {
        return ByteRange.union(runs.map(IsoImage::bytesOf).toList());
    }
}
