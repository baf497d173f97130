package org.pitland.space;

import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Free space as a sorted list of free runs. No two runs overlap or touch. */
public final class FreeList implements FreeSpace {
    /** Its ends may move in place, as long as it keeps clear of its neighbours. */
    private static final class Run {
        long start;
        long end;

        Run(long start, long end) {
            this.start = start;
            this.end = end;
        }
    }

    private final long length;
    private final NavigableSet<Run> runs = new TreeSet<>((one, other) -> Long.compare(one.start, other.start));

    /** The run that was found last. Blocks are mostly taken one after another, and then no search is needed. */
    private @Nullable Run recent;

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
        if (endOfRunAt(from) > from) {
            return Math.min(from, limit);
        }
        Run next = runs.higher(new Run(from, from));
        return next == null ? limit : Math.min(next.start, limit);
    }

    @Override
    public long nextUsed(long from, long limit) {
        return Math.min(endOfRunAt(from), limit);
    }

    /** The last run that starts at or before a block. */
    private @Nullable Run runFrom(long block) {
        Run run = recent;
        if (run == null || block < run.start || block > run.end) {
            run = runs.floor(new Run(block, block));
            recent = run;
        }
        return run;
    }

    /** The end of the free run that holds a block, or the block itself if it is not free. */
    private long endOfRunAt(long block) {
        Run run = runFrom(block);
        return run == null ? block : Math.max(block, run.end);
    }

    @Override
    public void mark(Extent extent, boolean free) {
        long start = extent.start();
        long end = Math.min(extent.end(), length);
        if (start >= end) {
            return;
        }
        Run first = runFrom(start);
        if (first != null && !free && first.start == start && end < first.end) {
            first.start = end;
        } else if (first != null && free && first.end == start && runs.last().start == first.start) {
            first.end = end;
        } else {
            replace(
                    first != null && first.end >= start ? first.start : start,
                    endOfRunAt(end),
                    Extent.between(start, end),
                    free);
        }
    }

    /** Removes the runs between two blocks, which are those that overlap or touch an extent, and puts back what is then free. */
    private void replace(long outerStart, long outerEnd, Extent extent, boolean free) {
        recent = null;
        runs.subSet(new Run(outerStart, outerStart), true, new Run(extent.end(), extent.end()), true)
                .clear();
        if (free) {
            runs.add(new Run(outerStart, outerEnd));
            return;
        }
        if (outerStart < extent.start()) {
            runs.add(new Run(outerStart, extent.start()));
        }
        if (outerEnd > extent.end()) {
            runs.add(new Run(extent.end(), outerEnd));
        }
    }
}
