package org.pitland.volume.edit;

import java.io.IOException;
import org.pitland.text.Sizes;

/** An edit does not fit. */
public final class NoSpaceException extends IOException {
    private static final long serialVersionUID = 1;

    private final long shortBy;

    public NoSpaceException(long shortBy) {
        super("no space left in the volume: it is " + Sizes.exact(shortBy)
                + " short; delete something, or let the image grow");
        this.shortBy = shortBy;
    }

    /** In bytes. */
    public long shortBy() {
        return shortBy;
    }
}
