package org.pitland.iso9660.descriptor;

import static java.nio.charset.StandardCharsets.UTF_16BE;

import org.pitland.layout.Bytes;

/** Joliet's names, which are in UTF-16BE. Java makes a new coder for each such name, so only names with surrogates are left to it. */
public final class JolietText {
    private JolietText() {}

    public static String decode(Bytes bytes) {
        char[] units = new char[bytes.length() / 2];
        boolean simple = bytes.length() % 2 == 0;
        byte[] array = bytes.array();
        for (int i = 0, at = bytes.start(); i < units.length; i++, at += 2) {
            units[i] = (char) (array[at] << 8 | (array[at + 1] & 0xFF));
            simple &= units[i] < Character.MIN_SURROGATE;
        }
        return simple ? new String(units) : bytes.text(UTF_16BE);
    }

    public static Bytes encode(String name) {
        byte[] bytes = new byte[2 * name.length()];
        for (int i = 0; i < name.length(); i++) {
            char unit = name.charAt(i);
            if (Character.isSurrogate(unit)) {
                return Bytes.of(name.getBytes(UTF_16BE));
            }
            bytes[2 * i] = (byte) (unit >> 8);
            bytes[2 * i + 1] = (byte) unit;
        }
        return Bytes.of(bytes);
    }
}
