package org.pitland.iso9660.edit;

import static java.util.Objects.requireNonNull;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Slice;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.space.Extent;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.video.DvdPlacement;

/**
 * Moves the data of files that are in the way of a directory, and points the records of every hierarchy at the new place.
 * Data stays where it is if anything but a record may lead to it: boot images, partitions, the files of video discs, and
 * all on a console's disc or on one that also has an HFS volume.
 */
final class FileMover implements Placement.Movable {
    /** The system identifiers of discs whose programs may read files by their sectors. */
    private static final Pattern CONSOLE = Pattern.compile("(?i)PLAYSTATION|PSP GAME|SEGA|MEGA.?CD|CD-RTOS");

    private static final Pattern VIDEO_FOLDER = Pattern.compile("(?i)VIDEO_TS|AUDIO_TS|BDMV|BDAV");

    private record Candidate(EntryPath path, ByteRange data) {}

    private final IsoImage image;
    private final List<EditableHierarchy> trees;
    private final EditedTree leadingTree;
    private final SectorAllocator sectors;
    private final Set<Long> booting;

    /** The files that may move as far as ISO 9660 can tell, by their first sector. They are found on first use. */
    private @Nullable NavigableMap<Long, Candidate> candidates;

    FileMover(
            IsoImage image,
            List<EditableHierarchy> trees,
            EditedTree leadingTree,
            SectorAllocator sectors,
            Set<Long> booting) {
        this.image = image;
        this.trees = trees;
        this.leadingTree = leadingTree;
        this.sectors = sectors;
        this.booting = booting;
    }

    private NavigableMap<Long, Candidate> candidates() throws IOException {
        if (candidates == null) {
            for (EditableHierarchy tree : trees) {
                tree.readAll();
            }
            NavigableMap<Long, Candidate> found = new TreeMap<>();
            Disk disk = new Disk(image.device());
            if (!disk.hasHfs()
                    && !CONSOLE.matcher(IsoDescriptor.SINGLE_BYTE.systemId.get(
                                    image.primary().descriptor()))
                            .find()) {
                trees.stream()
                        .filter(tree -> tree.hierarchy.equals(image.preferred()))
                        .forEach(tree -> collect(tree.root, EntryPath.ROOT, found));
            }
            found.headMap(image.descriptors().lastKey()).clear();
            booting.forEach(start -> found.remove(start / SECTOR));
            disk.partitions().forEach(partition -> found.remove(partition.start() / SECTOR));
            for (EditableHierarchy tree : trees) {
                tree.files().forEach(entry -> dropOverlapped(entry.stored, found));
            }
            candidates = found;
        }
        return candidates;
    }

    private static void collect(EditableDirectory directory, EntryPath path, Map<Long, Candidate> found) {
        for (EditableEntry entry : directory.entries()) {
            if (!entry.stored.isVisible() || path.depth() >= EntryPath.MAX_DEPTH) {
                continue;
            }
            if (entry.directory != null
                    && !(path.isRoot() && VIDEO_FOLDER.matcher(entry.name).matches())) {
                collect(entry.directory, path.child(entry.name), found);
            } else if (entry.dataStart() >= 0) {
                found.putIfAbsent(
                        entry.dataStart() / SECTOR,
                        new Candidate(
                                path.child(entry.name), entry.stored.ranges().get(0)));
            }
        }
    }

    /** Drops the candidates whose sectors a record leads to, unless it stands for exactly the same plain data. */
    private static void dropOverlapped(IsoEntry stored, NavigableMap<Long, Candidate> found) {
        List<ByteRange> ranges = stored.ranges();
        boolean plain = ranges.size() == 1
                && DirectoryRecord.INTERLEAVE_GAP.get(stored.first()) == 0
                && DirectoryRecord.ATTRIBUTE_BLOCKS.get(stored.first()) == 0;
        for (ByteRange range : ranges) {
            Long before = found.floorKey(range.start() / SECTOR);
            found.subMap(before == null ? 0 : before, Extent.blocksFor(range.end(), SECTOR))
                    .values()
                    .removeIf(file -> file.data.overlaps(range) && !(plain && file.data.equals(range)));
        }
    }

    @Override
    public Optional<Extent> at(long start) throws IOException {
        Candidate file = candidates().get(start);
        boolean movable = file != null
                && leadingTree
                        .find(file.path)
                        .filter(entry -> entry.kind() == EntryKind.FILE)
                        .isPresent()
                && leadingTree.dataRanges(file.path).equals(List.of(file.data))
                && sectors.storageOf(file.path).isPresent();
        return movable ? Optional.of(IsoImage.sectorsOf(requireNonNull(file).data)) : Optional.empty();
    }

    /** Moves files to sectors that have been taken. Of their old sectors, those in {@code needed} stay taken. */
    void move(Map<Extent, Long> moves, List<ByteRange> needed) throws IOException {
        Content before = image.device().snapshot();
        Map<Long, ByteRange> places = new HashMap<>();
        for (Map.Entry<Extent, Long> move : moves.entrySet()) {
            Candidate file = requireNonNull(candidates().get(move.getKey().start()));
            DvdPlacement.Storage storage = sectors.storageOf(file.path).orElseThrow();
            storage.vacate(file.path);
            List<Extent> kept = ByteRange.common(needed, List.of(IsoImage.padded(file.data))).stream()
                    .map(IsoImage::sectorsOf)
                    .toList();
            if (!storage.tryTake(kept, false)) {
                throw file.path.refusal("it cannot give its sectors to an ISO 9660 directory; convert the image first");
            }
            storage.store(
                    file.path,
                    new Slice(before, file.data),
                    new Extent(move.getValue(), move.getKey().length()));
            places.put(file.data.start(), new ByteRange(move.getValue() * SECTOR, file.data.length()));
        }
        for (EditableHierarchy tree : trees) {
            tree.followData(places);
        }
    }
}
