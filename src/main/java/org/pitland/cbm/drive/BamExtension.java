package org.pitland.cbm.drive;

import java.util.List;
import java.util.stream.IntStream;
import org.pitland.layout.Bytes;

/** The ways in which a 1541's header holds the BAM of the tracks after 35, which Commodore's own DOS does not know. */
public enum BamExtension {
    NONE("standard", 0, 35),
    /** SpeedDOS has room for tracks 41 and 42 as well. */
    SPEEDDOS("SpeedDOS", 0xC0, 42),
    DOLPHINDOS("DolphinDOS", 0xAC, 40);

    static final int FIRST_TRACK = 36;
    public static final int USUAL_LAST_TRACK = 40;
    private static final int ENTRY = 4;
    private static final int SECTORS = 17;

    private final String title;
    private final int offset;
    private final int lastTrack;

    BamExtension(String title, int offset, int lastTrack) {
        this.title = title;
        this.offset = offset;
        this.lastTrack = lastTrack;
    }

    public String title() {
        return title;
    }

    int lastTrack() {
        return lastTrack;
    }

    int offsetOf(int track) {
        return offset + (track - FIRST_TRACK) * ENTRY;
    }

    /**
     * Guesses the extension from a header. Nothing marks which one a disk has, and the same bytes often hold a message
     * instead, so the entries must look like BAM entries. Blank bytes are taken for a SpeedDOS BAM without a free
     * block.
     */
    public static BamExtension of(Bytes header) {
        if (DOLPHINDOS.fits(header) && !DOLPHINDOS.entries(header).isZero()) {
            return DOLPHINDOS;
        }
        return SPEEDDOS.fits(header) ? SPEEDDOS : NONE;
    }

    private Bytes entries(Bytes header) {
        return header.slice(offset, offsetOf(USUAL_LAST_TRACK + 1) - offset);
    }

    /** Whether the header's bytes look like this extension. One entry may be damaged, if another entry is sound. */
    private boolean fits(Bytes header) {
        List<Bytes> used = IntStream.rangeClosed(FIRST_TRACK, USUAL_LAST_TRACK)
                .mapToObj(track -> header.slice(offsetOf(track), ENTRY))
                .filter(entry -> !entry.isZero())
                .toList();
        long odd = used.stream().filter(entry -> !isEntry(entry)).count();
        return odd == 0 || (odd == 1 && used.size() > 1);
    }

    /** Whether the header has what look like entries for all tracks from 41 up to {@code track}. */
    boolean hasEntriesUpTo(Bytes header, int track) {
        return track <= lastTrack
                && IntStream.rangeClosed(USUAL_LAST_TRACK + 1, track)
                        .allMatch(each -> isEntry(header.slice(offsetOf(each), ENTRY)));
    }

    /** Whether the count and the bits are possible for a track of 17 sectors. */
    private static boolean isEntry(Bytes entry) {
        return entry.byteAt(0) <= SECTORS && entry.number(1, ENTRY - 1) >> SECTORS == 0;
    }
}
