package org.pitland.volume;

import java.io.IOException;

/** A file or folder holds no volume at all, as opposed to a damaged one. */
public final class NotAnImageException extends IOException {
    private static final long serialVersionUID = 1;

    public NotAnImageException(String message) {
        super(message);
    }
}
