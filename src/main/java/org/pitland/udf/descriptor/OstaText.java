package org.pitland.udf.descriptor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;

/** OSTA compressed Unicode (UDF 2.1.1): a compression ID, then Latin-1 or UTF-16BE. */
public final class OstaText {
    /** The longest encoded name, since a file identifier gives the length in one byte. */
    public static final int MAX_NAME_BYTES = 255;

    private static final int NARROW = 8;
    private static final int WIDE = 16;
    private static final int DELETED_WIDE = 255;

    /** A dstring: text in a field of fixed size, whose last byte gives the length (ECMA-167 1/7.2.12). */
    static final Codec<String> DSTRING = new Codec.OfText() {
        @Override
        public String read(Bytes field) {
            int room = Math.max(0, field.length() - 1);
            String text = decode(field.slice(0, Math.min(room, field.number(room, 1))));
            // Some writers count padding in the length.
            return text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
        }

        @Override
        public boolean hasRules() {
            return true;
        }

        @Override
        public boolean isWellFormed(Bytes field) {
            int length = field.byteAt(field.length() - 1);
            return length < field.length()
                    && field.slice(length, field.length() - 1L - length).isZero()
                    && (length == 0 || OstaText.isWellFormed(field.slice(0, length)));
        }

        /** Text that does not fit is cut at a character. */
        @Override
        public void write(Bytes field, String value) {
            Bytes encoded = encode(truncated(value, field.length()));
            Codec.OPAQUE.write(field, encoded);
            field.putNumber(field.length() - 1, 1, encoded.length());
        }
    };

    private OstaText() {}

    /** As much of a text as fits in a dstring of {@code fieldSize} bytes. */
    public static String truncated(String text, int fieldSize) {
        String rest = text.substring(0, Math.min(text.length(), fieldSize));
        while (encodedLength(rest) >= fieldSize) {
            rest = rest.substring(0, rest.offsetByCodePoints(rest.length(), -1));
        }
        return rest;
    }

    /** Decodes text. Unpaired surrogates are kept, so that distinct names stay distinct. */
    public static String decode(Bytes bytes) {
        long compression = bytes.number(0, 1);
        if (compression != WIDE && compression != DELETED_WIDE) {
            return bytes.from(1).text(ISO_8859_1);
        }
        char[] units = new char[(bytes.length() - 1) / 2];
        for (int i = 0; i < units.length; i++) {
            units[i] = (char) (bytes.byteAt(1 + 2 * i) << 8 | bytes.byteAt(2 + 2 * i));
        }
        return new String(units);
    }

    public static Bytes encode(String text) {
        byte[] bytes = new byte[encodedLength(text)];
        if (bytes.length == 1 + text.length()) {
            bytes[0] = NARROW;
            System.arraycopy(text.getBytes(ISO_8859_1), 0, bytes, 1, text.length());
        } else if (!text.isEmpty()) {
            bytes[0] = WIDE;
            for (int i = 0; i < text.length(); i++) {
                bytes[1 + 2 * i] = (byte) (text.charAt(i) >> 8);
                bytes[2 + 2 * i] = (byte) text.charAt(i);
            }
        }
        return Bytes.of(bytes);
    }

    public static int encodedLength(String text) {
        return text.isEmpty() ? 0 : 1 + text.length() * (isWide(text) ? 2 : 1);
    }

    /** Whether a text has a character outside Latin-1, and so needs two bytes for each character. */
    public static boolean isWide(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0xFF) {
                return true;
            }
        }
        return false;
    }

    public static boolean isWellFormed(Bytes text) {
        return text.number(0, 1) == NARROW || (text.number(0, 1) == WIDE && text.length() % 2 == 1);
    }
}
