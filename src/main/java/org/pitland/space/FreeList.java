package org.pitland.space;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Free space as a sorted list of free runs. No two runs overlap or touch. */
public final class FreeList implements FreeSpace {
    private final long length;
    private final NavigableMap<Long, Long> endByStart = new TreeMap<>();

    /** A record in which no block is free yet. */
    public FreeList(long length) {
        this.length = length;
    }

    public static FreeList allFree(long length) {
        FreeList all = new FreeList(length);
        all.mark(new Extent(0, length), true);
        return all;
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public long nextFree(long from, long limit) {
        Long next = endOfRunAt(from) > from ? Long.valueOf(from) : endByStart.higherKey(from);
        return next == null ? limit : Math.min(next, limit);
    }

    @Override
    public long nextUsed(long from, long limit) {
        return Math.min(endOfRunAt(from), limit);
    }

    /** The end of the free run that holds a block, or the block itself if it is not free. */
    private long endOfRunAt(long block) {
        Map.Entry<Long, Long> run = endByStart.floorEntry(block);
        return run == null ? block : Math.max(block, run.getValue());
    }

    @Override
    public void mark(Extent extent, boolean free) {
        long start = extent.start();
        long end = Math.min(extent.end(), length);
        if (start >= end) {
            return;
        }
        // Remove every run that overlaps or touches the extent, and then put back whatever is free afterwards.
        long outerEnd = endOfRunAt(end);
        Map.Entry<Long, Long> before = endByStart.lowerEntry(start);
        long outerStart = before != null && before.getValue() >= start ? before.getKey() : start;
        endByStart.subMap(outerStart, true, end, true).clear();
        if (free) {
            endByStart.put(outerStart, outerEnd);
            return;
        }
        if (outerStart < start) {
            endByStart.put(outerStart, start);
        }
        if (outerEnd > end) {
            endByStart.put(end, outerEnd);
        }
    }
}
