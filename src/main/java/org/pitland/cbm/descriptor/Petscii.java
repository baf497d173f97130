package org.pitland.cbm.descriptor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;

/**
 * Converts between raw names and text that every host can store, without loss in either direction. A <em>raw name</em>
 * is a string with one character for each byte of a name on the disk, without its padding.
 *
 * <p>Unshifted letters become lower case and shifted letters upper case, as in the computer's second character set. Any
 * other byte that is not plain ASCII, or that a host forbids, becomes {@code %} and two hexadecimal digits.
 */
public enum Petscii {
    COMMODORE,
    /** GEOS stores ASCII in the same fields. */
    GEOS;

    public static final int NAME_LENGTH = 16;

    /** The shifted space. */
    public static final char PADDING = 0xA0;

    private static final String FORBIDDEN = "/\\:*?\"<>|~";
    private static final int SHIFT = 0x80;

    /** The codec of a padded name field. Its value is the raw name, and a user types the host's form. */
    static final Codec<String> FIELD = new Codec.OfText() {
        @Override
        public String read(Bytes field) {
            int length = field.length();
            while (length > 0 && field.byteAt(length - 1) == PADDING) {
                length--;
            }
            return field.slice(0, length).text(ISO_8859_1);
        }

        @Override
        public void write(Bytes field, String raw) {
            String padded = raw + String.valueOf(PADDING).repeat(field.length() - raw.length());
            field.put(0, Bytes.of(padded.getBytes(ISO_8859_1)));
        }

        @Override
        public String parse(String text, int size) {
            return COMMODORE.toRaw(text, size);
        }

        @Override
        public String typed(Bytes field) {
            return COMMODORE.toHost(read(field));
        }

        @Override
        public String describe(Bytes field) {
            return display(read(field));
        }
    };

    public String toHost(String raw) {
        // Built from the end, because whether a % must be escaped depends on the text that follows it.
        String text = "";
        for (int i = raw.length() - 1; i >= 0; i--) {
            char c = hostCharacter(raw.charAt(i));
            boolean plain = c != 0 && FORBIDDEN.indexOf(c) < 0 && !isEscape(c + text, 0);
            text = (plain ? String.valueOf(c) : escape(raw.charAt(i))) + text;
        }
        return text;
    }

    public static String escape(char raw) {
        return "%" + HexFormat.of().withUpperCase().toHexDigits((byte) raw);
    }

    /** The host's character for a raw one, or zero if there is none. */
    private char hostCharacter(char raw) {
        if (this == GEOS) {
            return raw >= ' ' && raw <= '~' ? raw : 0;
        }
        if (raw >= 'A' + SHIFT && raw <= 'Z' + SHIFT) {
            return (char) (raw - SHIFT);
        }
        return raw >= ' ' && raw <= '_' ? Character.toLowerCase(raw) : 0;
    }

    private static boolean isEscape(String text, int at) {
        return text.charAt(at) == '%'
                && at + 2 < text.length()
                && HexFormat.isHexDigit(text.charAt(at + 1))
                && HexFormat.isHexDigit(text.charAt(at + 2));
    }

    /**
     * Converts text to a raw name of at most {@code limit} bytes, or says why not in an {@link
     * IllegalArgumentException}.
     */
    public String toRaw(String text, int limit) {
        StringBuilder raw = new StringBuilder();
        for (int at = 0; at < text.length(); at += isEscape(text, at) ? 3 : 1) {
            raw.append(isEscape(text, at) ? (char) HexFormat.fromHexDigits(text, at + 1, at + 3) : rawOf(text, at));
        }
        if (raw.length() > limit) {
            throw new IllegalArgumentException(
                    "it is too long: a Commodore disk allows " + limit + " characters here, not " + raw.length());
        }
        return FIELD.read(Bytes.of(raw.toString().getBytes(ISO_8859_1)));
    }

    private char rawOf(String text, int at) {
        char c = text.charAt(at);
        char swapped = c >= 'A' && c <= 'Z' ? (char) (c + SHIFT) : Character.toUpperCase(c);
        char raw = this == GEOS || c > 'z' ? c : swapped;
        if (c == 0 || hostCharacter(raw) != c) {
            throw new IllegalArgumentException("a Commodore disk has no character '"
                    + Character.toString(text.codePointAt(at)) + "'; give a byte's code as %XX");
        }
        return raw;
    }

    /**
     * As {@link #toRaw}, except that text which is all in capitals gives unshifted letters, which the drive shows as
     * capitals.
     */
    public static String fromCapitals(String text, int limit) {
        boolean capitals = text.equals(text.toUpperCase(Locale.ROOT));
        return COMMODORE.toRaw(capitals ? lowerCase(text) : text, limit);
    }

    /** Changes only ASCII letters, so that an error message names any other character as it was typed. */
    private static String lowerCase(String text) {
        return Pattern.compile("[A-Z]")
                .matcher(text)
                .replaceAll(letter -> letter.group().toLowerCase(Locale.ROOT));
    }

    /** A raw name for display only. It is in capitals, as the drive shows it, unless it has shifted letters. */
    public static String display(String raw) {
        Petscii set = raw.chars().anyMatch(c -> c >= 'A' + SHIFT && c <= 'Z' + SHIFT) ? COMMODORE : GEOS;
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < raw.length(); i++) {
            char c = raw.charAt(i) == PADDING ? ' ' : set.hostCharacter(raw.charAt(i));
            text.append(c == 0 ? escape(raw.charAt(i)) : String.valueOf(c));
        }
        return text.toString();
    }
}
