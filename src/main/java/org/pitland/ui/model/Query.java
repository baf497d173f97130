package org.pitland.ui.model;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Progress;
import org.pitland.ui.kit.Messages;

/**
 * A view's repeated request to the worker. A new request cancels the previous request, so a view never gets a stale
 * answer. Each request has a number, and only the answer with the latest number is delivered.
 */
public final class Query {
    /** Work done in short steps, between which other jobs run. */
    @FunctionalInterface
    public interface SteppedRead<T> {
        /** Does one step. Returns the result after the last step, and nothing before. */
        Optional<T> advance(DocumentSnapshot snapshot, Progress progress) throws IOException;
    }

    private final OpenImage image;
    private final AtomicLong latest = new AtomicLong();
    private final Consumer<Throwable> failed;
    private @Nullable Activity activity;

    /** Makes a query whose failures are shown in the status bar. */
    public Query(OpenImage image) {
        this(image, cause -> image.tell(Messages.sentence(cause)));
    }

    public Query(OpenImage image, Consumer<Throwable> failed) {
        this.image = image;
        this.failed = failed;
    }

    public <T> void ask(OpenImage.Read<T> read, Consumer<T> then) {
        askInSteps((snapshot, progress) -> Optional.of(read.from(snapshot)), then);
    }

    public <T> void askInSteps(SteppedRead<T> steps, Consumer<T> then) {
        cancel();
        step(latest.get(), steps, Progress.NONE, then);
    }

    /** Runs the steps as an activity, with progress and Cancel in the status bar. */
    public <T> void askInSteps(String title, SteppedRead<T> steps, Consumer<T> then) {
        cancel();
        activity = image.worker().begin(title);
        step(latest.get(), steps, activity, then);
    }

    public void cancel() {
        latest.incrementAndGet();
        if (activity != null) {
            image.worker().end(activity);
            activity = null;
        }
    }

    private <T> void step(long ticket, SteppedRead<T> steps, Progress progress, Consumer<T> then) {
        image.read(
                snapshot -> ticket == latest.get() ? steps.advance(snapshot, progress) : Optional.<T>empty(),
                answer -> {
                    if (ticket == latest.get() && answer.isEmpty()) {
                        step(ticket, steps, progress, then);
                    } else if (ticket == latest.get()) {
                        cancel();
                        then.accept(answer.get());
                    }
                },
                cause -> {
                    if (ticket == latest.get()) {
                        cancel();
                        if (cause instanceof IOException || cause instanceof UncheckedIOException) {
                            failed.accept(cause);
                        } else {
                            // The program is at fault, and not the image.
                            Thread thread = Thread.currentThread();
                            thread.getUncaughtExceptionHandler().uncaughtException(thread, cause);
                        }
                    }
                });
    }
}
