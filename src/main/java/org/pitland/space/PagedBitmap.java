package org.pitland.space;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.pitland.io.Content;

/**
 * A bitmap that is stored in an image. A set bit is a free block, and each byte's lowest bit comes first. Pages are
 * read when they are needed, and changed pages stay in memory until {@link #flush}.
 */
public final class PagedBitmap implements FreeSpace {
    private static final int PAGE_BYTES = 1 << 13;
    private static final int PAGE_BITS = PAGE_BYTES * Byte.SIZE;
    private static final int CLEAN_PAGES_KEPT = 64;

    /** Receives changed bytes, with their position from the start of the bitmap. */
    @FunctionalInterface
    public interface Sink {
        void write(long position, byte[] bytes) throws IOException;
    }

    private final Content stored;
    private final long length;
    private final Map<Long, BitSet> clean = new HashMap<>();
    private final NavigableMap<Long, BitSet> dirty = new TreeMap<>();

    /** The bits from {@code length} on are padding, which is never free and never changed. */
    public PagedBitmap(Content stored, long length) {
        this.stored = stored;
        this.length = Math.min(length, stored.size() * Byte.SIZE);
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public long nextFree(long from, long limit) throws IOException {
        long found = next(true, from, Math.min(limit, length));
        return found < length ? found : limit;
    }

    @Override
    public long nextUsed(long from, long limit) throws IOException {
        return from >= length ? Math.min(from, limit) : next(false, from, Math.min(limit, length));
    }

    private long next(boolean free, long from, long limit) throws IOException {
        for (long at = from; at < limit; at += PAGE_BITS - at % PAGE_BITS) {
            BitSet page = page(at / PAGE_BITS);
            int within = (int) (at % PAGE_BITS);
            int found = page.get(within) == free ? within : free ? page.nextSetBit(within) : page.nextClearBit(within);
            if (found >= 0 && found < PAGE_BITS) {
                return Math.min(limit, at - within + found);
            }
        }
        return limit;
    }

    @Override
    public void mark(Extent extent, boolean free) throws IOException {
        long end = Math.min(extent.end(), length);
        for (long at = extent.start(); at < end; at += PAGE_BITS - at % PAGE_BITS) {
            long number = at / PAGE_BITS;
            BitSet page = page(number);
            page.set((int) (at % PAGE_BITS), (int) Math.min(PAGE_BITS, end - number * PAGE_BITS), free);
            clean.remove(number);
            dirty.put(number, page);
        }
    }

    private BitSet page(long number) throws IOException {
        BitSet page = dirty.containsKey(number) ? dirty.get(number) : clean.get(number);
        if (page == null) {
            if (clean.size() == CLEAN_PAGES_KEPT) {
                clean.clear();
            }
            page = BitSet.valueOf(storedPage(number));
            clean.put(number, page);
        }
        return page;
    }

    private byte[] storedPage(long number) throws IOException {
        long position = number * PAGE_BYTES;
        return stored.read(position, (int) Math.min(PAGE_BYTES, stored.size() - position));
    }

    /** Writes the changed part of each changed page. */
    public void flush(Sink sink) throws IOException {
        for (Map.Entry<Long, BitSet> page : dirty.entrySet()) {
            byte[] before = storedPage(page.getKey());
            byte[] after = Arrays.copyOf(page.getValue().toByteArray(), before.length);
            int first = Arrays.mismatch(before, after);
            if (first >= 0) {
                int end = after.length;
                while (before[end - 1] == after[end - 1]) {
                    end--;
                }
                sink.write(page.getKey() * PAGE_BYTES + first, Arrays.copyOfRange(after, first, end));
            }
        }
        dirty.clear();
    }
}
