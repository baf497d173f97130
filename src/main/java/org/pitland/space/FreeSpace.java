package org.pitland.space;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A record of which blocks of a partition are free. Blocks from {@link #length} on are never free. */
public interface FreeSpace {
    long length();

    /** The first free block in {@code [from, limit)}, or else {@code limit}. */
    long nextFree(long from, long limit) throws IOException;

    /** The first used block in {@code [from, limit)}, or else {@code limit}. */
    long nextUsed(long from, long limit) throws IOException;

    void mark(Extent extent, boolean free) throws IOException;

    default boolean isFree(long block) throws IOException {
        return nextFree(block, block + 1) == block;
    }

    /** The free runs within a range. */
    default List<Extent> freeRuns(Extent within) throws IOException {
        List<Extent> runs = new ArrayList<>();
        for (long at = nextFree(within.start(), within.end()); at < within.end(); ) {
            long end = nextUsed(at, within.end());
            runs.add(Extent.between(at, end));
            at = nextFree(end, within.end());
        }
        return runs;
    }

    default long countFree(Extent within) throws IOException {
        long count = 0;
        for (Extent run : freeRuns(within)) {
            count += run.length();
        }
        return count;
    }

    /** The block after the last one in use below {@code limit}. */
    default long usedEnd(long limit) throws IOException {
        List<Extent> runs = freeRuns(new Extent(0, limit));
        return !runs.isEmpty() && runs.get(runs.size() - 1).end() == limit
                ? runs.get(runs.size() - 1).start()
                : limit;
    }

    /** The used runs within a range. */
    default List<Extent> usedRuns(Extent within) throws IOException {
        List<Extent> runs = new ArrayList<>();
        for (long at = nextUsed(within.start(), within.end()); at < within.end(); ) {
            long end = nextFree(at, within.end());
            runs.add(Extent.between(at, end));
            at = nextUsed(end, within.end());
        }
        return runs;
    }
}
