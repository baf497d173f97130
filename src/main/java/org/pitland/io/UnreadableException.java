package org.pitland.io;

import java.io.IOException;

/** A part of an image cannot be read because of the image's own content, and not because the host failed. */
public class UnreadableException extends IOException {
    private static final long serialVersionUID = 1;

    public UnreadableException(String message) {
        super(message);
    }

    /** The same failure, with the name of what was being read before its message. */
    public UnreadableException about(Object subject) {
        UnreadableException named = new UnreadableException(subject + ": " + getMessage());
        named.initCause(this);
        return named;
    }

    /** The same failure, with what the user can do about it after its message. */
    public UnreadableException advising(String wayOut) {
        UnreadableException advised = new DamageException(getMessage() + "; " + wayOut);
        advised.initCause(this);
        return advised;
    }
}
