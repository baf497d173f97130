package org.pitland.host;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.pitland.io.CancelledException;
import org.pitland.io.Progress;

/**
 * Lets unfinished writing clean up when the program is told to end, as by Ctrl+C. The work is cancelled through its
 * {@link Progress}, so it ends as after any other failure, and the JVM waits for that.
 */
public final class Exit {
    /** A disk that no longer answers must not keep the program alive. */
    private static final long LONGEST_WAIT_SECONDS = 60;

    private static final ReadWriteLock WRITING = new ReentrantReadWriteLock();
    private static volatile boolean begun;

    /** Work that leaves nothing behind if its progress cancels it. */
    @FunctionalInterface
    public interface Writing {
        void run(Progress progress) throws IOException;
    }

    private Exit() {}

    /** Only Pitland's own program calls this. Another program may save through the library in a shutdown hook of its own. */
    public static void install() {
        Runtime.getRuntime().addShutdownHook(new Thread("exit") {
            @Override
            public void run() {
                begun = true;
                try {
                    if (!WRITING.writeLock().tryLock(LONGEST_WAIT_SECONDS, TimeUnit.SECONDS)) {
                        System.err.println("pitland: the disk does not answer, so unfinished files may be left");
                    }
                } catch (InterruptedException e) {
                    interrupt();
                }
            }
        });
    }

    /** Runs work that the program's end cancels, and waits for. */
    public static void waitsFor(Progress progress, Writing work) throws IOException {
        if (!WRITING.readLock().tryLock()) {
            throw new CancelledException();
        }
        try {
            work.run((step, done, total) -> {
                if (begun) {
                    throw new CancelledException();
                }
                progress.update(step, done, total);
            });
        } finally {
            WRITING.readLock().unlock();
        }
    }
}
