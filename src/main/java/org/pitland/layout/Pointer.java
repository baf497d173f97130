package org.pitland.layout;

import java.util.OptionalLong;

/**
 * The block that a field points to.
 *
 * @param space what the block number counts from: a partition's number, {@link #IMAGE} or {@link #OWN}
 */
public record Pointer(int space, long block) {
    /** Blocks counted from the start of the image. */
    public static final int IMAGE = -1;

    /** Blocks of the partition that holds the pointer. */
    public static final int OWN = -2;

    /** Turns a pointer into a byte offset in the image, which is empty if the pointer leads nowhere. */
    @FunctionalInterface
    public interface Resolver {
        OptionalLong offsetOf(Pointer pointer);
    }
}
