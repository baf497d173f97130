package org.pitland.space;

import java.util.List;

/** A run of consecutive blocks. */
public record Extent(long start, long length) {
    public static Extent between(long start, long end) {
        return new Extent(start, end - start);
    }

    public long end() {
        return start + length;
    }

    public boolean contains(long block) {
        return block >= start && block < end();
    }

    /** Appends this run to a list, or lengthens the list's last run if this run starts where that one ends. */
    public void appendTo(List<Extent> runs) {
        int last = runs.size() - 1;
        if (last >= 0 && runs.get(last).end() == start) {
            runs.set(last, between(runs.get(last).start, end()));
        } else {
            runs.add(this);
        }
    }

    /** The number of blocks that are needed to hold {@code bytes} bytes. */
    public static long blocksFor(long bytes, long blockSize) {
        long whole = bytes / blockSize;
        return whole * blockSize == bytes ? whole : whole + 1;
    }

    public static long roundUp(long value, long multiple) {
        return multiple == 1 ? value : blocksFor(value, multiple) * multiple;
    }
}
