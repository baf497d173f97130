package org.pitland.udf.descriptor;

/** How a partition may be written (ECMA-167 3/10.5.7). The words are udfinfo's. */
public enum AccessType {
    PSEUDO_OVERWRITABLE(0, "pseudo-overwritable"),
    READ_ONLY(1, "readonly"),
    WRITE_ONCE(2, "writeonce"),
    REWRITABLE(3, "rewritable"),
    OVERWRITABLE(4, "overwritable"),
    UNKNOWN(-1, "unknown");

    private final int code;
    private final String displayName;

    AccessType(int code, String word) {
        this.code = code;
        this.displayName = word;
    }

    public static AccessType of(long code) {
        for (AccessType type : values()) {
            if (type.code == code) {
                return type;
            }
        }
        return UNKNOWN;
    }

    public int code() {
        return code;
    }

    public String displayName() {
        return displayName;
    }
}
