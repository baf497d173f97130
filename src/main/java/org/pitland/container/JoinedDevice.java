package org.pitland.container;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Fill;
import org.pitland.io.LostSectorException;
import org.pitland.io.Mode2;
import org.pitland.io.TruncatedException;

/**
 * Several devices at fixed places in one: the parts of a split file, or the data tracks of a CD. What lies between two
 * of them is stored as zeros, and is no file's data.
 */
final class JoinedDevice implements ReadOnlyDevice {
    /** A device, and the offset at which it starts. */
    record Part(long start, BlockDevice device) {
        ByteRange range() {
            return device.whole().moved(start);
        }
    }

    private final List<Part> parts;
    private final List<ByteRange> ranges;

    /** The parts are sorted and do not overlap. */
    JoinedDevice(List<Part> parts) {
        this.parts = parts;
        ranges = parts.stream().map(Part::range).toList();
    }

    @Override
    public long size() {
        return ranges.isEmpty() ? 0 : ranges.get(ranges.size() - 1).end();
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        Fill.ZEROS.read(0, target, start, length);
        readParts(new ByteRange(position, length), target, start, device -> device);
    }

    @Override
    public void readIntact(long position, byte[] target, int start, int length) throws IOException {
        if (readParts(new ByteRange(position, length), target, start, BlockDevice::intact) < length) {
            throw new DamageException("it lies in an audio track, or in a gap between tracks");
        }
    }

    /** Returns how many of the bytes lie in a part. Every part is read before any failure is passed on. */
    private long readParts(ByteRange wanted, byte[] target, int start, Function<BlockDevice, Content> view)
            throws IOException {
        TruncatedException.check(wanted.start(), wanted.length(), size());
        LostSectorException lost = null;
        long covered = 0;
        for (int i = 0; i < parts.size(); i++) {
            ByteRange common = ranges.get(i).intersect(wanted);
            if (common.length() > 0) {
                covered += common.length();
                int at = start + (int) (common.start() - wanted.start());
                try {
                    view.apply(parts.get(i).device)
                            .read(common.start() - parts.get(i).start, target, at, (int) common.length());
                } catch (LostSectorException e) {
                    lost = lost == null ? e : lost;
                }
            }
        }
        if (lost != null) {
            throw lost;
        }
        return covered;
    }

    @Override
    public List<ByteRange> lostRanges(ByteRange within) {
        List<ByteRange> lost = new ArrayList<>();
        for (Part part : parts) {
            ByteRange common = part.range().intersect(within);
            if (common.length() > 0) {
                lost.addAll(ByteRange.moved(part.device.lostRanges(common.moved(-part.start)), part.start));
            }
        }
        return lost;
    }

    @Override
    public List<ByteRange> recordedRanges(ByteRange within) {
        return ByteRange.common(ByteRange.union(ranges), List.of(within));
    }

    @Override
    public boolean isThreadSafe() {
        return parts.stream().allMatch(part -> part.device.isThreadSafe());
    }

    @Override
    public Optional<Content> mode2Sectors() {
        List<Part> tracks = new ArrayList<>();
        for (Part part : parts) {
            part.device
                    .mode2Sectors()
                    .ifPresent(sectors -> tracks.add(
                            new Part(part.start / Mode2.FORM_1_DATA * Mode2.SIZE, new ContentDevice(sectors))));
        }
        return tracks.size() < parts.size() ? Optional.empty() : Optional.of(new JoinedDevice(tracks).intact());
    }

    private record ContentDevice(Content content) implements ReadOnlyDevice {
        @Override
        public long size() {
            return content.size();
        }

        @Override
        public void read(long position, byte[] target, int start, int length) throws IOException {
            content.read(position, target, start, length);
        }
    }
}
