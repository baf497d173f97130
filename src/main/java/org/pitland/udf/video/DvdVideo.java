package org.pitland.udf.video;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.space.Extent;

/**
 * Works out where the files of a VIDEO_TS folder must lie. Players find them by the sector numbers in the IFO files,
 * not by their names, so the files must keep exactly those distances.
 */
final class DvdVideo {
    static final int SECTOR = 2048;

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

    private DvdVideo(Map<String, Content> given) {
        given.forEach((name, content) -> files.put(name.toUpperCase(Locale.ROOT), content));
    }

    /**
     * Each file's sectors, counted from the start of VIDEO_TS.IFO, by its name in capitals. The result is empty if the
     * folder has no valid VIDEO_TS.IFO.
     */
    static Map<String, Extent> plan(Map<String, Content> files) throws IOException {
        DvdVideo video = new DvdVideo(files);
        ByteBuffer manager = video.header("VIDEO_TS.IFO", "DVDVIDEO-VMG");
        if (manager == null) {
            return Map.of();
        }
        video.placeSet(manager, 0, "VIDEO_TS", List.of());
        for (Map.Entry<Integer, Long> set : video.titleSets(manager).entrySet()) {
            String prefix = String.format(Locale.ROOT, "VTS_%02d_", set.getKey());
            ByteBuffer header = video.header(prefix + "0.IFO", "DVDVIDEO-VTS");
            if (header == null) {
                throw new RefusedException("VIDEO_TS.IFO names " + prefix + "0.IFO, which is missing or no IFO file");
            }
            video.placeSet(
                    header,
                    set.getValue(),
                    prefix + "0",
                    IntStream.rangeClosed(1, MAX_PARTS)
                            .mapToObj(part -> prefix + part + ".VOB")
                            .toList());
        }
        return video.places;
    }

    private @Nullable ByteBuffer header(String name, String signature) throws IOException {
        Content file = files.get(name);
        if (file == null
                || file.size() < SECTOR
                || !new String(file.read(0, signature.length()), US_ASCII).equals(signature)) {
            return null;
        }
        return ByteBuffer.wrap(file.read(0, SECTOR));
    }

    private SortedMap<Integer, Long> titleSets(ByteBuffer manager) throws IOException {
        Content file = requireNonNull(files.get("VIDEO_TS.IFO"));
        long position = sector(manager, TITLES_START) * SECTOR;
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

    private void placeSet(ByteBuffer header, long start, String stem, List<String> parts) throws IOException {
        place(stem + ".IFO", start);
        if (sector(header, MENU_START) > 0) {
            place(stem + ".VOB", start + sector(header, MENU_START));
        }
        long next = start + sector(header, TITLES_START);
        for (String part : parts) {
            next = place(part, next);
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
}
