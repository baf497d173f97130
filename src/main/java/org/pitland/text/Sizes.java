package org.pitland.text;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes as people type and read them. */
public final class Sizes {
    private static final String UNITS = "KMGTPE";
    private static final Pattern SIZE = Pattern.compile("(\\d+(?:\\.\\d+)?)\\s*(?:([kmgt])i?)?b?");
    private static final long SECTOR = 2048;

    /** Each medium's sectors: an 80-minute CD, the smaller of the DVD kinds, and Blu-ray without spare areas. */
    private static final Map<String, Long> MEDIA = Map.of(
            "cd", 360_000L,
            "dvd", 2_295_104L,
            "dvd-dl", 4_171_712L,
            "bd", 12_219_392L,
            "bd-dl", 24_438_784L,
            "bd-xl", 48_878_592L);

    /** The sizes that are printed on discs. They count in powers of 1000 and are rounded, so they stand for the disc's sectors. */
    private static final Map<String, Long> PRINTED = Map.of(
            "4.7gb",
            2_295_104L,
            "8.5gb",
            4_171_712L,
            "25gb",
            12_219_392L,
            "50gb",
            24_438_784L,
            "100gb",
            48_878_592L,
            "128gb",
            62_500_864L);

    private Sizes() {}

    /** Reads bytes, a number with K, M, G or T (powers of 1024), or a disc such as {@code dvd} or {@code 4.7GB}. */
    public static long parse(String text) {
        String size = text.strip().toLowerCase(Locale.ROOT);
        Long sectors = MEDIA.containsKey(size)
                ? MEDIA.get(size)
                : PRINTED.get(size.replace(" ", "").replace(',', '.'));
        if (sectors != null) {
            return sectors * SECTOR;
        }
        Matcher matcher = SIZE.matcher(size);
        if (matcher.matches()) {
            String unit = matcher.group(2);
            int power = unit == null ? 0 : UNITS.indexOf(unit.toUpperCase(Locale.ROOT)) + 1;
            BigDecimal bytes = new BigDecimal(matcher.group(1)).multiply(BigDecimal.valueOf(1L << (10 * power)));
            if (bytes.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) <= 0) {
                return bytes.longValue();
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not a size; give bytes, a number with K, M, G or T,"
                + " or one of cd, dvd, dvd-dl, bd, bd-dl, bd-xl");
    }

    /** Such as {@code 512 B} or {@code 1.5 MiB}. */
    public static String rounded(long bytes) {
        if (bytes < 1024) {
            return bytes + " B";
        }
        int power = (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes)) / 10;
        return String.format(Locale.ROOT, "%.1f %ciB", bytes / (double) (1L << (10 * power)), UNITS.charAt(power - 1));
    }

    /** Such as {@code 1.5 MiB (1572864 bytes)}. */
    public static String exact(long bytes) {
        return bytes < 1024 ? bytes + " bytes" : rounded(bytes) + " (" + bytes + " bytes)";
    }
}
