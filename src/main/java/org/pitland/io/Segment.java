package org.pitland.io;

import java.util.List;

/** One of the images that a device is made of. */
public record Segment(String name, ByteRange range) {
    /** Each starts at a multiple of the largest block. */
    private static final long ALIGNMENT = 1 << 15;

    /** The surface that follows some others. */
    public static Segment after(List<Segment> earlier, String name, long size) {
        long end = earlier.isEmpty() ? 0 : earlier.get(earlier.size() - 1).range.end();
        return new Segment(name, new ByteRange((end + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT, size));
    }
}
