package org.pitland.commit;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;
import org.pitland.io.FileDevice;

/** Syncs a large file in the background while it is still being written, so that little is left for its last sync. */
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
            // The sync only waits for the disk, so it gets a thread of its own and leaves the pool to the copying.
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

    /**
     * Waits for the sync, and passes on its failure. The system reports a failed write only once, so the last sync
     * would not.
     */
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
