package org.pitland.boot;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;

/**
 * The appended partitions and the backup GPT, while they are taken off an image for an edit. The format then edits a
 * device that ends with its volume, and may grow or shrink it without knowing of them.
 */
final class Tail {
    private final OverlayDevice device;
    private final ByteRange old;
    private final Content before;
    private final List<ByteRange> unsaved;

    /** New content for partitions, by their old ranges. */
    private final NavigableMap<ByteRange, Content> replacements =
            new TreeMap<>(Comparator.comparingLong(ByteRange::start));

    private long newStart;

    private Tail(OverlayDevice device, ByteRange old, Content before, List<ByteRange> unsaved) {
        this.device = device;
        this.old = old;
        this.before = before;
        this.unsaved = unsaved;
    }

    /** The tail of another image, which is to be attached to a device. */
    static Tail of(Content image, ByteRange range, OverlayDevice device) {
        return new Tail(device, range, image, List.of(range));
    }

    static Tail detach(OverlayDevice device, ByteRange range) throws IOException {
        Tail tail = new Tail(
                device, range, range.length() == 0 ? Fill.ZEROS : device.snapshot(), device.changedRanges(range));
        if (range.length() > 0) {
            device.resize(range.start());
        }
        return tail;
    }

    /** The whole image as it was, if it had a tail. */
    Content before() {
        return before;
    }

    void replace(ByteRange partition, Content content) {
        replacements.put(partition.intersect(old), content);
    }

    /** A replaced partition grows or shrinks by whole sectors of the disc, so that later boot images stay aligned. */
    private static long growthOf(ByteRange partition, Content content) {
        return -Math.floorDiv(partition.length() - content.size(), IsoDescriptor.SECTOR) * (long) IsoDescriptor.SECTOR;
    }

    /** Puts the tail back at the device's present end. */
    void attach() throws IOException {
        newStart = device.size();
        if (old.length() == 0) {
            return;
        }
        if (!device.isResizable() && newPlaceOf(old.end()) > old.end()) {
            throw new RefusedException(
                    "the new boot image does not fit its partition, and the image cannot grow: it lies in a partition"
                            + " or on a device");
        }
        device.resize(newPlaceOf(old.end()));
        List<ByteRange> kept = ByteRange.subtract(List.of(old), List.copyOf(replacements.keySet()));
        for (ByteRange range : kept) {
            long start = newPlaceOf(range.start());
            // What has not moved must not count as written, so the saved bytes are uncovered again.
            if (start == range.start()) {
                device.discard(range);
            }
            for (ByteRange part : start == range.start() ? ByteRange.common(List.of(range), unsaved) : List.of(range)) {
                device.place(part.moved(start - range.start()), before, part.start());
            }
        }
        for (Map.Entry<ByteRange, Content> replaced : replacements.entrySet()) {
            ByteRange place = newPlaceOf(replaced.getKey());
            device.erase(place);
            device.place(new ByteRange(place.start(), replaced.getValue().size()), replaced.getValue(), 0);
        }
    }

    /**
     * Where the backup GPT is to end, once the tail is attached. One that lay in the tail has moved with it. Any other would
     * overwrite data, so room for a new one is appended if the image may grow.
     */
    OptionalLong placeBackupGpt(Disk disk, boolean mayGrow) throws IOException {
        ByteRange backup = disk.backupGpt().orElse(null);
        if (backup != null && backup.start() >= old.start() && backup.end() <= old.end()) {
            return OptionalLong.of(newPlaceOf(backup.end()));
        }
        if (backup == null || !device.isResizable() || !mayGrow) {
            return OptionalLong.empty();
        }
        device.resize(Extent.roundUp(
                device.size() + Math.max(backup.length(), disk.gptEndMargin()), 2L * IsoDescriptor.SECTOR));
        return OptionalLong.of(device.size());
    }

    /** Where a byte of the tail lies once the tail is attached. */
    long newPlaceOf(long offset) {
        long place = offset - old.start() + newStart;
        for (Map.Entry<ByteRange, Content> replaced : replacements.entrySet()) {
            place += replaced.getKey().end() <= offset ? growthOf(replaced.getKey(), replaced.getValue()) : 0;
        }
        return place;
    }

    ByteRange newPlaceOf(ByteRange range) {
        return ByteRange.between(newPlaceOf(range.start()), newPlaceOf(range.end()));
    }
}
