package org.pitland.layout;

import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * One field of one structure, as a row to be shown. The fields within a group follow the group's row, one level deeper.
 *
 * @param offset from the start of the structure
 * @param raw the number, or the first bytes in hexadecimal
 * @param meaning the value in words; empty where the raw value says it all
 * @param target the offset in the image that the field points to
 */
public record FieldValue(
        String name,
        int depth,
        int offset,
        int length,
        String raw,
        String meaning,
        String clause,
        Validity validity,
        OptionalLong target,
        Supplier<FieldEditor> editor) {

    /** Whether a checksum or CRC holds. */
    public enum Validity {
        UNCHECKED,
        VALID,
        INVALID
    }

    /** The same row for a volume that starts {@code distance} bytes into the image. */
    public FieldValue withTargetMoved(long distance) {
        OptionalLong moved = target.isPresent() ? OptionalLong.of(target.getAsLong() + distance) : target;
        return new FieldValue(name, depth, offset, length, raw, meaning, clause, validity, moved, editor);
    }
}
