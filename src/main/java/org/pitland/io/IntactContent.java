package org.pitland.io;

import java.io.IOException;

/** A device's bytes, of which those in lost sectors cannot be read. */
record IntactContent(BlockDevice device) implements Content {
    @Override
    public long size() {
        return device.size();
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        device.readIntact(position, target, start, length);
    }

    @Override
    public boolean isThreadSafe() {
        return device.isThreadSafe();
    }

    @Override
    public boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
        return device.sendTo(position, target, range);
    }
}
