package org.pitland.volume.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.pitland.io.ByteRange;

/**
 * Finds the ranges that overlap a range of the image. They may overlap each other, and each has an owner and a use.
 *
 * <p>A volume can have millions of ranges, and is asked about them while they are still being added. So they are kept in pages
 * of plain arrays, and each page is sorted by itself.
 */
final class RangeIndex {
    private static final int PAGE_BITS = 13;
    private static final int PAGE = 1 << PAGE_BITS;
    private static final List<BlockUse> USES = List.of(BlockUse.values());

    /** A start and a position in a page are sorted as one number. No image reaches this far. */
    private static final long LAST_START = Long.MAX_VALUE >>> PAGE_BITS;

    record Item(ByteRange range, int owner, BlockUse use) {}

    private final List<Page> pages = new ArrayList<>();

    void add(List<ByteRange> ranges, int owner, BlockUse use) {
        for (ByteRange range : ranges) {
            if (pages.isEmpty() || pages.get(pages.size() - 1).size == PAGE) {
                pages.add(new Page());
            }
            pages.get(pages.size() - 1).add(range, owner, use);
        }
    }

    /** The bytes of all ranges that have one of these uses, sorted and joined. */
    List<ByteRange> union(Set<BlockUse> uses) {
        List<ByteRange> joined = new ArrayList<>();
        pages.forEach(page -> page.joinInto(joined, uses));
        return ByteRange.union(joined);
    }

    /** In order of their starts, and then in the order in which they were added. */
    List<Item> overlapping(ByteRange range) {
        List<Item> found = new ArrayList<>();
        pages.forEach(page -> page.findInto(found, range));
        found.sort(Comparator.comparingLong(item -> item.range.start()));
        return found;
    }

    private static final class Page {
        private int size;

        /** Each start, with the position of the range in the other arrays in its lowest bits. */
        private long[] keys = new long[16];

        private long[] ends = new long[16];
        private int[] owners = new int[16];
        private byte[] uses = new byte[16];

        /** For each sorted key, the position of the range that ends last among that one and those before it. */
        private short[] furthest = new short[0];

        @SuppressWarnings("EnumOrdinal")
        void add(ByteRange range, int owner, BlockUse use) {
            if (size == keys.length) {
                keys = Arrays.copyOf(keys, 2 * size);
                ends = Arrays.copyOf(ends, 2 * size);
                owners = Arrays.copyOf(owners, 2 * size);
                uses = Arrays.copyOf(uses, 2 * size);
            }
            keys[size] = Math.min(range.start(), LAST_START) << PAGE_BITS | size;
            ends[size] = range.end();
            owners[size] = owner;
            uses[size++] = (byte) use.ordinal();
        }

        private long start(int sorted) {
            return keys[sorted] >> PAGE_BITS;
        }

        private short position(int sorted) {
            return (short) (keys[sorted] & (PAGE - 1));
        }

        private void sort() {
            if (furthest.length != size) {
                Arrays.sort(keys, 0, size);
                furthest = new short[size];
                for (int i = 0; i < size; i++) {
                    furthest[i] = i > 0 && ends[furthest[i - 1]] > ends[position(i)] ? furthest[i - 1] : position(i);
                }
            }
        }

        void joinInto(List<ByteRange> joined, Set<BlockUse> wanted) {
            sort();
            long from = 0;
            long to = 0;
            for (int i = 0; i < size; i++) {
                if (wanted.contains(USES.get(uses[position(i)]))) {
                    if (start(i) > to) {
                        ByteRange.between(from, to).appendTo(joined);
                        from = start(i);
                    }
                    to = Math.max(to, ends[position(i)]);
                }
            }
            ByteRange.between(from, to).appendTo(joined);
        }

        void findInto(List<Item> found, ByteRange range) {
            sort();
            int low = 0;
            for (int high = size; low < high; ) {
                int middle = (low + high) >>> 1;
                if (ends[furthest[middle]] > range.start()) {
                    high = middle;
                } else {
                    low = middle + 1;
                }
            }
            for (int i = low; i < size && start(i) < range.end(); i++) {
                int at = position(i);
                if (ends[at] > range.start()) {
                    found.add(new Item(ByteRange.between(start(i), ends[at]), owners[at], USES.get(uses[at])));
                }
            }
        }
    }
}
