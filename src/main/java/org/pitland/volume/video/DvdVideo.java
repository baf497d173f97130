package org.pitland.volume.video;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.space.Extent;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * Works out where the files of a VIDEO_TS folder must lie. Players find them by the sector numbers in the IFO files,
 * not by their names, so the files must keep exactly those distances.
 */
public final class DvdVideo {
    public static final int SECTOR = 2048;

    /** The sectors that a DVD corrects as one. The video starts at a multiple of this. */
    public static final int ECC_BLOCK = 16;

    // Big-endian fields of an IFO file's first sector, each a sector counted from the file's start.
    private static final int LAST_SECTOR_OF_SET = 0x0C;
    private static final int LAST_SECTOR_OF_IFO = 0x1C;
    private static final int MENU_START = 0xC0;
    private static final int TITLES_START = 0xC4;

    // The table of titles in VIDEO_TS.IFO, the video manager: a header with the count, then an entry for each title.
    private static final int TABLE_HEADER = 8;
    private static final int TITLE_SIZE = 12;
    private static final int TITLE_SET_NUMBER = 6;
    private static final int TITLE_SET_START = 8;
    private static final int MAX_TITLES = 99;
    private static final int MAX_PARTS = 9;

    private final Map<String, Content> files = new HashMap<>();
    private final Map<String, Extent> places = new HashMap<>();
    private long end;
    private long declaredEnd;
    private @Nullable String missingTitleSet;

    private DvdVideo(Map<String, Content> given) {
        given.forEach((name, content) -> files.put(name.toUpperCase(Locale.ROOT), content));
    }

    public static boolean isFolder(EntryPath path) {
        return path.depth() == 1 && path.name().equalsIgnoreCase("VIDEO_TS");
    }

    /**
     * The {@link #places} of a whole DVD's files.
     *
     * @throws RefusedException if a title set is missing, or the files do not fit their IFO files
     */
    public static Map<String, Extent> plan(Map<String, Content> files) throws IOException {
        DvdVideo video = of(files);
        if (video.missingTitleSet != null) {
            throw new RefusedException(
                    "VIDEO_TS.IFO names " + video.missingTitleSet + ".IFO, which is missing or no IFO file");
        }
        return video.places;
    }

    /**
     * Places as many files as the IFO files among them account for. A backup stands in for a missing IFO file.
     *
     * @throws RefusedException if the files do not fit their IFO files
     */
    static DvdVideo of(Map<String, Content> files) throws IOException {
        DvdVideo video = new DvdVideo(files);
        Content manager = video.information("VIDEO_TS", "DVDVIDEO-VMG");
        if (manager == null) {
            return video;
        }
        video.placeSet(manager, 0, "VIDEO_TS", List.of());
        for (Map.Entry<Integer, Long> set : titleSets(manager).entrySet()) {
            String prefix = String.format(Locale.ROOT, "VTS_%02d_", set.getKey());
            Content information = video.information(prefix + "0", "DVDVIDEO-VTS");
            if (information == null) {
                video.missingTitleSet = prefix + "0";
            } else {
                video.placeSet(
                        information,
                        set.getValue(),
                        prefix + "0",
                        IntStream.rangeClosed(1, MAX_PARTS)
                                .mapToObj(part -> prefix + part + ".VOB")
                                .toList());
            }
        }
        return video;
    }

    /** Each file's sectors, counted from the start of VIDEO_TS.IFO, by its name in capitals. */
    Map<String, Extent> places() {
        return places;
    }

    /** The sectors that the video takes by its IFO files, with those of any missing files. */
    long length() {
        return Math.max(end, declaredEnd);
    }

    /** A set's IFO file or else its backup; null if neither starts with the signature. */
    private @Nullable Content information(String stem, String signature) throws IOException {
        for (String extension : List.of(".IFO", ".BUP")) {
            Content file = files.get(stem + extension);
            if (file != null
                    && file.size() >= SECTOR
                    && new String(file.read(0, signature.length()), US_ASCII).equals(signature)) {
                return file;
            }
        }
        return null;
    }

    private static SortedMap<Integer, Long> titleSets(Content file) throws IOException {
        long position = sector(ByteBuffer.wrap(file.read(0, SECTOR)), TITLES_START) * SECTOR;
        if (position == 0 || position + SECTOR > file.size()) {
            throw new RefusedException("VIDEO_TS.IFO has no table of titles");
        }
        ByteBuffer table = ByteBuffer.wrap(file.read(position, SECTOR));
        SortedMap<Integer, Long> starts = new TreeMap<>();
        for (int title = 0; title < Math.min(MAX_TITLES, table.getChar(0)); title++) {
            int entry = TABLE_HEADER + title * TITLE_SIZE;
            starts.put(Byte.toUnsignedInt(table.get(entry + TITLE_SET_NUMBER)), sector(table, entry + TITLE_SET_START));
        }
        return starts;
    }

    private void placeSet(Content information, long start, String stem, List<String> parts) throws IOException {
        ByteBuffer header = ByteBuffer.wrap(information.read(0, SECTOR));
        declaredEnd = start + sector(header, LAST_SECTOR_OF_SET) + 1;
        place(stem + ".IFO", start);
        if (sector(header, MENU_START) > 0) {
            place(stem + ".VOB", start + sector(header, MENU_START));
        }
        long next = start + sector(header, TITLES_START);
        // Each part follows the one before, so nothing is known of those after a missing part.
        for (int i = 0; i < parts.size() && files.containsKey(parts.get(i)); i++) {
            next = place(parts.get(i), next);
        }
        place(stem + ".BUP", start + sector(header, LAST_SECTOR_OF_SET) - sector(header, LAST_SECTOR_OF_IFO));
    }

    /** Places a file, if the folder has it, and returns the sector after it. */
    private long place(String name, long start) throws IOException {
        Content file = files.get(name);
        if (file == null || file.size() == 0) {
            return start;
        }
        if (start < end) {
            throw new RefusedException("VIDEO_TS/" + name + " should start at sector " + start
                    + " by its IFO file, but the files before it reach to " + end
                    + "; the IFO files do not fit this video");
        }
        places.put(name, new Extent(start, Extent.blocksFor(file.size(), SECTOR)));
        end = requireNonNull(places.get(name)).end();
        return end;
    }

    private static long sector(ByteBuffer bytes, int offset) {
        return Integer.toUnsignedLong(bytes.getInt(offset));
    }

    /** The range from the first to the last file of VIDEO_TS. No gap in it may be closed, since the IFO files record the distances. */
    public static ByteRange spanIn(Volume files) throws IOException {
        List<ByteRange> ranges = new ArrayList<>();
        for (Entry folder : files.list(files.root())) {
            if (folder.isFolder() && isFolder(folder.path())) {
                for (Entry file : files.list(folder)) {
                    ranges.addAll(file.kind() == EntryKind.FILE ? files.dataRanges(file) : List.of());
                }
            }
        }
        List<ByteRange> sorted = ByteRange.union(ranges);
        return sorted.isEmpty()
                ? new ByteRange(0, 0)
                : ByteRange.between(
                        sorted.get(0).start(), sorted.get(sorted.size() - 1).end());
    }
}
