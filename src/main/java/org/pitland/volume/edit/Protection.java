package org.pitland.volume.edit;

/** Whether a volume asks not to be changed. */
public enum Protection {
    NONE,
    /** Refuses edits until it is lifted. */
    SOFT,
    /** Is never lifted. */
    HARD
}
