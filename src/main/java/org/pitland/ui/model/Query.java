package org.pitland.ui.model;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Progress;
import org.pitland.text.Text;
import org.pitland.ui.kit.Prompts;

/** A view's standing question to the worker. Asking again withdraws the last one, so answers are never stale. */
public final class Query {
    /** Work done in short steps, between which other jobs run. */
    @FunctionalInterface
    public interface Steps<T> {
        /** Empty until the work is done. */
        Optional<T> advance(DocumentSnapshot reading, Progress progress) throws IOException;
    }

    private final OpenImage image;
    private final AtomicLong latest = new AtomicLong();
    private final Consumer<Throwable> failed;
    private @Nullable Activity activity;

    /** Failures go to the status bar. */
    public Query(OpenImage image) {
        this(image, cause -> image.app().hint().set(Prompts.sentence(Text.of(cause))));
    }

    public Query(OpenImage image, Consumer<Throwable> failed) {
        this.image = image;
        this.failed = failed;
    }

    public <T> void ask(OpenImage.Read<T> read, Consumer<T> then) {
        askInSteps((reading, progress) -> Optional.of(read.from(reading)), then);
    }

    public <T> void askInSteps(Steps<T> steps, Consumer<T> then) {
        withdraw();
        step(latest.get(), steps, Progress.NONE, then);
    }

    /** With progress and Cancel in the status bar. */
    public <T> void askInSteps(String title, Steps<T> steps, Consumer<T> then) {
        withdraw();
        activity = image.worker().begin(title);
        step(latest.get(), steps, activity, then);
    }

    public void withdraw() {
        latest.incrementAndGet();
        if (activity != null) {
            image.worker().end(activity);
            activity = null;
        }
    }

    private <T> void step(long ticket, Steps<T> steps, Progress progress, Consumer<T> then) {
        image.read(
                reading -> ticket == latest.get() ? steps.advance(reading, progress) : Optional.<T>empty(),
                answer -> {
                    if (ticket == latest.get() && answer.isEmpty()) {
                        step(ticket, steps, progress, then);
                    } else if (ticket == latest.get()) {
                        withdraw();
                        then.accept(answer.get());
                    }
                },
                cause -> {
                    if (ticket == latest.get()) {
                        withdraw();
                        if (cause instanceof IOException || cause instanceof UncheckedIOException) {
                            failed.accept(cause);
                        } else {
                            // A fault of the program, not of the image.
                            Thread.currentThread()
                                    .getUncaughtExceptionHandler()
                                    .uncaughtException(Thread.currentThread(), cause);
                        }
                    }
                });
    }
}
