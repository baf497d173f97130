package org.pitland.udf.descriptor;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** A UDF revision, in binary-coded decimal: 0x0201 is 2.01. */
public record Revision(int code) implements Comparable<Revision> {
    public static final Revision V1_01 = new Revision(0x0101);
    public static final Revision V1_02 = new Revision(0x0102);
    public static final Revision V1_50 = new Revision(0x0150);
    public static final Revision V2_00 = new Revision(0x0200);
    public static final Revision V2_01 = new Revision(0x0201);
    public static final Revision V2_50 = new Revision(0x0250);
    public static final Revision V2_60 = new Revision(0x0260);
    public static final List<Revision> ALL = List.of(V1_01, V1_02, V1_50, V2_00, V2_01, V2_50, V2_60);

    /** Reads {@code 2.01}, {@code 0x0201} or {@code 0201}; {@code 2.5} means 2.50. */
    public static Revision parse(String text) {
        String digits = text.strip().toLowerCase(Locale.ROOT);
        digits = digits.matches("\\d\\.\\d") ? digits + "0" : digits;
        digits = digits.replaceFirst("^(0x)?0*", "").replaceFirst("^(\\d)\\.", "$1");
        for (Revision revision : ALL) {
            if (Integer.toHexString(revision.code).equals(digits)) {
                return revision;
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not a UDF revision; choose from " + ALL);
    }

    static String describe(long code) {
        return new Revision((int) code).toString();
    }

    public boolean atLeast(Revision other) {
        return code >= other.code;
    }

    /** The revision that a reader needs for a volume of this revision. A 2.50 reader can read 2.60 (UDF 2.2.6.4). */
    public Revision toRead() {
        return atLeast(V2_50) ? V2_50 : this;
    }

    /** UDF follows the third edition of ECMA-167 from 2.00 on, and the second before. */
    public int descriptorVersion() {
        return atLeast(V2_00) ? 3 : 2;
    }

    @Override
    public int compareTo(Revision other) {
        return Integer.compare(code, other.code);
    }

    @Override
    public String toString() {
        return Integer.toHexString(code >> 8) + "." + HexFormat.of().toHexDigits((byte) code);
    }

    /** {@code NSR02} or {@code NSR03}: the edition of ECMA-167, as the recognition sequence names it. */
    public String nsrIdentifier() {
        return "NSR0" + descriptorVersion();
    }
}
