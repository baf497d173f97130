package org.pitland.io;

import java.io.IOException;

/** A range of other content, counted from its own start. */
public record Slice(Content source, ByteRange range) implements Content {
    @Override
    public long size() {
        return range.length();
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        TruncatedException.check(position, length, range.length());
        source.read(range.start() + position, target, start, length);
    }

    @Override
    public boolean isThreadSafe() {
        return source.isThreadSafe();
    }

    @Override
    public boolean sendTo(long position, FileDevice target, ByteRange to) throws IOException {
        return position + to.length() <= size() && source.sendTo(range.start() + position, target, to);
    }
}
