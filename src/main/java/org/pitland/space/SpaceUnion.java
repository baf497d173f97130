package org.pitland.space;

import java.io.IOException;

/**
 * Two records of free space seen as one, such as UDF's unallocated and freed sets. A block is free if either record
 * says so. Blocks are taken from both records, and given back only to the second.
 */
public record SpaceUnion(FreeSpace first, FreeSpace second) implements FreeSpace {
    @Override
    public long length() {
        return Math.max(first.length(), second.length());
    }

    @Override
    public long nextFree(long from, long limit) throws IOException {
        return second.nextFree(from, first.nextFree(from, limit));
    }

    @Override
    public long nextUsed(long from, long limit) throws IOException {
        long at = from;
        for (long before = -1; at != before; ) {
            before = at;
            at = second.nextUsed(first.nextUsed(at, limit), limit);
        }
        return at;
    }

    @Override
    public void mark(Extent extent, boolean free) throws IOException {
        first.mark(extent, false);
        second.mark(extent, free);
    }
}
