package org.pitland.document;

/** Which rules a change must keep. */
public enum EditKind {
    /** The volume must be editable before the change, and must still open after it. */
    ORDINARY,
    /** As {@link #ORDINARY}, but soft write protection does not stand in the way. */
    DESPITE_SOFT_PROTECTION,
    /** Completes edits that were allowed, as renewing a checksum does, even if those edits have protected the volume. */
    FOLLOW_UP,
    /** As {@link #LOW_LEVEL}, but it means to leave a sound disc, so the disc's own checksums follow it. */
    REPAIR,
    /** Bytes are written whatever state the volume is in, and may leave it in any state. */
    LOW_LEVEL;

    boolean isLowLevel() {
        return this == REPAIR || this == LOW_LEVEL;
    }
}
