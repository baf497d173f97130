package org.pitland.ui.model;

import org.pitland.io.CancelledException;
import org.pitland.io.Progress;

/** Long work in hand. The worker writes its progress, and the status bar looks at it now and then. */
public final class Activity implements Progress {
    private final String title;
    private volatile double fraction = -1;
    private volatile boolean cancelled;

    Activity(String title) {
        this.title = title;
    }

    @Override
    public void update(String step, long done, long total) throws CancelledException {
        if (cancelled) {
            throw new CancelledException();
        }
        fraction = total > 0 ? done / (double) total : -1;
    }

    public String title() {
        return title;
    }

    /** Negative while it is unknown. */
    public double fraction() {
        return fraction;
    }

    public void cancel() {
        cancelled = true;
    }
}
