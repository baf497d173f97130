package org.pitland.ops.transfer;

/** What to do where a name is taken. Two folders of one name are merged, which is no clash. */
public enum OnClash {
    REFUSE,
    REPLACE,
    /** The newcomer gets a number: {@code a (2).txt}. */
    KEEP_BOTH,
    SKIP;

    /** The name with a number before its extension. */
    public static String numbered(String name, int number) {
        int dot = name.lastIndexOf('.');
        int end = dot > 0 ? dot : name.length();
        return name.substring(0, end) + " (" + number + ")" + name.substring(end);
    }
}
