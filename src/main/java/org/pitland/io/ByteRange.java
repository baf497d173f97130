package org.pitland.io;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A run of bytes in an image. */
public record ByteRange(long start, long length) {
    public static ByteRange between(long start, long end) {
        return new ByteRange(start, end - start);
    }

    public long end() {
        return start + length;
    }

    public boolean contains(long offset) {
        return offset >= start && offset < end();
    }

    public boolean overlaps(ByteRange other) {
        return start < other.end() && other.start < end();
    }

    /** The common part, which is empty where there is none. */
    public ByteRange intersect(ByteRange other) {
        long from = Math.max(start, other.start);
        return between(from, Math.max(from, Math.min(end(), other.end())));
    }

    /** Appends this range to a sorted list. If it touches the last range there, the two are joined. */
    public void appendTo(List<ByteRange> ranges) {
        int last = ranges.size() - 1;
        if (last >= 0 && ranges.get(last).end() == start) {
            ranges.set(last, between(ranges.get(last).start, end()));
        } else if (length > 0) {
            ranges.add(this);
        }
    }

    /** The bytes of any of the ranges, sorted and joined. */
    public static List<ByteRange> union(Collection<ByteRange> ranges) {
        List<ByteRange> sorted = new ArrayList<>(ranges);
        sorted.sort(Comparator.comparingLong(ByteRange::start));
        List<ByteRange> joined = new ArrayList<>();
        long reached = 0;
        for (ByteRange range : sorted) {
            if (range.end() > reached) {
                between(Math.max(reached, range.start), range.end()).appendTo(joined);
                reached = range.end();
            }
        }
        return joined;
    }

    /** The bytes of {@code ranges} that are not in {@code removed}. Both lists are sorted and disjoint. */
    public static List<ByteRange> subtract(List<ByteRange> ranges, List<ByteRange> removed) {
        List<ByteRange> rest = new ArrayList<>();
        int next = 0;
        for (ByteRange range : ranges) {
            long from = range.start;
            while (from < range.end()) {
                while (next < removed.size() && removed.get(next).end() <= from) {
                    next++;
                }
                if (next == removed.size()) {
                    between(from, range.end()).appendTo(rest);
                    break;
                }
                ByteRange gap = removed.get(next);
                between(from, Math.max(from, Math.min(gap.start, range.end()))).appendTo(rest);
                from = gap.end();
            }
        }
        return rest;
    }

    /** The bytes that two lists have in common. Both are sorted and disjoint. */
    public static List<ByteRange> common(List<ByteRange> ranges, List<ByteRange> others) {
        return subtract(ranges, subtract(ranges, others));
    }

    /** Treats {@code ranges} as one run of bytes, and gives the ranges that hold a part of that run. */
    public static List<ByteRange> slice(List<ByteRange> ranges, long position, long length) {
        List<ByteRange> parts = new ArrayList<>(1);
        ByteRange wanted = new ByteRange(position, length);
        long passed = 0;
        for (int i = 0; i < ranges.size() && passed < wanted.end(); i++) {
            ByteRange range = ranges.get(i);
            ByteRange common = wanted.intersect(new ByteRange(passed, range.length));
            new ByteRange(range.start + common.start - passed, common.length).appendTo(parts);
            passed += range.length;
        }
        return parts;
    }

    /** Treats {@code ranges} as one run of bytes, and gives the position in that run of a byte of the image. */
    public static OptionalLong positionOf(List<ByteRange> ranges, long offset) {
        long passed = 0;
        for (ByteRange range : ranges) {
            if (range.contains(offset)) {
                return OptionalLong.of(passed + offset - range.start());
            }
            passed += range.length();
        }
        return OptionalLong.empty();
    }

    /** The ranges of a sorted, disjoint list that overlap a window. */
    public static List<ByteRange> overlapping(List<ByteRange> sorted, ByteRange window) {
        if (sorted.isEmpty()) {
            return sorted;
        }
        int from = firstWhere(sorted, range -> range.end() > window.start());
        return sorted.subList(from, Math.max(from, firstWhere(sorted, range -> range.start() >= window.end())));
    }

    private static int firstWhere(List<ByteRange> sorted, Predicate<ByteRange> holds) {
        int low = 0;
        for (int high = sorted.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (holds.test(sorted.get(middle))) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    public static long totalLength(Collection<ByteRange> ranges) {
        long total = 0;
        for (ByteRange range : ranges) {
            total += range.length;
        }
        return total;
    }

    public ByteRange moved(long distance) {
        return new ByteRange(start + distance, length);
    }

    public static List<ByteRange> moved(List<ByteRange> ranges, long distance) {
        return ranges.stream().map(range -> range.moved(distance)).toList();
    }

    // A record's own equals and hashCode are slow to start and to run without the optimising compiler.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ByteRange range && range.start == start && range.length == length;
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(start) + Long.hashCode(length);
    }
}
