package org.pitland.volume.structure;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.pitland.io.ByteRange;

/** Says where the bytes of an image go when gaps are closed and all that follows each gap moves towards the start. */
public final class Shift {
    public static final Shift NONE = new Shift(List.of(), 0);

    private final NavigableMap<Long, ByteRange> gaps = new TreeMap<>();
    private final Map<Long, Long> removedBefore = new HashMap<>();
    private final long end;

    /** The gaps are sorted and disjoint. Nothing moves from {@code end} on. */
    public Shift(List<ByteRange> closed, long end) {
        this.end = end;
        long removed = 0;
        for (ByteRange gap : closed) {
            gaps.put(gap.start(), gap);
            removedBefore.put(gap.start(), removed);
            removed += gap.length();
        }
    }

    /** How far towards the start the byte at an offset moves. */
    public long distance(long offset) {
        Map.Entry<Long, ByteRange> gap = gaps.floorEntry(offset);
        return gap == null || offset >= end
                ? 0
                : requireNonNull(removedBefore.get(gap.getKey()))
                        + Math.min(gap.getValue().length(), offset - gap.getKey());
    }

    /** Where ranges go that hold no gap. */
    public List<ByteRange> apply(List<ByteRange> ranges) {
        return ranges.stream()
                .map(range -> new ByteRange(range.start() - distance(range.start()), range.length()))
                .toList();
    }

    /** Where sorted ranges go, without their parts that lie in the gaps. */
    public List<ByteRange> remainsOf(List<ByteRange> ranges) {
        return ByteRange.union(apply(ByteRange.subtract(ranges, List.copyOf(gaps.values()))));
    }
}
