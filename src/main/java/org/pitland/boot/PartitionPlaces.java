package org.pitland.boot;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.pitland.disk.DiskPartition;
import org.pitland.io.ByteRange;
import org.pitland.overlay.OverlayDevice;

/** Works out where each partition belongs after an edit, from what it referred to before. */
final class PartitionPlaces {
    /** Gives the new place of whatever a partition within the volume covered. */
    @FunctionalInterface
    interface Inner {
        ByteRange follow(ByteRange old) throws IOException;
    }

    private final BootReferences old;
    private final Tail tail;
    private final OverlayDevice device;
    private final Map<DiskPartition, ByteRange> places = new LinkedHashMap<>();

    private PartitionPlaces(BootReferences old, Tail tail, OverlayDevice device) {
        this.old = old;
        this.tail = tail;
        this.device = device;
    }

    /** The tail is attached by now. {@code backupEnd} is where the backup GPT will end. */
    static Map<DiskPartition, ByteRange> of(
            BootReferences old, Tail tail, OverlayDevice device, Inner inner, OptionalLong backupEnd)
            throws IOException {
        PartitionPlaces plan = new PartitionPlaces(old, tail, device);
        long usableEnd = backupEnd.orElse(device.size()) - old.disk().gptEndMargin();
        for (DiskPartition partition : old.disk().entries()) {
            ByteRange range = partition.range();
            long limit = partition.table() == DiskPartition.Table.GPT ? usableEnd : device.size();
            plan.places.put(
                    partition,
                    switch (old.roleOf(partition)) {
                        case VOLUME -> ByteRange.between(range.start(), plan.endOfVolume(partition, limit));
                        case INNER -> inner.follow(range);
                        case APPENDED -> tail.newPlaceOf(range);
                        case FILLER, UNRELATED -> range;
                    });
        }
        if (device.size() != old.tail().end()
                || plan.places.entrySet().stream()
                        .anyMatch(place -> !place.getKey().range().equals(place.getValue()))) {
            plan.fill(DiskPartition.Table.GPT, usableEnd);
            plan.fill(DiskPartition.Table.APM, device.size());
        }
        return plan.places;
    }

    /** A partition that covered the whole disk does so again, and one that held the volume reaches to the tail. */
    private long endOfVolume(DiskPartition partition, long limit) {
        long end = partition.range().end();
        long tailStart = tail.newPlaceOf(old.tail().start());
        if (end >= old.tail().end()) {
            return device.size() == old.tail().end() ? end : limit;
        }
        if (end > old.tail().start()) {
            return tail.newPlaceOf(end);
        }
        boolean outgrown = end < old.volumeEnd()
                || !device.changedRanges(ByteRange.between(end, Math.max(end, tailStart)))
                        .isEmpty();
        return outgrown || tailStart != old.tail().start() ? tailStart : end;
    }

    /** Gives the fillers of a table the spaces between its other partitions, in order. A filler that is left over goes. */
    private void fill(DiskPartition.Table table, long end) {
        List<DiskPartition> all = places.keySet().stream()
                .filter(partition -> partition.table() == table)
                .toList();
        List<ByteRange> taken = ByteRange.union(all.stream()
                .filter(partition -> partition.kind() != DiskPartition.Kind.FILLER)
                .map(places::get)
                .toList());
        long start = all.stream()
                .mapToLong(partition -> partition.range().start())
                .min()
                .orElse(end);
        Iterator<ByteRange> spaces = ByteRange.subtract(List.of(ByteRange.between(start, Math.max(start, end))), taken)
                .iterator();
        for (DiskPartition partition : all) {
            if (partition.kind() == DiskPartition.Kind.FILLER) {
                places.put(partition, spaces.hasNext() ? spaces.next() : new ByteRange(end, 0));
            }
        }
    }
}
