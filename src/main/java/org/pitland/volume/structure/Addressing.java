package org.pitland.volume.structure;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How the blocks of an image are named: by their numbers, or by track and sector. It refers to no volume, so any thread
 * may use it.
 *
 * @param tracks sorted and disjoint; a block outside them goes by its number
 * @param usualPrefix the partition that is meant when a typed track names none, such as {@code 1:}
 */
public record Addressing(int blockSize, List<Track> tracks, String usualPrefix) {
    private static final Pattern TRACK_AND_SECTOR = Pattern.compile("(\\d{1,3}:)?0*(\\d{1,3})/(\\d{1,3})");

    /**
     * Blocks that follow each other in the image, and are counted as sectors from 0.
     *
     * @param name such as {@code 18}, or {@code 2:18} within partition 2
     */
    public record Track(String name, long start, int sectors) {
        public long end() {
            return start + sectors;
        }
    }

    public Addressing {
        tracks = List.copyOf(tracks);
    }

    public static Addressing linear(int blockSize) {
        return new Addressing(blockSize, List.of(), "");
    }

    public boolean hasTracks() {
        return !tracks.isEmpty();
    }

    public Optional<Track> trackOf(long block) {
        int found = Collections.binarySearch(tracks, new Track("", block, 0), Comparator.comparingLong(Track::start));
        int index = found >= 0 ? found : -found - 2;
        return index >= 0 && block < tracks.get(index).end() ? Optional.of(tracks.get(index)) : Optional.empty();
    }

    /** Such as {@code 257} or {@code 18/1}. */
    public String nameOf(long block) {
        return trackOf(block)
                .map(track -> track.name + "/" + (block - track.start))
                .orElseGet(() -> Long.toString(block));
    }

    /** The name of the block that holds a byte. */
    public String nameAt(long offset) {
        return nameOf(offset / blockSize);
    }

    /** Reads a block's name or number. A failure's message says what is expected. */
    public long parse(String typed) {
        String text = typed.replace(" ", "");
        if (text.matches("-?\\d{1,18}")) {
            return Long.parseLong(text);
        }
        Matcher address = TRACK_AND_SECTOR.matcher(text);
        if (!hasTracks() || !address.matches()) {
            throw new IllegalArgumentException("'" + typed + "' is not a block; give its number"
                    + (hasTracks() ? ", or track and sector as " + nameOf(tracks.get(0).start) : ""));
        }
        String name = (address.group(1) == null ? usualPrefix : address.group(1)) + address.group(2);
        Track track = tracks.stream()
                .filter(candidate -> candidate.name.equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the image has no track " + name));
        int sector = Integer.parseInt(address.group(3));
        if (sector >= track.sectors) {
            throw new IllegalArgumentException("track " + name + " has sectors 0 to " + (track.sectors - 1));
        }
        return track.start + sector;
    }

    /** How many characters a block's name can have, in an image of some size. */
    public int longestName(long size) {
        return Math.max(
                Long.toString(size / blockSize).length(),
                tracks.stream()
                        .mapToInt(track -> nameOf(track.end() - 1).length())
                        .max()
                        .orElse(0));
    }
}
