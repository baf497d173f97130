package org.pitland.volume.video;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.ExtentContent;
import org.pitland.space.Extent;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * The files of a VIDEO_TS folder: where each lies in the image, and where it should lie. Only the distances between the
 * files matter, so the right places depend on an <em>origin</em>, the sector at which VIDEO_TS.IFO should start.
 *
 * @param files those that the IFO files account for, in the order in which they should lie
 * @param length the sectors that the video should take
 */
record DvdFolder(List<Member> files, long length) {
    /**
     * One file of the video.
     *
     * @param ranges where its bytes lie in the image
     * @param place where it should lie, in sectors from the origin
     */
    record Member(EntryPath path, List<ByteRange> ranges, Extent place) {
        long start() {
            return ranges.get(0).start();
        }

        Extent sectorsFrom(long origin) {
            return new Extent(origin + place.start(), place.length());
        }
    }

    /**
     * Reads the folder, which has no files if the tree holds no DVD.
     *
     * @throws RefusedException if the files do not fit their IFO files
     */
    static DvdFolder read(EditedTree tree, Content image) throws IOException {
        Optional<EntryPath> folder = tree.namesIn(EntryPath.ROOT).stream()
                .map(EntryPath.ROOT::child)
                .filter(DvdVideo::isFolder)
                .min(Comparator.comparing(EntryPath::name));
        if (folder.isEmpty() || tree.find(folder.get()).filter(Entry::isFolder).isEmpty()) {
            return new DvdFolder(List.of(), 0);
        }
        Map<String, EntryPath> paths = new HashMap<>();
        Map<String, Content> contents = new HashMap<>();
        for (String name : new TreeSet<>(tree.namesIn(folder.get()))) {
            EntryPath path = folder.get().child(name);
            String capitals = name.toUpperCase(Locale.ROOT);
            if (tree.find(path).orElseThrow().kind() == EntryKind.FILE && paths.putIfAbsent(capitals, path) == null) {
                contents.put(capitals, new ExtentContent(image, tree.dataRanges(path)));
            }
        }
        DvdVideo video = DvdVideo.of(contents);
        List<Member> files = new ArrayList<>();
        for (Map.Entry<String, Extent> place : video.places().entrySet()) {
            EntryPath path = requireNonNull(paths.get(place.getKey()));
            files.add(new Member(path, tree.dataRanges(path), place.getValue()));
        }
        files.sort(Comparator.comparingLong(file -> file.place.start()));
        return new DvdFolder(files, video.length());
    }

    /** The origin from which the most sectors of some files are in their places; empty if there is no such file. */
    Optional<Long> originOf(Predicate<Member> counted) {
        Map<Long, Long> sectorsByOrigin = new TreeMap<>();
        files.stream()
                .filter(counted)
                .forEach(file -> sectorsByOrigin.merge(
                        file.start() / DvdVideo.SECTOR - file.place.start(), file.place.length(), Long::sum));
        return sectorsByOrigin.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey);
    }

    long origin() {
        return originOf(file -> true).orElse(0L);
    }

    List<Member> misplacedFrom(long origin) {
        return files.stream()
                .filter(file -> file.ranges.size() > 1
                        || file.start() != file.sectorsFrom(origin).start() * DvdVideo.SECTOR)
                .toList();
    }

    List<Member> misplaced() {
        return misplacedFrom(origin());
    }
}
