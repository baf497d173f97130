package org.pitland.io;

import java.util.List;

/**
 * The part of a device that one member of a volume set takes.
 *
 * @param name the member's file name
 */
public record Segment(String name, ByteRange range) {
    /**
     * Each segment starts at a multiple of the largest block size, so its blocks are also blocks of the whole device.
     */
    private static final long ALIGNMENT = 1 << 15;

    /** Places a new segment after the earlier segments. */
    public static Segment after(List<Segment> earlier, String name, long size) {
        long end = earlier.isEmpty() ? 0 : earlier.get(earlier.size() - 1).range.end();
        return new Segment(name, new ByteRange((end + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT, size));
    }
}
