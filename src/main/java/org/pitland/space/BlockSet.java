package org.pitland.space;

import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Free space as a bitmap in memory, in which every block starts out free. Pages that are wholly free or wholly used
 * share two constant arrays, so a large volume costs little memory.
 */
public final class BlockSet implements FreeSpace {
    private static final int PAGE_WORDS = 64;
    private static final int PAGE_BITS = PAGE_WORDS * Long.SIZE;
    private static final long[] ALL_FREE = new long[PAGE_WORDS];
    private static final long[] ALL_USED =
            LongStream.generate(() -> -1).limit(PAGE_WORDS).toArray();

    private final long length;

    /** A set bit is a used block. */
    private final long[][] pages;

    public BlockSet(long length) {
        this.length = length;
        pages = new long[(int) Extent.blocksFor(length, PAGE_BITS)][];
        Arrays.fill(pages, ALL_FREE);
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public long nextFree(long from, long limit) {
        long found = next(ALL_USED, from, Math.min(limit, length));
        return found < length ? found : limit;
    }

    @Override
    public long nextUsed(long from, long limit) {
        return from >= length ? Math.min(from, limit) : next(ALL_FREE, from, Math.min(limit, length));
    }

    /** The first block whose bit differs from those of {@code skipped}, which is one of the two constant pages. */
    @SuppressWarnings("ReferenceEquality")
    private long next(long[] skipped, long from, long limit) {
        for (long at = from; at < limit; ) {
            long[] page = pages[(int) (at / PAGE_BITS)];
            // A shift of a long uses only the lowest six bits of its distance, which are the position in the word.
            long word = (page[(int) (at % PAGE_BITS / Long.SIZE)] ^ skipped[0]) >>> at;
            if (word != 0) {
                return Math.min(limit, at + Long.numberOfTrailingZeros(word));
            }
            at += page == skipped ? PAGE_BITS - at % PAGE_BITS : Long.SIZE - at % Long.SIZE;
        }
        return limit;
    }

    @Override
    public void mark(Extent extent, boolean free) {
        long end = Math.min(extent.end(), length);
        for (long at = extent.start(); at < end; ) {
            int number = (int) (at / PAGE_BITS);
            if (at % PAGE_BITS == 0 && end - at >= PAGE_BITS) {
                pages[number] = free ? ALL_FREE : ALL_USED;
                at += PAGE_BITS;
            } else {
                long[] page =
                        pages[number] == ALL_FREE || pages[number] == ALL_USED ? pages[number].clone() : pages[number];
                long bits = Math.min(end - at, Long.SIZE - at % Long.SIZE);
                long mask = -1L >>> (Long.SIZE - bits) << at;
                int index = (int) (at % PAGE_BITS / Long.SIZE);
                page[index] = free ? page[index] & ~mask : page[index] | mask;
                pages[number] = page;
                at += bits;
            }
        }
    }
}
