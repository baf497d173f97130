package org.pitland.container;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.host.SparseFiles;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.FileDevice;

/** A large file that tells where its holes are, when it is first asked about all of itself. */
public final class Holes extends LossyDevice {
    /** A smaller file is read through in less time than it is worth. */
    private static final long LEAST_SIZE = 256L << 20;
    /** Ranges are widened to multiples of this, so that no block of any volume is cut in two. */
    private static final long UNIT = 1 << 16;

    private final FileSource source;
    private @Nullable List<ByteRange> data;

    private Holes(FileSource source) {
        super(source.bytes());
        this.source = source;
    }

    /** A source's bytes, which know their holes if they are just those of one large file. */
    public static BlockDevice of(ImageSource source) {
        return source instanceof FileSource file
                        && source.bytes().size() >= LEAST_SIZE
                        && source.bytes().segments().isEmpty()
                        && source.notes().isEmpty()
                ? new Holes(file)
                : source.bytes();
    }

    @Override
    public synchronized List<ByteRange> recordedRanges(ByteRange within) {
        if (data == null && within.length() >= LEAST_SIZE) {
            data = learn();
        }
        return data == null
                ? device.recordedRanges(within)
                : ByteRange.common(ByteRange.overlapping(data, within), List.of(within));
    }

    private List<ByteRange> learn() {
        List<ByteRange> ranges = source.path().flatMap(SparseFiles::dataRanges).orElse(List.of(whole()));
        try {
            // The path may lead to another file by now.
            source.verifyUnchanged();
        } catch (IOException changed) {
            return List.of(whole());
        }
        return ByteRange.union(ranges.stream()
                .map(range -> ByteRange.between(range.start() / UNIT * UNIT, (range.end() + UNIT - 1) / UNIT * UNIT)
                        .intersect(whole()))
                .toList());
    }

    @Override
    public void readIntact(long position, byte[] target, int start, int length) throws IOException {
        device.readIntact(position, target, start, length);
    }

    @Override
    public boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
        return device.sendTo(position, target, range);
    }
}
