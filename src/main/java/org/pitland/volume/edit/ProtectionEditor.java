package org.pitland.volume.edit;

import java.io.IOException;
import org.pitland.io.RefusedException;

/** The part of an edit that keeps later edits out. */
public interface ProtectionEditor {
    /** For a format that has neither write protection nor write-once media. */
    ProtectionEditor NONE = new ProtectionEditor() {
        @Override
        public void protect(Protection protection) throws IOException {
            throw new RefusedException("this format has no write protection");
        }

        @Override
        public void closeDisc() throws IOException {
            throw new RefusedException(
                    "only a write-once volume can be closed, which is one with a virtual allocation table or on WORM");
        }
    };

    void protect(Protection protection) throws IOException;

    /** Ends a write-once disc, so that any drive reads it and nothing more can be added. */
    void closeDisc() throws IOException;
}
