package org.pitland.io;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Shares tasks between the calling thread and the other cores. Tasks must not depend on each other. */
public final class ParallelTasks implements AutoCloseable {
    /** Work that any thread may do. */
    @FunctionalInterface
    public interface Task {
        void run() throws IOException;
    }

    /** More threads would only queue at the disk. */
    private static final int MOST_HANDED_OUT =
            2 * Math.min(3, Runtime.getRuntime().availableProcessors() - 1);

    private final Deque<ForkJoinTask<?>> handedOut = new ArrayDeque<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Hands a task out, or if the others are busy does it now. Fails if an earlier task has. */
    public void submit(Task task) throws IOException {
        checkRunning();
        handedOut.removeIf(ForkJoinTask::isDone);
        if (handedOut.size() < MOST_HANDED_OUT) {
            handedOut.addLast(ForkJoinPool.commonPool().submit(() -> runNotingFailure(task)));
        } else {
            task.run();
        }
    }

    private void runNotingFailure(Task task) {
        try {
            checkRunning();
            task.run();
        } catch (IOException | RuntimeException | Error e) {
            failure.compareAndSet(null, e);
        }
    }

    /** Whether a task has failed, or the crew is closed. A long task asks now and then. */
    public boolean isStopped() {
        return failure.get() != null;
    }

    private void checkRunning() throws IOException {
        Throwable first = failure.get();
        if (first instanceof IOException e) {
            throw e;
        }
        if (first instanceof RuntimeException e) {
            throw e;
        }
        if (first instanceof Error e) {
            throw e;
        }
    }

    /** Returns when all tasks so far are done. */
    public void await() throws IOException {
        join();
        checkRunning();
    }

    private void join() {
        while (!handedOut.isEmpty()) {
            handedOut.removeLast().quietlyJoin();
        }
    }

    /** Gives up the tasks that have not started, and waits for the rest. */
    @Override
    public void close() {
        if (!handedOut.isEmpty()) {
            failure.compareAndSet(null, new CancelledException());
            join();
        }
    }
}
