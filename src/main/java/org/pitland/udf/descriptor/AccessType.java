package org.pitland.udf.descriptor;

import java.util.List;

/** How a partition may be written (ECMA-167 3/10.5.7). The constants are in the order of their codes. */
public enum AccessType {
    PSEUDO_OVERWRITABLE("pseudo-overwritable"),
    READ_ONLY("readonly"),
    WRITE_ONCE("writeonce"),
    REWRITABLE("rewritable"),
    OVERWRITABLE("overwritable"),
    /** Any higher code. */
    UNKNOWN("unknown");

    private static final List<AccessType> BY_CODE = List.of(values());

    private final String displayName;

    AccessType(String displayName) {
        this.displayName = displayName;
    }

    public static AccessType of(long code) {
        return code < BY_CODE.size() ? BY_CODE.get((int) code) : UNKNOWN;
    }

    public int code() {
        return BY_CODE.indexOf(this);
    }

    /** The name that udfinfo prints. */
    public String displayName() {
        return displayName;
    }
}
