package org.pitland.udf.descriptor;

import java.util.List;
import java.util.StringJoiner;
import org.pitland.layout.NumberField;

/**
 * Converts between POSIX modes and a file entry's permissions, which have five bits each for other, group and owner
 * (ECMA-167 4/14.9.5).
 */
public final class Permissions {
    private static final int CLASS_BITS = 5;
    private static final int WRITE = 2;
    private static final int CHANGE_ATTRIBUTES = 8;
    private static final int DELETE = 16;

    private Permissions() {}

    /** The nine read, write and execute bits of a POSIX mode. */
    public static int toMode(long permissions) {
        int mode = 0;
        for (int who = 0; who < 3; who++) {
            mode |= (int) (permissions >> (who * CLASS_BITS) & 7) << (who * 3);
        }
        return mode;
    }

    /**
     * Follows the rules of UDF 3.3.3.3 for UNIX: whoever may write may also delete, and the owner may change
     * attributes.
     */
    public static long fromMode(int mode) {
        long permissions = CHANGE_ATTRIBUTES << (2 * CLASS_BITS);
        for (int who = 0; who < 3; who++) {
            long bits = mode >> (who * 3) & 7;
            permissions |= (bits | ((bits & WRITE) != 0 ? DELETE : 0)) << (who * CLASS_BITS);
        }
        return permissions;
    }

    static String describe(long permissions) {
        StringJoiner words = new StringJoiner("; ");
        List<String> classes = List.of("other", "group", "owner");
        for (int who = 2; who >= 0; who--) {
            words.add(classes.get(who) + ": "
                    + NumberField.flagNames(
                            permissions >> (who * CLASS_BITS),
                            "execute",
                            "write",
                            "read",
                            "change attributes",
                            "delete"));
        }
        return words.toString();
    }
}
