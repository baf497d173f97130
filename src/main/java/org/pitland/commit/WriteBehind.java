package org.pitland.commit;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;
import org.pitland.io.FileDevice;

/** Keeps the disk busy while a large file is still being written, so that little is left for its last sync. */
final class WriteBehind implements Closeable {
    private static final long STEP = 16 << 20;

    private final FileDevice file;
    private long unsynced;
    private @Nullable ForkJoinTask<?> syncing;
    private volatile @Nullable IOException failure;

    WriteBehind(FileDevice file) {
        this.file = file;
    }

    void wrote(long bytes) {
        unsynced += bytes;
        if (unsynced >= STEP && (syncing == null || syncing.isDone())) {
            unsynced = 0;
            ForkJoinTask<?> task = ForkJoinTask.adapt(this::sync);
            syncing = task;
            // A thread of its own, since it only waits.
            new Thread(task::quietlyInvoke, "write-behind").start();
        }
    }

    private void sync() {
        try {
            file.sync();
        } catch (IOException e) {
            failure = e;
        }
    }

    /** The system tells of a failed write only once, so a failure here must not be lost. */
    @Override
    public void close() throws IOException {
        if (syncing != null) {
            syncing.quietlyJoin();
        }
        IOException failed = failure;
        if (failed != null) {
            throw failed;
        }
    }
}
