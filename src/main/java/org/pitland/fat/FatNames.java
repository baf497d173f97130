package org.pitland.fat;

import java.nio.charset.Charset;
import java.nio.file.FileSystemException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.pitland.layout.Bytes;
import org.pitland.text.OptionException;
import org.pitland.volume.entry.EntryPath;

/** The rules for long names, short names and labels (FAT 6.1 and 7). */
final class FatNames {
    /** A volume does not record the code page of its short names. This is the first PC's. */
    static final Charset CODE_PAGE = Charset.forName("IBM437");

    private static final int LONGEST = 255;
    private static final int BASE = 8;
    private static final int EXTENSION = 3;
    private static final int LOWER_BASE = 0x08;
    private static final int LOWER_EXTENSION = 0x10;

    /** Stands for a first byte that would mark the entry as deleted. */
    private static final int ESCAPED_DELETED = 0x05;

    private static final String SHORT_CHARACTERS = "A-Z0-9$%'\\-_@~`!(){}^#&";
    private static final Pattern NOT_SHORT = Pattern.compile("[^" + SHORT_CHARACTERS + "]");
    private static final Pattern SHORT =
            Pattern.compile("[" + SHORT_CHARACTERS + "]{1,8}(\\.[" + SHORT_CHARACTERS + "]{1,3})?");
    private static final Pattern LABEL = Pattern.compile("(?! )[ a-z" + SHORT_CHARACTERS + "]{0,11}");
    private static final Pattern FORBIDDEN = Pattern.compile("[\\x00-\\x1F\"*:<>?\\\\|\\p{Cs}\\uFFFF]");

    private FatNames() {}

    static void check(EntryPath path) throws FileSystemException {
        path.checkStorable();
        String name = path.name();
        if (name.length() > LONGEST) {
            throw path.refusal("a name on FAT has at most " + LONGEST + " characters");
        }
        if (FORBIDDEN.matcher(name).find() || name.endsWith(".") || name.endsWith(" ")) {
            throw path.refusal(
                    "a name on FAT cannot hold \" * : < > ? \\ | or a control character, nor end in a dot or a space");
        }
    }

    static void checkLabel(String label) {
        OptionException.check(
                LABEL.matcher(label).matches(),
                "--label",
                "a FAT label has at most 11 of A to Z, digits, spaces, - and _");
    }

    /** What two names that FAT takes as one have in common. */
    static String keyOf(String name) {
        char[] key = name.toCharArray();
        for (int i = 0; i < key.length; i++) {
            key[i] = Character.toUpperCase(key[i]);
        }
        return new String(key);
    }

    /** The short name of an entry, as it is shown. */
    static String shortNameOf(Bytes entry) {
        Bytes stored = DirectoryEntry.NAME.in(entry).copy();
        if (stored.byteAt(0) == ESCAPED_DELETED) {
            stored.putNumber(0, 1, DirectoryEntry.DELETED);
        }
        long lower = DirectoryEntry.CASE.get(entry);
        String base = shown(stored.slice(0, BASE), (lower & LOWER_BASE) != 0);
        String extension = shown(stored.from(BASE), (lower & LOWER_EXTENSION) != 0);
        return extension.isEmpty() ? base : base + "." + extension;
    }

    private static String shown(Bytes part, boolean lower) {
        String text = BootSector.TEXT.read(part);
        return lower ? text.toLowerCase(Locale.ROOT) : text;
    }

    /** Gives an entry the short name that stands for a name, and that is not taken yet. */
    static void setShortName(Bytes entry, String name, Predicate<String> taken) {
        String upper = keyOf(name).replaceFirst("^[. ]+", "").replace(" ", "");
        int dot = upper.lastIndexOf('.');
        String base = shortened(dot < 0 ? upper : upper.substring(0, dot), BASE);
        String extension = dot < 0 ? "" : shortened(upper.substring(dot + 1), EXTENSION);
        String suffix = extension.isEmpty() ? "" : "." + extension;
        String chosen = base;
        boolean lossy = !SHORT.matcher(keyOf(name)).matches();
        for (int number = 1; lossy || taken.test(chosen + suffix); number++) {
            // As on Windows, a hash of the name keeps the search short among many names that start alike.
            String stem = number < 5
                    ? base
                    : shortened(base, 2) + HexFormat.of().withUpperCase().toHexDigits((short) name.hashCode());
            String tail = "~" + (number < 5 ? number : number - 4);
            chosen = shortened(stem, BASE - tail.length()) + tail;
            lossy = false;
        }
        DirectoryEntry.NAME.set(entry, chosen + " ".repeat(BASE - chosen.length()) + extension);
        DirectoryEntry.CASE.set(entry, 0);
    }

    private static String shortened(String text, int length) {
        String plain = NOT_SHORT.matcher(text.replace(".", "")).replaceAll("_");
        return plain.substring(0, Math.min(length, plain.length()));
    }
}
