package org.pitland.io;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Runs independent tasks on the calling thread and on the other cores. After the first failure no further task starts,
 * and the caller gets that failure from its next call.
 */
public final class ParallelTasks implements AutoCloseable {
    /** Work that any thread may do. */
    @FunctionalInterface
    public interface Task {
        void run() throws IOException;
    }

    /** Two tasks for each of at most three other cores. More threads would only wait for the disk. */
    private static final int MAX_QUEUED = 2 * Math.min(3, Runtime.getRuntime().availableProcessors() - 1);

    private final Deque<ForkJoinTask<?>> queued = new ArrayDeque<>();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Queues a task for another core, or runs it at once if enough are queued. Fails if an earlier task has failed. */
    public void submit(Task task) throws IOException {
        checkRunning();
        queued.removeIf(ForkJoinTask::isDone);
        if (queued.size() < MAX_QUEUED) {
            queued.addLast(ForkJoinPool.commonPool().submit(() -> runNotingFailure(task)));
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

    /** Whether a task has failed or the caller has given up. A long task asks now and then, and stops if so. */
    public boolean isStopped() {
        return failure.get() != null;
    }

    /** Makes one value of another, on any thread. */
    @FunctionalInterface
    public interface Mapping<A, B> {
        B apply(A item) throws IOException;
    }

    /** Maps each item, in tasks of so many items. The results come in the order of the items, in a list of the caller's own. */
    public static <A, B> List<B> map(List<A> items, int perTask, Mapping<A, B> mapping) throws IOException {
        List<List<B>> parts = new ArrayList<>();
        try (ParallelTasks tasks = new ParallelTasks()) {
            for (int from = 0; from < items.size(); from += perTask) {
                List<A> given = items.subList(from, Math.min(items.size(), from + perTask));
                List<B> part = new ArrayList<>(given.size());
                parts.add(part);
                Task task = () -> {
                    for (A item : given) {
                        part.add(mapping.apply(item));
                    }
                };
                // The caller would only wait for the last task.
                if (from + perTask < items.size()) {
                    tasks.submit(task);
                } else {
                    task.run();
                }
            }
            tasks.await();
        }
        List<B> all = new ArrayList<>(items.size());
        parts.forEach(all::addAll);
        return all;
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
        while (!queued.isEmpty()) {
            queued.removeLast().quietlyJoin();
        }
    }

    /** Gives up the tasks that have not started, and waits for the rest. */
    @Override
    public void close() {
        if (!queued.isEmpty()) {
            failure.compareAndSet(null, new CancelledException());
            join();
        }
    }
}
