package org.pitland.container;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.pitland.io.BlockDevice;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.io.TruncatedException;

/** The data in a CD's raw sectors (ECMA-130 14), without their headers and error correction. It is only read. */
public record RawSectors(Content file, long start, int stride) implements BlockDevice {
    private static final int DATA = 2048;
    private static final int RAW = 2352;
    private static final int WITH_SUBCHANNELS = 2448;
    private static final long PREGAP_SECTORS = 150;
    private static final int MODE = 15;
    private static final int MODE_1_DATA = 16;
    private static final int MODE_2_DATA = 24;
    private static final byte[] SYNC = HexFormat.of().parseHex("00ffffffffffffffffffff00");

    /** The {@link ContainerFormat} of files whose first two sectors are raw. Some rips keep the gap before the track. */
    public static List<ImageSource> open(ImageSource source) throws IOException {
        Content file = source.bytes();
        for (int stride : List.of(RAW, WITH_SUBCHANNELS)) {
            if (file.size() >= 2L * stride
                    && Arrays.equals(file.read(0, SYNC.length), SYNC)
                    && Arrays.equals(file.read(stride, SYNC.length), SYNC)) {
                String description = "the image holds raw CD sectors";
                return List.of(
                        new DecodedSource(source, new RawSectors(file, 0, stride), description),
                        new DecodedSource(source, new RawSectors(file, PREGAP_SECTORS * stride, stride), description));
            }
        }
        return List.of();
    }

    @Override
    public long size() {
        return Math.max(0, file.size() - start) / stride * DATA;
    }

    @Override
    public void read(long position, byte[] target, int from, int length) throws IOException {
        TruncatedException.check(position, length, size());
        long first = position / DATA;
        byte[] raw = file.read(start + first * stride, (int) ((position + length + DATA - 1) / DATA - first) * stride);
        for (int done = 0; done < length; ) {
            int sector = (int) ((position + done) / DATA - first) * stride;
            int within = (int) ((position + done) % DATA);
            int part = Math.min(DATA - within, length - done);
            System.arraycopy(
                    raw,
                    sector + (raw[sector + MODE] == 2 ? MODE_2_DATA : MODE_1_DATA) + within,
                    target,
                    from + done,
                    part);
            done += part;
        }
    }

    @Override
    public void write(long position, byte[] source, int from, int length) throws IOException {
        throw refusal();
    }

    @Override
    public void resize(long size) throws IOException {
        throw refusal();
    }

    private static IOException refusal() {
        return new RefusedException("an image of raw sectors is read-only; convert it first");
    }

    @Override
    public boolean isResizable() {
        return false;
    }
}
