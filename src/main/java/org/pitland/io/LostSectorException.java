package org.pitland.io;

/** Bytes were wanted from a sector that the image does not hold, because it could not be read when the dump was made. */
public final class LostSectorException extends UnreadableException {
    private static final long serialVersionUID = 1;

    /** {@code evidence} says how the loss is known, as in "its EDC is wrong". */
    public LostSectorException(long sector, String evidence) {
        super("sector " + sector + " is lost (" + evidence + "); 'pitland recover' copies out what is left");
    }
}
