package org.pitland.layout;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.HexFormat;

/**
 * Converts between the bytes of a field and a value, and between the value and the text that a user types. Every method
 * is given exactly the field's bytes.
 */
public interface Codec<T> {
    T read(Bytes field);

    void write(Bytes field, T value);

    FieldEditor.Kind kind();

    /**
     * Parses typed text as a value for a field of {@code size} bytes.
     *
     * @throws IllegalArgumentException with a message for the user, if the text is no such value or does not fit
     */
    T parse(String text, int size);

    /** The field's value as a user would type it, so that {@link #parse} accepts it. */
    default String typed(Bytes field) {
        return String.valueOf(read(field));
    }

    /** The field's value for display only. */
    default String describe(Bytes field) {
        return typed(field);
    }

    /** Whether {@link #isWellFormed} can be false, so that a check needs to call it. */
    default boolean hasRules() {
        return false;
    }

    default boolean isWellFormed(Bytes field) {
        return true;
    }

    /** A codec for text. Typed text is accepted only if the field stores it without loss. */
    interface OfText extends Codec<String> {
        @Override
        default FieldEditor.Kind kind() {
            return FieldEditor.Kind.TEXT;
        }

        @Override
        default String parse(String text, int size) {
            Bytes trial = Bytes.zeroed(size);
            write(trial, text);
            if (!read(trial).equals(text)) {
                throw new IllegalArgumentException("this field's " + size + " bytes cannot hold that text");
            }
            return text;
        }
    }

    /** A codec for times, which are typed in ISO 8601 with a zone. */
    interface OfTime extends Codec<Instant> {
        @Override
        default FieldEditor.Kind kind() {
            return FieldEditor.Kind.TIME;
        }

        @Override
        default Instant parse(String text, int size) {
            try {
                return OffsetDateTime.parse(text.strip().replace(' ', 'T')).toInstant();
            } catch (DateTimeException e) {
                throw new IllegalArgumentException("give the time as 2021-03-27T14:05:09Z", e);
            }
        }
    }

    /** A codec for plain bytes, which are typed in hexadecimal. A shorter value is filled up with zeros. */
    interface OfBytes extends Codec<Bytes> {
        @Override
        default Bytes read(Bytes field) {
            return field;
        }

        @Override
        default void write(Bytes field, Bytes value) {
            field.clear();
            field.put(0, value);
        }

        @Override
        default FieldEditor.Kind kind() {
            return FieldEditor.Kind.BYTES;
        }

        @Override
        default Bytes parse(String text, int size) {
            String digits = text.replaceAll("\\s", "");
            boolean hexadecimal = digits.chars().allMatch(HexFormat::isHexDigit);
            if (!hexadecimal || digits.length() % 2 != 0 || digits.length() > 2L * size) {
                throw new IllegalArgumentException("give up to " + size + " bytes, as two hexadecimal digits each");
            }
            return Bytes.of(HexFormat.of().parseHex(digits));
        }

        @Override
        default String typed(Bytes field) {
            int length = field.length();
            while (length > 1 && field.byteAt(length - 1) == 0) {
                length--;
            }
            return HexFormat.ofDelimiter(" ").withUpperCase().formatHex(field.toArray(), 0, length);
        }

        @Override
        default String describe(Bytes field) {
            return field.isZero() ? "all zero" : "";
        }
    }

    /** Bytes without a declared meaning. */
    Codec<Bytes> OPAQUE = new OfBytes() {};

    /** Text with one byte for each character, padded with zeros. */
    Codec<String> LATIN_1 = padded(ISO_8859_1, '\0');

    /**
     * Text that is padded with a character, and cut off where it does not fit. Reading stops at the first zero
     * character.
     */
    static Codec<String> padded(Charset charset, char padding) {
        return new OfText() {
            @Override
            public String read(Bytes field) {
                int characterBytes = "a".getBytes(charset).length;
                int wholeCharacters = field.length() - field.length() % characterBytes;
                String text = field.slice(0, wholeCharacters).text(charset);
                text = text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
                return padding == ' ' ? text.stripTrailing() : text;
            }

            @Override
            public void write(Bytes field, String value) {
                String padded = value + String.valueOf(padding).repeat(field.length());
                field.put(0, Bytes.of(padded.getBytes(charset)).slice(0, field.length()));
            }
        };
    }
}
