package org.pitland.fat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;

/** The file allocation table (FAT 4), which gives each cluster's successor. In memory, all types have FAT32's values. */
final class AllocationTable {
    static final int FIRST = 2;

    private static final int FREE = 0;
    private static final int BAD = 0x0FFF_FFF7;

    /** Every value above {@link #BAD} ends a chain. This one is also the mask, since FAT32 reserves the top four bits. */
    private static final int END = 0x0FFF_FFFF;

    private int[] entries;

    /** The number after that of the last cluster. */
    private int limit;

    private int free;

    /** No cluster below this one is free. */
    private int lowestFree = FIRST;

    private AllocationTable(int clusters) {
        limit = FIRST + clusters;
        entries = new int[limit];
    }

    static AllocationTable decode(Bytes stored, Geometry geometry) {
        AllocationTable table = new AllocationTable((int) geometry.clusters());
        int bits = geometry.bits();
        int mask = (int) ((1L << bits) - 1);
        for (int i = 0; i < table.limit; i++) {
            long bit = (long) i * bits;
            int value = (int) (stored.number((int) (bit / 8), Integer.BYTES) >> (bit % 8)) & mask;
            table.entries[i] = bits < 32 && value >= (BAD & mask) ? value | (END & ~mask) : value;
            table.free += i >= FIRST && table.isFree(i) ? 1 : 0;
        }
        return table;
    }

    /** Writes the entries over stored ones, whose further bits stay. */
    void encode(Bytes stored, int bits) {
        int size = bits == 32 ? Integer.BYTES : Short.BYTES;
        for (int i = 0; i < limit; i++) {
            long bit = (long) i * bits;
            int at = (int) (bit / 8);
            long mask = ((1L << bits) - 1) << (bit % 8);
            stored.putNumber(at, size, (stored.number(at, size) & ~mask) | (((long) entries[i] << (bit % 8)) & mask));
        }
    }

    /** Sets the two entries that stand for no cluster: the media type, and the flags of a clean volume. */
    void setHead(int media) {
        entries[0] = (END & ~0xFF) | media;
        entries[1] = END;
    }

    int clusters() {
        return limit - FIRST;
    }

    int freeClusters() {
        return free;
    }

    boolean isFree(int cluster) {
        return (entries[cluster] & END) == FREE;
    }

    boolean isBad(int cluster) {
        return (entries[cluster] & END) == BAD;
    }

    /** The runs of clusters that are free, or those that are not. */
    List<Extent> runs(boolean ofFree) {
        List<Extent> runs = new ArrayList<>();
        for (int start = FIRST, end; start < limit; start = end) {
            end = start + 1;
            while (end < limit && isFree(end) == isFree(start)) {
                end++;
            }
            if (isFree(start) == ofFree) {
                runs.add(Extent.between(start, end));
            }
        }
        return runs;
    }

    /** The clusters of the chain that starts at one. */
    List<Extent> chain(long first) throws DamageException {
        List<Extent> runs = new ArrayList<>();
        long count = 0;
        // Brent's method finds a loop without a record of the clusters that were passed.
        long landmark = -1;
        for (long at = first; count == 0 || at <= BAD; at = entries[(int) at] & END) {
            if (at < FIRST || at >= limit) {
                throw new DamageException("its chain of clusters leads to " + at + ", which is outside the volume");
            }
            if (isFree((int) at) || isBad((int) at)) {
                throw new DamageException("its cluster " + at + " is marked as " + (isBad((int) at) ? "bad" : "free"));
            }
            if (at == landmark) {
                throw new DamageException("its chain of clusters forms a loop");
            }
            landmark = Long.bitCount(++count) == 1 ? at : landmark;
            new Extent(at, 1).appendTo(runs);
        }
        return runs;
    }

    static long lengthOf(List<Extent> runs) {
        return runs.stream().mapToLong(Extent::length).sum();
    }

    /** Adds free clusters at the end, until there are so many in all. */
    void growTo(int clusters) {
        free += clusters - clusters();
        limit = FIRST + clusters;
        if (limit > entries.length) {
            entries = Arrays.copyOf(entries, limit + limit / 2);
        }
    }

    /** Returns a chain with so many clusters, made from another. The caller has made sure that enough are free. */
    List<Extent> resize(List<Extent> chain, long clusters) {
        List<Extent> runs = new ArrayList<>();
        long missing = clusters;
        for (Extent run : chain) {
            long kept = Math.min(missing, run.length());
            missing -= kept;
            if (kept > 0) {
                runs.add(new Extent(run.start(), kept));
            }
            for (int cluster = (int) (run.start() + kept); cluster < run.end(); cluster++) {
                set(cluster, FREE);
                lowestFree = Math.min(lowestFree, cluster);
            }
        }
        int last = runs.isEmpty() ? 0 : (int) runs.get(runs.size() - 1).end() - 1;
        if (last != 0) {
            set(last, END);
        }
        for (; missing > 0; missing--) {
            while (!isFree(lowestFree)) {
                lowestFree++;
            }
            if (last != 0) {
                set(last, lowestFree);
            }
            last = lowestFree;
            set(last, END);
            new Extent(last, 1).appendTo(runs);
        }
        return runs;
    }

    private void set(int cluster, int value) {
        free += (value == FREE ? 1 : 0) - (isFree(cluster) ? 1 : 0);
        entries[cluster] = (entries[cluster] & ~END) | value;
    }
}
