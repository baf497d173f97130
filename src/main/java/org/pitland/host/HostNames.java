package org.pitland.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.pitland.text.NumberedName;
import org.pitland.text.Text;

/** Maps the names in an image to names that the host can store, and that cannot lead out of a folder. */
public record HostNames(boolean windows) {
    public static final HostNames HERE =
            new HostNames(FileSystems.getDefault().getSeparator().equals("\\"));

    private static final int MAX_BYTES = 255;
    private static final int MAX_EXTENSION = 8;
    private static final Pattern WINDOWS_DEVICE = Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");

    /** A name that the host can store. It is the name itself wherever that is possible. */
    public String map(String name) {
        if (!windows
                && !name.isEmpty()
                && name.length() <= MAX_BYTES
                && name.charAt(0) != '.'
                && name.indexOf('/') < 0
                && Text.isPlainAscii(name)) {
            return name;
        }
        StringBuilder safe = new StringBuilder(name.length());
        name.codePoints().forEach(c -> safe.appendCodePoint(isForbidden(c) ? '_' : c));
        String mapped = safe.toString();
        if (mapped.isEmpty() || mapped.equals(".") || mapped.equals("..")) {
            return "_" + mapped.replace('.', '_');
        }
        if (windows) {
            mapped = (WINDOWS_DEVICE.matcher(mapped).matches() ? "_" : "") + mapped.replaceFirst("[. ]$", "_");
        }
        return fitted(isEncodable(mapped) ? mapped : mapped.replaceAll("\\P{ASCII}", "_"));
    }

    private boolean isForbidden(int c) {
        return c == '/'
                || c == 0
                || Character.getType(c) == Character.SURROGATE
                || (windows && (c < ' ' || "\\:*?\"<>|".indexOf(c) >= 0));
    }

    private static boolean isEncodable(String name) {
        try {
            return Path.of(name).getNameCount() == 1;
        } catch (InvalidPathException inThisLocale) {
            return false;
        }
    }

    /** Shortens a long name, keeping its extension, and adds a hash so that it stays distinct. */
    private static String fitted(String name) {
        if (name.length() * 3 <= MAX_BYTES || name.getBytes(UTF_8).length <= MAX_BYTES) {
            return name;
        }
        int dot = name.lastIndexOf('.');
        String suffix = "~" + HexFormat.of().toHexDigits(name.hashCode())
                + (name.length() - dot <= MAX_EXTENSION ? name.substring(dot) : "");
        String stem = name;
        while ((stem + suffix).getBytes(UTF_8).length > MAX_BYTES) {
            stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
        }
        return stem + suffix;
    }

    /** As {@link #map}, but numbered if {@code given} has the result already. The result is then added there. */
    public String mapDistinct(String name, Set<String> given) {
        return mapToFree(name, mapped -> !given.add(windows ? mapped.toLowerCase(Locale.ROOT) : mapped));
    }

    /** As {@link #map}, but numbered until the result is not taken. */
    public String mapToFree(String name, Predicate<String> taken) {
        return map(NumberedName.firstFree(name, candidate -> taken.test(map(candidate))));
    }
}
