package org.pitland.io;

import java.io.IOException;

/** A structure is too damaged for the work at hand. */
public final class DamageException extends IOException {
    private static final long serialVersionUID = 1;

    public DamageException(String message) {
        super(message);
    }
}
