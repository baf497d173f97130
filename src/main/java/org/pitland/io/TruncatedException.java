package org.pitland.io;

/** Something was wanted from beyond the end of the image. */
public final class TruncatedException extends UnreadableException {
    private static final long serialVersionUID = 1;

    public TruncatedException(long wantedEnd, long size) {
        super("the image is truncated: it ends at byte " + size + ", but data up to byte " + wantedEnd
                + " is needed; get a complete copy, or use 'pitland recover'");
    }

    public static void check(long position, long length, long size) throws TruncatedException {
        if (position < 0 || position + length > size) {
            throw new TruncatedException(position + length, size);
        }
    }
}
