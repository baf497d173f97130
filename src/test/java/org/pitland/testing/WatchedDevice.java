package org.pitland.testing;

import java.io.IOException;
import java.util.Arrays;
import org.pitland.io.BlockDevice;
import org.pitland.io.Content;

/** A device that tells a watcher of each change before it is made. The watcher may fail it. */
public record WatchedDevice(BlockDevice device, Watcher watcher) implements BlockDevice {
    public interface Watcher {
        /** A write has both; a change of size has no bytes; a sync has the position -1. */
        void before(long position, Content bytes) throws IOException;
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
        watcher.before(position, Content.of(Arrays.copyOfRange(source, start, start + length)));
        device.write(position, source, start, length);
    }

    @Override
    public void resize(long size) throws IOException {
        watcher.before(size, null);
        device.resize(size);
    }

    @Override
    public void sync() throws IOException {
        watcher.before(-1, null);
    }

    @Override
    public boolean isResizable() {
        return device.isResizable();
    }
}
