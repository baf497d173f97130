package org.pitland.host;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A file, folder or device of the host has failed, has changed, or cannot be used. The message names the cause. */
public final class HostException extends IOException {
    private static final long serialVersionUID = 1;

    public HostException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
