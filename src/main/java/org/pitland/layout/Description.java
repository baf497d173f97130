package org.pitland.layout;

import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.FieldValue.Validity;

/**
 * Collects the rows that describe one structure, in the order of its fields.
 *
 * @param origin where the structure starts in its array, since a row's offset counts from there
 * @param depth how deeply the rows that are added through this object are nested
 */
record Description(int origin, Pointer.Resolver resolver, List<FieldValue> rows, int depth) {
    private static final int RAW_BYTES = 16;
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

    /** Adds to the same rows, one level deeper. */
    Description nested() {
        return new Description(origin, resolver, rows, depth + 1);
    }

    /** Adds a row whose raw value is the field's first bytes in hexadecimal. */
    void addBytes(String name, String clause, Bytes field, Codec<?> codec, String meaning, @Nullable Pointer pointer) {
        String raw = HEX.formatHex(field.slice(0, RAW_BYTES).toArray()) + (field.length() > RAW_BYTES ? " …" : "");
        add(name, clause, field, raw, meaning, Validity.UNCHECKED, pointer, () -> FieldEditor.of(codec, field));
    }

    /** Adds a row, unless the field lies wholly past the end of the structure's bytes. */
    void add(
            String name,
            String clause,
            Bytes field,
            String raw,
            String meaning,
            Validity validity,
            @Nullable Pointer pointer,
            Supplier<FieldEditor> editor) {
        if (field.length() > 0) {
            OptionalLong target = pointer == null ? OptionalLong.empty() : resolver.offsetOf(pointer);
            int offset = field.start() - origin;
            rows.add(new FieldValue(
                    name, depth, offset, field.length(), raw, meaning, clause, validity, target, editor));
        }
    }
}
