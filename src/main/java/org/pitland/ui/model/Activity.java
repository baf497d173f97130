package org.pitland.ui.model;

import org.pitland.io.CancelledException;
import org.pitland.io.Progress;

/** A long task that is running. The worker thread records the progress here, and the status bar polls it. */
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

    /** The part that is done, from 0 to 1. The value is negative while the total is unknown. */
    public double fraction() {
        return fraction;
    }

    public void cancel() {
        cancelled = true;
    }
}
