package org.pitland.commit;

import java.io.Closeable;
import java.io.IOException;
import org.pitland.io.Progress;
import org.pitland.overlay.Overlay;

/** Writes edits into the place that an image was read from. */
public interface Committer {
    /** Keeps other writers out until it is closed. It fails as a commit would if the image is read-only, locked or changed. */
    Closeable exclusively() throws IOException;

    /** Saves an overlay of the image in place, whole or not at all. Afterwards the image must be opened again. */
    void commit(Overlay overlay, CommitRules rules, boolean verify, Progress progress) throws IOException;
}
