package org.pitland.commit;

import java.io.IOException;
import org.pitland.io.BlockDevice;

/** A device with the bytes and the size of another. All else, such as erasing, goes through a subclass's own reads and writes. */
public abstract class ForwardingDevice implements BlockDevice {
    protected final BlockDevice device;

    protected ForwardingDevice(BlockDevice device) {
        this.device = device;
    }

    @Override
    public long size() {
        return device.size();
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        device.read(position, target, start, length);
    }

    @Override
    public void write(long position, byte[] source, int start, int length) throws IOException {
        device.write(position, source, start, length);
    }

    @Override
    public void resize(long size) throws IOException {
        device.resize(size);
    }

    @Override
    public boolean isResizable() {
        return device.isResizable();
    }
}
