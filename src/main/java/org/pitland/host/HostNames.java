package org.pitland.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.pitland.text.NumberedName;

/**
 * Maps the names in an image to names that one host folder can store, and that cannot lead out of it. The folder is asked
 * only about names that some system refuses, and only once for each kind of character.
 */
public final class HostNames {
    private static final int MAX_BYTES = 255;
    private static final int MAX_EXTENSION = 8;

    /** These are never tried, since opening one would open the device. */
    private static final Pattern WINDOWS_DEVICE =
            Pattern.compile("(?is)(con|prn|aux|nul|conin\\$|conout\\$|(com|lpt)[\\d¹²³]) *(\\..*)?");

    private final FolderProbe probe;
    private final boolean hasDeviceNames;
    private final Map<Object, Boolean> stored = new HashMap<>();

    public HostNames(Path folder) {
        probe = new FolderProbe(folder);
        hasDeviceNames = folder.getFileSystem().getSeparator().equals("\\");
    }

    /** Whether the folder can have symbolic links. Windows allows them only with a privilege, and FAT not at all. */
    public boolean allowsSymbolicLinks() {
        return stored.computeIfAbsent("links", any -> probe.makesSymbolicLinks());
    }

    /** Whether the folder takes two different names for the same file. */
    public boolean confuses(String one, String other) {
        return probe.confuses(one, other);
    }

    /** A name that the folder can store. It is the name itself wherever that is possible. */
    public String map(String name) {
        if (isSafeEverywhere(name)) {
            return name;
        }
        StringBuilder safe = new StringBuilder(name.length());
        name.codePoints().forEach(c -> safe.appendCodePoint(stores(c) ? c : '_'));
        String mapped = safe.toString();
        if (mapped.isEmpty() || mapped.equals(".") || mapped.equals("..")) {
            return "_" + mapped.replace('.', '_');
        }
        String end = mapped.substring(mapped.length() - 1);
        if ((end.equals(".") || end.equals(" ")) && !stored.computeIfAbsent(end, any -> probe.stores("a" + end))) {
            mapped = mapped.substring(0, mapped.length() - 1) + "_";
        }
        mapped = hasDeviceNames && WINDOWS_DEVICE.matcher(mapped).matches() ? "_" + mapped : mapped;
        return mapped.getBytes(UTF_8).length <= MAX_BYTES || probe.stores(mapped) ? mapped : shortened(mapped);
    }

    private boolean isSafeEverywhere(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (!isSafeEverywhere(name.charAt(i))) {
                return false;
            }
        }
        return !name.isEmpty()
                && name.length() <= MAX_BYTES
                && !name.endsWith(".")
                && !name.endsWith(" ")
                && !(hasDeviceNames && WINDOWS_DEVICE.matcher(name).matches());
    }

    private static boolean isSafeEverywhere(int c) {
        return switch (c) {
            case '/', '\\', ':', '*', '?', '"', '<', '>', '|' -> false;
            default -> c >= ' ' && c <= '~';
        };
    }

    /** Where the host's character set is not Unicode, it has a script or lacks it, so one character stands for its block. */
    private boolean stores(int c) {
        if (c == '/' || c == 0 || Character.getType(c) == Character.SURROGATE) {
            return false;
        }
        // On Windows these two would lead to another folder, or to a stream of the file.
        if (hasDeviceNames && (c == '\\' || c == ':')) {
            return false;
        }
        Object kind = c < 0x80 ? Integer.valueOf(c) : String.valueOf(Character.UnicodeBlock.of(c));
        return isSafeEverywhere(c)
                || stored.computeIfAbsent(kind, any -> probe.stores("a" + Character.toString(c) + "a"));
    }

    /** Shortens a long name, keeping its extension, and adds a hash so that it stays distinct. */
    private static String shortened(String name) {
        int dot = name.lastIndexOf('.');
        String suffix = "~" + HexFormat.of().toHexDigits(name.hashCode())
                + (name.length() - dot <= MAX_EXTENSION ? name.substring(dot) : "");
        String stem = name;
        while ((stem + suffix).getBytes(UTF_8).length > MAX_BYTES) {
            stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
        }
        return stem + suffix;
    }

    /** As {@link #map}, but numbered until the result is not taken. */
    public String mapToFree(String name, Predicate<String> taken) {
        return map(NumberedName.firstFree(name, candidate -> taken.test(map(candidate))));
    }
}
