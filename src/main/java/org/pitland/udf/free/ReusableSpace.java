package org.pitland.udf.free;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.udf.descriptor.FreedSectorList;
import org.pitland.udf.partition.LogicalVolume;

/**
 * Tells which of the sectors that nothing owns may be written, where there is no record of free space. Games and copy
 * protections keep data there that no file names. So a gap is reusable only as far as Pitland has freed it, or if it is
 * blank from end to end.
 *
 * <p>A long gap is only presumed to be blank, from a look at both its ends. Whoever is about to write there must ask
 * {@link #dataIn} first. In that way an edit reads no more than it writes.
 */
public final class ReusableSpace {
    /** A gap of up to this many bytes is read whole. */
    private static final long SHORT_GAP = 4L * Content.CHUNK;

    private final BlockDevice device;
    private List<ByteRange> freed;
    private List<ByteRange> presumed = List.of();

    /** The parts of the presumed gaps in which anything is recorded. A new image has none. */
    private List<ByteRange> recorded = List.of();

    ReusableSpace(LogicalVolume volume) {
        device = volume.disc().device();
        freed = volume.integrity()
                .current()
                .map(integrity -> FreedSectorList.read(integrity.bytes(), volume.blockSize()))
                .orElse(List.of());
    }

    /** Counts a range as freed from now on, as all of a partition is that has just been formatted. */
    public void assumeFreed(ByteRange range) {
        freed = List.of(range);
    }

    /** The parts of a range that are listed as freed. */
    List<ByteRange> freedIn(ByteRange range) {
        return ByteRange.common(List.of(range), freed);
    }

    /** Whether a range is blank at both ends. A short range is read whole. */
    public static boolean seemsBlank(BlockDevice device, ByteRange range) throws IOException {
        return range.length() <= SHORT_GAP
                ? device.isBlank(range)
                : device.isBlank(new ByteRange(range.start(), Content.CHUNK))
                        && device.isBlank(ByteRange.between(range.end() - Content.CHUNK, range.end()));
    }

    /** The reusable parts of some sorted gaps of whole sectors. */
    List<ByteRange> among(List<ByteRange> gaps) throws IOException {
        List<ByteRange> reusable = ByteRange.common(gaps, freed);
        List<ByteRange> unread = new ArrayList<>(presumed);
        for (ByteRange gap : ByteRange.subtract(gaps, freed)) {
            if (seemsBlank(device, gap)) {
                reusable.add(gap);
                if (gap.length() > SHORT_GAP) {
                    unread.add(gap);
                }
            }
        }
        presumed = ByteRange.union(unread);
        recorded = presumed.stream()
                .flatMap(gap -> device.recordedRanges(gap).stream())
                .toList();
        return ByteRange.union(reusable);
    }

    /** The sorted gaps that are only presumed to be blank. */
    public List<ByteRange> presumed() {
        return presumed;
    }

    /** The gaps that were presumed to be blank, but hold data within a range. */
    public List<ByteRange> dataIn(ByteRange range) throws IOException {
        List<ByteRange> found = new ArrayList<>();
        for (ByteRange gap : ByteRange.overlapping(recorded, range).isEmpty()
                ? List.<ByteRange>of()
                : ByteRange.overlapping(presumed, range)) {
            if (!device.isBlank(gap.intersect(range))) {
                found.add(gap);
            }
        }
        return found;
    }
}
