package org.pitland.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds the code page of old discs' names by the name that people know it by. */
public final class CodePages {
    /** Those that the window offers. */
    public static final List<String> COMMON = List.of(
            "Shift_JIS",
            "EUC-JP",
            "GBK",
            "Big5",
            "EUC-KR",
            "windows-1250",
            "windows-1251",
            "windows-1252",
            "IBM437",
            "IBM850",
            "IBM866",
            "KOI8-R",
            "UTF-8");

    /** Windows's code pages extend the standard ones, and are what the discs were made with. */
    private static final Map<String, String> EXTENDED =
            Map.of("Shift_JIS", "windows-31j", "EUC-KR", "x-windows-949", "Big5", "x-windows-950", "GB2312", "GBK");

    private static final String ASCII = "AZaz09._;";

    private CodePages() {}

    /** Takes any name that Java knows, and a bare number such as 932. */
    public static Charset parse(String text) {
        String name = text.strip();
        String number = name.replaceFirst("(?i)^(cp|windows|ms)?[-_ ]?(?=\\d+$)", "");
        Charset named = Stream.of("windows-" + number, "cp" + number, name)
                .filter(CodePages::isKnown)
                .map(Charset::forName)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "'" + text + "' is no known code page; try Shift_JIS, GBK, Big5, EUC-KR, cp1251 or cp437"));
        if (!new String(ASCII.getBytes(StandardCharsets.US_ASCII), named).equals(ASCII)) {
            throw new IllegalArgumentException("'" + text + "' does not extend ASCII, as the names of ISO 9660 must");
        }
        String extended = EXTENDED.getOrDefault(named.name(), named.name());
        return isKnown(extended) ? Charset.forName(extended) : named;
    }

    private static boolean isKnown(String name) {
        return name.matches("\\p{Alnum}[-\\w+.:]*") && Charset.isSupported(name);
    }
}
