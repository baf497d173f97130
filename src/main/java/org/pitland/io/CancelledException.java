package org.pitland.io;

import java.io.IOException;

/** The user stopped long work. */
public final class CancelledException extends IOException {
    private static final long serialVersionUID = 1;

    public CancelledException() {
        super("cancelled");
    }
}
