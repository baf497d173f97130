package org.pitland.io;

/** The layout of a CD-ROM XA sector after its header: a subheader, the data, and error codes. */
public final class Mode2 {
    public static final int SIZE = 2336;
    public static final int SUBHEADER = 8;
    public static final int FORM_1_DATA = 2048;
    /** A sector of Form 2 holds this much data. It gives up the error correction that Form 1 has. */
    public static final int FORM_2_DATA = 2324;

    private static final int SUBMODE = 2;
    private static final int FORM_2 = 0x20;

    private Mode2() {}

    /** Whether the subheader at an offset announces Form 2. The subheader is recorded twice, and both must agree. */
    public static boolean isForm2(byte[] bytes, int subheader) {
        return (bytes[subheader + SUBMODE] & bytes[subheader + SUBHEADER / 2 + SUBMODE] & FORM_2) != 0;
    }
}
