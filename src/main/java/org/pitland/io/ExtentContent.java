package org.pitland.io;

import java.io.IOException;
import java.util.List;

/** Several ranges of other content, read as one run of bytes. A fragmented file is such content. */
public record ExtentContent(Content source, List<ByteRange> ranges) implements Content {
    @Override
    public long size() {
        return ByteRange.totalLength(ranges);
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        TruncatedException.check(position, length, size());
        int at = start;
        for (ByteRange part : ByteRange.slice(ranges, position, length)) {
            source.read(part.start(), target, at, (int) part.length());
            at += (int) part.length();
        }
    }

    @Override
    public boolean isThreadSafe() {
        return source.isThreadSafe();
    }

    @Override
    public boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
        List<ByteRange> parts = ByteRange.slice(ranges, position, range.length());
        return parts.size() == 1
                && parts.get(0).length() == range.length()
                && source.sendTo(parts.get(0).start(), target, range);
    }
}
