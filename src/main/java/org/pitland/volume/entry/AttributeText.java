package org.pitland.volume.entry;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads attributes as people type them. A failure's message says what is expected. */
public final class AttributeText {
    private static final Pattern CLAUSE = Pattern.compile("([ugoa]*)([-+=])([rwxst]*)");
    private static final Pattern TIME = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[Tt"
            + " ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?))?\\s*(Z|z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?");
    private static final Pattern COMPACT_TIME =
            Pattern.compile("((?:19|20|21)\\d\\d)(\\d\\d)(\\d\\d)(?:[Tt_ -]?(\\d\\d)(\\d\\d)\\.?(\\d\\d)?([Zz])?)?");
    private static final Map<Character, Integer> BITS = Map.of(
            'u', 04700, 'g', 02070, 'o', 01007, 'a', 07777, 'r', 0444, 'w', 0222, 'x', 0111, 's', 06000, 't', 01000);

    private AttributeText() {}

    /** An octal mode, or changes to {@code current} as chmod(1) takes them, such as {@code u+x,go-w}. */
    public static int mode(String text, int current) {
        if (text.strip().matches("0*[0-7]{1,4}")) {
            return Integer.parseInt(text.strip(), 8);
        }
        int mode = current;
        for (String part : text.strip().split(",", -1)) {
            Matcher clause = CLAUSE.matcher(part);
            if (!clause.matches()) {
                throw new IllegalArgumentException("'" + text + "' is not a mode; give it in octal, as 644, or as u+x");
            }
            int who = clause.group(1).isEmpty() ? 07777 : bitsOf(clause.group(1));
            int bits = who & bitsOf(clause.group(3));
            mode = switch (clause.group(2)) {
                case "+" -> mode | bits;
                case "-" -> mode & ~bits;
                default -> (mode & ~who) | bits;
            };
        }
        return mode;
    }

    private static int bitsOf(String letters) {
        return letters.chars()
                .map(letter -> BITS.getOrDefault((char) letter, 0))
                .reduce(0, (a, b) -> a | b);
    }

    /** A user's or group's number; -1 for none. */
    public static long id(String text) {
        if (!text.strip().matches("-1|\\d{1,10}") || Long.parseLong(text.strip()) > Attributes.NO_ID) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an ID; give a number up to " + Attributes.NO_ID + ", or -1 for none");
        }
        return Long.parseLong(text.strip()) & Attributes.NO_ID;
    }

    /** A date with an optional time and zone, seconds since 1970 with or without {@code @}, or {@code now}. */
    public static Instant time(String given, Instant now, ZoneId zone) {
        String text = withSeparators(given.strip());
        Matcher time = TIME.matcher(text);
        String expected = "'" + given
                + "' is not a time; give it as 2021-03-27 14:05:09, with a zone if you like, or as @SECONDS";
        if (text.equalsIgnoreCase("now")) {
            return now;
        }
        if (text.matches("@?-?\\d{1,11}")) {
            return Instant.ofEpochSecond(Long.parseLong(text.replace("@", "")));
        }
        if (!time.matches()) {
            throw new IllegalArgumentException(expected);
        }
        try {
            LocalDateTime local =
                    LocalDateTime.parse(time.group(1) + "T" + (time.group(2) == null ? "00:00" : time.group(2)));
            return local.atZone(
                            time.group(3) == null
                                    ? zone
                                    : ZoneId.of(time.group(3).toUpperCase(Locale.ROOT)))
                    .toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(expected, e);
        }
    }

    /** Turns 20210327 or 20210327T140509 into the usual form. As seconds, such a number would be a day in 1970. */
    private static String withSeparators(String text) {
        Matcher compact = COMPACT_TIME.matcher(text);
        if (!compact.matches()) {
            return text;
        }
        return compact.replaceFirst(
                compact.group(4) == null
                        ? "$1-$2-$3"
                        : compact.group(6) == null ? "$1-$2-$3 $4:$5$7" : "$1-$2-$3 $4:$5:$6$7");
    }
}
