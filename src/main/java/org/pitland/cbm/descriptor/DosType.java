package org.pitland.cbm.descriptor;

import java.util.Locale;

/** The type that a directory entry gives a file. */
public enum DosType {
    DEL(0),
    SEQ(1),
    PRG(2),
    USR(3),
    REL(4),
    /** A 1581's partition. */
    CBM(5),
    /** A native partition's subdirectory. */
    DIR(6),
    /** Any code that the drive does not define. */
    UNK(15);

    private final int code;

    DosType(int code) {
        this.code = code;
    }

    public static DosType of(int code) {
        for (DosType type : values()) {
            if (type.code == code) {
                return type;
            }
        }
        return UNK;
    }

    public int code() {
        return code;
    }

    public String extension() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether this is DEL, SEQ, PRG or USR. The drive stores such a file as a single chain. */
    public boolean isPlain() {
        return code <= USR.code;
    }
}
