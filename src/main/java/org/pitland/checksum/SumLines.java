package org.pitland.checksum;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A list of sums as sha256sum, its BSD form or OpenSSL writes it. Blank lines, comments and a PGP signature are skipped.
 *
 * @param malformed the numbers of the lines that are none of these
 */
public record SumLines(List<Line> lines, List<Integer> malformed) {
    private static final Pattern GNU =
            Pattern.compile("(?s)(\\\\?)(?<sum>\\p{XDigit}+)(?: [ *]|[ \\t]\\*?)(?<name>.+)");
    private static final Pattern BSD =
            Pattern.compile("(?si)(\\\\?)(?:MD5|SHA2?-?(?:1|256|512)) ?\\((?<name>.+)\\) ?= ?(?<sum>\\p{XDigit}+)\\s*");
    private static final Pattern ESCAPE = Pattern.compile("\\\\([\\\\nr])");
    private static final Pattern SUM = Pattern.compile("\\b\\p{XDigit}{32,128}\\b");

    /** {@code sum} is in lower case, and {@code name} is as the list has it. */
    public record Line(Algorithm algorithm, String sum, String name) {}

    public static SumLines parse(String text) {
        SumLines list = new SumLines(new ArrayList<>(), new ArrayList<>());
        int number = 0;
        boolean inArmour = false;
        for (String line : text.lines().map(String::stripLeading).toList()) {
            number++;
            if (inArmour || line.startsWith("-----BEGIN PGP")) {
                // The header ends with a blank line, and the signature with the file.
                inArmour = !line.isEmpty() || !list.lines.isEmpty();
            } else if (!line.isEmpty() && !line.startsWith("#") && !line.startsWith(";")) {
                Optional<Line> parsed = parseLine(line);
                if (parsed.isPresent()) {
                    list.lines.add(parsed.get());
                } else {
                    list.malformed.add(number);
                }
            }
        }
        return list;
    }

    private static Optional<Line> parseLine(String line) {
        Matcher parts = GNU.matcher(line);
        if (!parts.matches() && !parts.usePattern(BSD).matches()) {
            return Optional.empty();
        }
        String sum = parts.group("sum").toLowerCase(Locale.ROOT);
        String name = parts.group(1).isEmpty()
                ? parts.group("name")
                : ESCAPE.matcher(parts.group("name")).replaceAll(escape -> switch (escape.group(1)) {
                    case "n" -> "\n";
                    case "r" -> "\r";
                    default -> "\\\\";
                });
        return Algorithm.ofSum(sum).map(algorithm -> new Line(algorithm, sum, name));
    }

    /** A name between two texts, as sha256sum prints it. If the name needs escapes, the line starts with a backslash. */
    public static String format(String before, String name, String after) {
        String escaped = name.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
        return (escaped.equals(name) ? "" : "\\") + before + escaped + after;
    }

    /** The sums in pasted text, in lower case. It may be a sum alone, one in groups, or lines of a list. */
    public static List<String> sumsIn(String pasted) {
        String joined = pasted.replaceAll("[\\s:-]", "");
        boolean alone =
                joined.matches("\\p{XDigit}+") && Algorithm.ofSum(joined).isPresent();
        return SUM.matcher(alone ? joined : pasted)
                .results()
                .map(found -> found.group().toLowerCase(Locale.ROOT))
                .filter(sum -> Algorithm.ofSum(sum).isPresent())
                .toList();
    }
}
