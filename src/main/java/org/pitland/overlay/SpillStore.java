package org.pitland.overlay;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.io.BlockDevice;
import org.pitland.io.Content;
import org.pitland.io.FileDevice;
import org.pitland.io.MemoryDevice;

/**
 * The bytes written to an overlay, in the order in which they came. The first are kept in memory, and those past a
 * limit in a temporary file.
 */
final class SpillStore implements Content, Closeable {
    private static final int PENDING = 1 << 16;

    private final long memoryLimit;
    private final MemoryDevice memory = new MemoryDevice(0);
    private @Nullable FileDevice file;

    /** The newest bytes, which wait in memory until they are enough for one write to the file. */
    private final MemoryDevice pending = new MemoryDevice(0);

    SpillStore(long memoryLimit) {
        this.memoryLimit = memoryLimit;
    }

    /** Stores bytes and returns their position. */
    long append(byte[] source, int start, int length) throws IOException {
        long position = size();
        if (file == null && position + length > memoryLimit) {
            file = FileDevice.createTemporary();
        }
        if (file == null) {
            memory.write(position, source, start, length);
            return position;
        }
        if (pending.size() + length > PENDING) {
            file.write(file.size(), pending.read(0, (int) pending.size()));
            pending.resize(0);
        }
        BlockDevice tail = length > PENDING ? file : pending;
        tail.write(tail.size(), source, start, length);
        return position;
    }

    @Override
    public long size() {
        return memory.size() + (file == null ? 0 : file.size()) + pending.size();
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        if (file == null || position + length <= memory.size()) {
            memory.read(position, target, start, length);
            return;
        }
        long at = position;
        int done = 0;
        for (Content part : List.of(memory, file, pending)) {
            int here = (int) Math.max(0, Math.min(length - done, part.size() - at));
            if (here > 0) {
                part.read(at, target, start + done, here);
            }
            done += here;
            at = Math.max(0, at - part.size());
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }

    @Override
    public boolean isThreadSafe() {
        return true;
    }
}
