package org.pitland.ui.model;

import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javafx.application.Platform;
import javafx.beans.property.ReadOnlyIntegerProperty;
import javafx.beans.property.ReadOnlyIntegerWrapper;
import org.pitland.io.Progress;

/**
 * A thread that runs jobs in order and hands each outcome to the JavaFX thread. Only the JavaFX thread may call its
 * methods.
 */
public final class Worker {
    /** A long task, which reports its progress. A report throws once the task has been cancelled. */
    @FunctionalInterface
    public interface LongTask<T> {
        T run(Progress progress) throws IOException;
    }

    /** The stack is large because walks of a tree recurse as deep as the folders nest. */
    private static final long STACK = 16 << 20;

    private final ThreadPoolExecutor thread = new ThreadPoolExecutor(
            0,
            1,
            2,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            job -> new Thread(null, job, "pitland-worker", STACK));
    private final AppContext app;
    private final Set<Activity> own = new HashSet<>();
    private final ReadOnlyIntegerWrapper runningTasks = new ReadOnlyIntegerWrapper();
    private boolean closed;

    public Worker(AppContext app) {
        this.app = app;
    }

    public <T> void submit(Callable<T> job, Consumer<T> done, Consumer<Throwable> failed) {
        if (closed) {
            return;
        }
        thread.execute(() -> {
            try {
                T result = job.call();
                deliver(() -> done.accept(result));
            } catch (Exception | OutOfMemoryError | StackOverflowError e) {
                deliver(() -> failed.accept(e));
            }
        });
    }

    /** As {@link #submit}, with progress and Cancel in the status bar. */
    public <T> void perform(String title, LongTask<T> work, Consumer<T> done, Consumer<Throwable> failed) {
        Activity activity = begin(title);
        runningTasks.set(runningTasks.get() + 1);
        submit(
                () -> {
                    activity.update(title, 0, 0);
                    return work.run(activity);
                },
                result -> conclude(activity, () -> done.accept(result)),
                cause -> conclude(activity, () -> failed.accept(cause)));
    }

    /** The count falls after the callback, so that it never reaches zero between a task and a task that follows. */
    private void conclude(Activity activity, Runnable outcome) {
        end(activity);
        try {
            outcome.run();
        } finally {
            runningTasks.set(runningTasks.get() - 1);
        }
    }

    /** The number of long tasks that are running or waiting. */
    ReadOnlyIntegerProperty runningTasks() {
        return runningTasks.getReadOnlyProperty();
    }

    Activity begin(String title) {
        Activity activity = new Activity(title);
        if (!closed) {
            own.add(activity);
            app.activities().add(activity);
        }
        return activity;
    }

    void end(Activity activity) {
        own.remove(activity);
        app.activities().remove(activity);
    }

    private void deliver(Runnable outcome) {
        Platform.runLater(() -> {
            if (!closed) {
                outcome.run();
            }
        });
    }

    /** Cancels the running tasks, and closes a resource on the worker thread after the last job. */
    public void close(Closeable resource) {
        own.forEach(Activity::cancel);
        app.activities().removeAll(own);
        Callable<Boolean> release = () -> {
            resource.close();
            return true;
        };
        submit(release, done -> {}, cause -> {});
        closed = true;
        thread.shutdown();
    }
}
