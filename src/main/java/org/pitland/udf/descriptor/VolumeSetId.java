package org.pitland.udf.descriptor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;

/** A volume set identifier, split as udfinfo and blkid split it: up to 16 hexadecimal digits, then a name. */
public record VolumeSetId(String uuid, String name) {
    private static final int DIGITS = 16;
    private static final int SHORT_DIGITS = 8;

    /**
     * Splits an identifier. If it starts with fewer than 16 digits, the UUID is filled up with its bytes in
     * hexadecimal.
     */
    public static VolumeSetId of(String identifier) {
        byte[] text = identifier.getBytes(UTF_8);
        if (text.length < SHORT_DIGITS) {
            return new VolumeSetId("", "");
        }
        byte[] padded = Arrays.copyOf(text, DIGITS);
        int digits = 0;
        while (digits < DIGITS && HexFormat.isHexDigit(padded[digits])) {
            digits++;
        }
        int kept = digits / SHORT_DIGITS * SHORT_DIGITS;
        String uuid = identifier.substring(0, kept).toLowerCase(Locale.ROOT)
                + HexFormat.of().formatHex(padded, kept, kept + (DIGITS - kept) / 2);
        return new VolumeSetId(uuid, identifier.substring(kept));
    }
}
