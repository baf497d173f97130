package org.pitland.io;

/** A structure is too damaged for the work at hand. */
public final class DamageException extends UnreadableException {
    private static final long serialVersionUID = 1;

    public DamageException(String message) {
        super(message);
    }
}
