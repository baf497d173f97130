package org.pitland.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * Serves small reads that lie close together, as a folder's entries do, from one larger read. Each thread has its own.
 */
final class ReadAhead {
    static final int LARGEST_READ = 8192;
    private static final int WINDOW = 1 << 16;

    private final ByteBuffer window = ByteBuffer.allocate(WINDOW).limit(0);
    private long windowStart;
    private long lastEnd = Long.MIN_VALUE / 2;

    /** Returns false, having copied nothing, if the bytes are neither in the window nor close behind the last read. */
    boolean read(FileChannel channel, FileDevice.ReadCheck check, long position, byte[] target, int start, int length)
            throws IOException {
        boolean near = position >= lastEnd && position - lastEnd <= 2 * LARGEST_READ;
        lastEnd = position + length;
        if (near && !holds(position, length)) {
            windowStart = position;
            int trusted = 0;
            try {
                channel.read(window.clear(), position);
                check.run(position, window.position());
                trusted = window.position();
            } finally {
                window.position(0).limit(trusted);
            }
        }
        if (holds(position, length)) {
            window.get((int) (position - windowStart), target, start, length);
        }
        return holds(position, length);
    }

    private boolean holds(long position, int length) {
        return position >= windowStart && position + length <= windowStart + window.limit();
    }
}
