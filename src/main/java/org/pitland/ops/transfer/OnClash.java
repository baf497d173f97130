package org.pitland.ops.transfer;

/** What to do where a name is taken. Two folders of one name are merged, which is no clash. */
public enum OnClash {
    REFUSE,
    REPLACE,
    /** Each file takes the blocks of the file that it replaces. A name that is not there yet is an error. */
    REPLACE_IN_PLACE,
    /** The newcomer gets a number: {@code a (2).txt}. */
    KEEP_BOTH,
    SKIP
}
