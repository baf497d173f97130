package org.pitland.iso9660.read;

import java.util.Locale;
import java.util.regex.Pattern;

/** Compares the names that mastering tools have shortened with the full names. */
public final class ShortNames {
    private static final Pattern NOT_COMPARED = Pattern.compile("[^A-Z0-9]");

    /** No tool cuts a name to fewer characters than MS-DOS has. */
    private static final int SHORTEST_CUT = 8;

    private ShortNames() {}

    /** A name's ASCII letters, in capitals, and its digits: the characters that every mastering tool keeps. */
    public static String lettersAndDigits(String name) {
        return NOT_COMPARED.matcher(name.toUpperCase(Locale.ROOT)).replaceAll("");
    }

    /** Whether a mastering tool may have made the short name from the long one, by cutting and numbering it. */
    public static boolean mayBeShortFor(String shortName, String longName) {
        String stem = shortName.contains(".") ? shortName.substring(0, shortName.lastIndexOf('.')) : shortName;
        return lettersAndDigits(longName).startsWith(lettersAndDigits(stem).replaceFirst("\\d+$", ""));
    }

    /** Whether a name is what another becomes when it is cut, put in capitals, or has characters replaced by underscores. */
    public static boolean mayReplace(String name, String other) {
        boolean fits = !name.equals(other)
                && (other.length() == name.length()
                        || (other.length() > name.length() && name.length() >= SHORTEST_CUT));
        for (int i = 0; fits && i < name.length(); i++) {
            fits = name.charAt(i) == '_' || name.regionMatches(true, i, other, i, 1);
        }
        return fits;
    }
}
