package org.pitland.layout;

import java.util.function.Function;

/**
 * What the window needs to let a user type a new value for a field.
 *
 * @param text the present value, as it would be typed
 * @param encoder turns typed text into the field's new bytes, or throws an {@link IllegalArgumentException} that says
 *     what is expected
 */
public record FieldEditor(Kind kind, String text, Function<String, byte[]> encoder) {
    /** The kind of text that the user types. */
    public enum Kind {
        /** Decimal, or hexadecimal after {@code 0x}. */
        NUMBER,
        TEXT,
        /** As 2021-03-27T14:05:09Z. */
        TIME,
        /** Two hexadecimal digits for each byte. */
        BYTES
    }

    static <T> FieldEditor of(Codec<T> codec, Bytes field) {
        return new FieldEditor(codec.kind(), codec.typed(field), text -> {
            Bytes changed = field.copy();
            codec.write(changed, codec.parse(text, field.length()));
            return changed.array();
        });
    }
}
