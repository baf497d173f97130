package org.pitland.nio;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.FileDevice;

/** The one temporary file that holds all pending content, so that any number of files need one handle. */
final class TempStore implements Closeable {
    private final Deque<ByteRange> released = new ArrayDeque<>();
    private @Nullable FileDevice device;
    private long end;

    FileDevice device() throws IOException {
        if (device == null) {
            device = FileDevice.createTemporary();
        }
        return device;
    }

    /** Allocates from one up to {@code most} bytes, and reuses released space first. */
    ByteRange take(long most) {
        ByteRange free = released.poll();
        if (free == null) {
            end += most;
            return new ByteRange(end - most, most);
        }
        if (free.length() > most) {
            released.push(ByteRange.between(free.start() + most, free.end()));
        }
        return new ByteRange(free.start(), Math.min(most, free.length()));
    }

    void release(ByteRange range) {
        if (range.length() > 0) {
            released.add(range);
        }
    }

    @Override
    public void close() throws IOException {
        if (device != null) {
            device.close();
        }
    }
}
