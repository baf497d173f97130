package org.pitland.container;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.pitland.io.ByteRange;
import org.pitland.io.LostSectorException;
import org.pitland.io.Mode2;

/** The ranges of a device that are known to be lost. Several threads may use it at once. */
final class LostRanges {
    private final NavigableMap<Long, Long> endByStart = new TreeMap<>();
    /** Lets readers of a sound image pass without the lock. */
    private volatile boolean any;

    synchronized void add(ByteRange range) {
        if (range.length() == 0) {
            return;
        }
        Map.Entry<Long, Long> before = endByStart.floorEntry(range.start());
        long start = before != null && before.getValue() >= range.start() ? before.getKey() : range.start();
        Map<Long, Long> touching = endByStart.subMap(start, true, range.end(), true);
        long end = touching.values().stream().reduce(range.end(), Math::max);
        touching.clear();
        endByStart.put(start, end);
        any = true;
    }

    List<ByteRange> within(ByteRange range) {
        if (!any || range.length() <= 0) {
            return List.of();
        }
        List<ByteRange> found = new ArrayList<>();
        synchronized (this) {
            long from = Objects.requireNonNullElse(endByStart.floorKey(range.start()), range.start());
            endByStart
                    .subMap(from, range.end())
                    .forEach((start, end) ->
                            ByteRange.between(start, end).intersect(range).appendTo(found));
        }
        return found;
    }

    /** Fails if any of a range is lost. */
    void refuse(ByteRange range, String evidence) throws LostSectorException {
        List<ByteRange> found = within(range);
        if (!found.isEmpty()) {
            throw new LostSectorException(found.get(0).start() / Mode2.FORM_1_DATA, evidence);
        }
    }
}
