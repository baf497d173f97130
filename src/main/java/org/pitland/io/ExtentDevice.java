package org.pitland.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Several ranges of a device, read and written as one run of bytes. */
public record ExtentDevice(BlockDevice device, List<ByteRange> ranges) implements Content {
    @Override
    public long size() {
        return ByteRange.totalLength(ranges);
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        new ExtentContent(device, ranges).read(position, target, start, length);
    }

    public void write(long position, byte[] source) throws IOException {
        TruncatedException.check(position, source.length, size());
        int at = 0;
        for (ByteRange part : ByteRange.slice(ranges, position, source.length)) {
            device.write(part.start(), source, at, (int) part.length());
            at += (int) part.length();
        }
    }

    /** Where a byte of the run lies in the device. */
    public long offsetOf(long position) {
        return ByteRange.slice(ranges, position, 1).get(0).start();
    }

    /** Fills a part of the run from content. */
    public void place(long position, long length, Content content) throws IOException {
        long from = 0;
        for (ByteRange part : ByteRange.slice(ranges, position, length)) {
            device.place(part, content, from);
            from += part.length();
        }
    }

    /** Writes only the bytes that differ, from the run's start. */
    public void update(byte[] source) throws IOException {
        int at = 0;
        for (ByteRange part : ByteRange.slice(ranges, 0, source.length)) {
            device.update(part.start(), Arrays.copyOfRange(source, at, at + (int) part.length()));
            at += (int) part.length();
        }
    }
}
