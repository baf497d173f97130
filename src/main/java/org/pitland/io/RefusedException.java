package org.pitland.io;

import java.io.IOException;
import java.util.Optional;

/** Pitland will not do what was asked, because the format, the medium or the image's state does not allow it. */
public final class RefusedException extends IOException {
    private static final long serialVersionUID = 1;

    public RefusedException(String message) {
        super(message);
    }

    /** Fails with {@code prefix} and the reason, if there is a reason. */
    public static void ifPresent(Optional<String> reason, String prefix) throws RefusedException {
        if (reason.isPresent()) {
            throw new RefusedException(prefix + reason.get());
        }
    }
}
