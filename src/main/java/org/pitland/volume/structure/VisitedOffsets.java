package org.pitland.volume.structure;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** A set of offsets of blocks, at one bit for every 256 bytes, which is the smallest block of any format. */
final class VisitedOffsets {
    private static final int BLOCK_BITS = 8;
    private static final int PAGE_BITS = 13;

    private final Map<Long, BitSet> pages = new HashMap<>();

    /** Returns whether the offset is new. */
    boolean add(long offset) {
        long block = offset >> BLOCK_BITS;
        BitSet page = pages.computeIfAbsent(block >> PAGE_BITS, any -> new BitSet());
        int bit = (int) (block & ((1 << PAGE_BITS) - 1));
        boolean isNew = !page.get(bit);
        page.set(bit);
        return isNew;
    }
}
