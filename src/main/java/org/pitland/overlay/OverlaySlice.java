package org.pitland.overlay;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.FileDevice;
import org.pitland.io.Fill;
import org.pitland.io.Mode2;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;
import org.pitland.io.TruncatedException;

/**
 * A part of an image, counted from the start of the volume that lies in it.
 *
 * @param origin the offset in the image of the volume's byte 0; negative for a lone session, whose missing start reads
 *     as zeros
 * @param limit the size of the partition that holds the volume; empty if the volume ends with the image
 */
public record OverlaySlice(OverlayDevice image, long origin, OptionalLong limit) implements OverlayDevice {
    /** A range of an image that the volume may not grow out of. */
    public OverlaySlice(OverlayDevice image, ByteRange part) {
        this(image, part.start(), OptionalLong.of(part.length()));
    }

    @Override
    public long size() {
        return Math.max(0, Math.min(limit.orElse(Long.MAX_VALUE), image.size() - origin));
    }

    @Override
    public boolean isResizable() {
        return limit.isEmpty() && image.isResizable();
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        TruncatedException.check(position, length, size());
        int missing = (int) Math.max(0, Math.min(length, -origin - position));
        Fill.ZEROS.read(0, target, start, missing);
        if (missing < length) {
            image.read(origin + position + missing, target, start + missing, length - missing);
        }
    }

    @Override
    public void readIntact(long position, byte[] target, int start, int length) throws IOException {
        TruncatedException.check(position, length, size());
        if (origin + position < 0 && length > 0) {
            throw new DamageException("it lies in an earlier session, which the image does not hold");
        }
        image.readIntact(origin + position, target, start, length);
    }

    @Override
    public List<ByteRange> lostRanges(ByteRange within) {
        return ByteRange.moved(image.lostRanges(within.intersect(whole()).moved(origin)), -origin);
    }

    @Override
    public Optional<Content> mode2Sectors() {
        long start = origin / Mode2.FORM_1_DATA * Mode2.SIZE;
        return image.mode2Sectors().map(sectors -> new Slice(sectors, ByteRange.between(start, sectors.size())));
    }

    @Override
    public void write(long position, byte[] source, int start, int length) throws IOException {
        image.write(checked(new ByteRange(position, length)).start(), source, start, length);
    }

    @Override
    public void place(ByteRange range, Content content, long from) throws IOException {
        image.place(checked(range), content, from);
    }

    private ByteRange checked(ByteRange range) throws IOException {
        if (range.length() > 0 && (origin + range.start() < 0 || range.end() > limit.orElse(Long.MAX_VALUE))) {
            throw new RefusedException("the edit would write outside the part of the image that holds the volume");
        }
        return range.moved(origin);
    }

    @Override
    public void resize(long size) throws IOException {
        if (limit.isEmpty()) {
            image.resize(origin + size);
        } else if (size > size()) {
            throw new RefusedException("the volume cannot grow past the partition that holds it");
        }
    }

    @Override
    public void dependOn(long position, Content content) {
        image.dependOn(origin + position, content);
    }

    @Override
    public Content putAside(byte[] bytes) throws IOException {
        return image.putAside(bytes);
    }

    @Override
    public void discard(ByteRange range) {
        image.discard(range.moved(origin));
    }

    @Override
    public OverlayDevice saved() {
        return new OverlaySlice(image.saved(), origin, limit);
    }

    @Override
    public OverlayDevice snapshot() {
        return new OverlaySlice(image.snapshot(), origin, limit);
    }

    @Override
    public List<ByteRange> changedRanges(ByteRange within) {
        return ByteRange.moved(image.changedRanges(within.moved(origin)), -origin);
    }

    @Override
    public List<ByteRange> recordedRanges(ByteRange within) {
        return ByteRange.moved(image.recordedRanges(within.intersect(whole()).moved(origin)), -origin);
    }

    @Override
    public boolean isThreadSafe() {
        return image.isThreadSafe();
    }

    @Override
    public boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
        return origin + position >= 0
                && position + range.length() <= size()
                && image.sendTo(origin + position, target, range);
    }
}
