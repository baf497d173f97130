package org.pitland.commit;

import java.io.IOException;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.RefusedException;

/** Refuses a second write to a block, as a write-once medium would. A block of zeros counts as unwritten. */
final class WriteOnceDevice extends ForwardingDevice {
    private final int blockSize;

    /** The end of the last write. A write that continues from there may complete the block which that write began. */
    private long lastEnd = -1;

    WriteOnceDevice(BlockDevice device, int blockSize) {
        super(device);
        this.blockSize = blockSize;
    }

    @Override
    public void write(long position, byte[] source, int start, int length) throws IOException {
        long from = position == lastEnd ? position : position / blockSize * blockSize;
        if (!device.isBlank(ByteRange.between(from, (position + length + blockSize - 1) / blockSize * blockSize))) {
            throw new RefusedException(
                    "the medium is write-once, and a block from " + position / blockSize + " on is already written");
        }
        device.write(position, source, start, length);
        lastEnd = position + length;
    }

    @Override
    public void erase(ByteRange range) throws IOException {
        throw new RefusedException("a write-once medium cannot be erased");
    }

    @Override
    public void resize(long size) throws IOException {
        if (size < size()) {
            erase(ByteRange.between(size, size()));
        }
        device.resize(size);
    }

    @Override
    public void sync() throws IOException {
        device.sync();
    }
}
