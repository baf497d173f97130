package org.pitland.volume.structure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.pitland.io.ByteRange;

/** Finds the structures that overlap a range of the image. Their ranges may overlap each other. */
final class RangeIndex {
    private record Item(ByteRange range, Structure structure) {}

    private final List<Item> items = new ArrayList<>();

    /**
     * For each item in sorted order, the furthest end among that item and those before it. A binary search finds in it
     * the first item that can overlap a range.
     */
    private long[] reach = new long[0];

    void add(List<ByteRange> ranges, Structure structure) {
        for (ByteRange range : ranges) {
            items.add(new Item(range, structure));
        }
    }

    List<ByteRange> ranges() {
        return items.stream().map(Item::range).toList();
    }

    /** In order of their starts. */
    List<Structure> overlapping(ByteRange range) {
        if (reach.length != items.size()) {
            sort();
        }
        int low = 0;
        for (int high = reach.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (reach[middle] > range.start()) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Set<Structure> found = new LinkedHashSet<>();
        for (int i = low; i < items.size() && items.get(i).range.start() < range.end(); i++) {
            if (items.get(i).range.overlaps(range)) {
                found.add(items.get(i).structure);
            }
        }
        return List.copyOf(found);
    }

    private void sort() {
        items.sort(Comparator.comparingLong(item -> item.range.start()));
        reach = new long[items.size()];
        for (int i = 0; i < reach.length; i++) {
            reach[i] = Math.max(i == 0 ? 0 : reach[i - 1], items.get(i).range.end());
        }
    }
}
