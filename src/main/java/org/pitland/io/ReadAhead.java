package org.pitland.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/**
 * Serves small reads that lie close together, as a folder's entries do, from one larger read. Each thread has one window
 * for all files. It lies outside the heap, since the system would otherwise read into such a buffer and Java copy that.
 */
final class ReadAhead {
    static final int LARGEST_READ = 8192;
    private static final int WINDOW = 1 << 17;
    private static final ThreadLocal<ReadAhead> OF_THREAD = ThreadLocal.withInitial(ReadAhead::new);

    private final ByteBuffer window = ByteBuffer.allocateDirect(WINDOW).limit(0);
    private @Nullable FileChannel windowFile;
    private long windowStart;
    private @Nullable FileChannel lastFile;
    private long lastEnd;

    private ReadAhead() {}

    static ReadAhead ofThread() {
        return OF_THREAD.get();
    }

    /** Returns false, having copied nothing, if the bytes are neither in the window nor close behind the last read. */
    boolean read(FileChannel file, FileDevice.ReadCheck check, long position, byte[] target, int start, int length)
            throws IOException {
        boolean near = file.equals(lastFile) && position >= lastEnd && position - lastEnd <= 2 * LARGEST_READ;
        lastFile = file;
        lastEnd = position + length;
        if (near && !holds(file, position, length)) {
            windowFile = null;
            file.read(window.clear(), position);
            check.run(position, window.flip().limit());
            windowFile = file;
            windowStart = position;
        }
        if (!holds(file, position, length)) {
            return false;
        }
        window.get((int) (position - windowStart), target, start, length);
        return true;
    }

    private boolean holds(FileChannel file, long position, int length) {
        return file.equals(windowFile) && position >= windowStart && position + length <= windowStart + window.limit();
    }
}
