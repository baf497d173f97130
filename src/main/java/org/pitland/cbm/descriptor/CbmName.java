package org.pitland.cbm.descriptor;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A name on the host, in its parts: {@code stem~copy.extension}.
 *
 * @param copy 1, or higher for an entry whose name an earlier one in the directory has too
 * @param extension in lower case; empty if the name has none that stands for a type
 * @param number after {@code rel} the record length, after {@code cbm} the blocks; 0 if there is none
 * @param exact whether the extension was given as it is listed; otherwise a name in capitals means unshifted letters
 */
public record CbmName(String stem, int copy, String extension, int number, boolean exact) {
    public static final String CVT = "cvt";

    private static final Pattern PARTS = Pattern.compile(
            "(.*?)(?:~([1-9]\\d{0,5}))?(?:\\.(del|seq|prg|usr|cvt|rel\\d{0,3}|cbm\\d{0,4}))?",
            Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

    public static CbmName parse(String name) {
        Matcher parts = PARTS.matcher(name);
        if (!parts.matches()) {
            throw new IllegalStateException("the pattern matches any text");
        }
        String given = Objects.requireNonNullElse(parts.group(3), "");
        String lower = given.toLowerCase(Locale.ROOT);
        return new CbmName(
                parts.group(1),
                parts.group(2) == null ? 1 : Integer.parseInt(parts.group(2)),
                lower.replaceAll("\\d", ""),
                Integer.parseInt("0" + lower.replaceAll("\\D", "")),
                !given.isEmpty() && given.equals(lower));
    }

    /** A folder has no type, so its dots are its own. Only {@code .cbm} with a number means something: its size. */
    public static CbmName parseFolder(String name) {
        CbmName parts = parse(name);
        return parts.extension.isEmpty() || parts.isSizedFolder() ? parts : new CbmName(name, 1, "", 0, true);
    }

    public static CbmName ofFile(String raw, String extension, int number) {
        Petscii set = extension.equals(CVT) ? Petscii.GEOS : Petscii.COMMODORE;
        return new CbmName(set.toHost(raw), 1, extension, number, true);
    }

    /** A folder has no extension, so its name must not look as if it had, nor end as some hosts forbid. */
    public static CbmName ofFolder(String raw) {
        String text = raw.isEmpty() ? Petscii.escape(Petscii.PADDING) : Petscii.COMMODORE.toHost(raw);
        int at = text.endsWith(" ") || text.endsWith(".")
                ? text.length() - 1
                : parse(text).extension.isEmpty() ? -1 : text.lastIndexOf('.');
        String stem = at < 0 ? text : text.substring(0, at) + Petscii.escape(text.charAt(at)) + text.substring(at + 1);
        return new CbmName(stem, 1, "", 0, true);
    }

    /** With another name's extension, if it has none of its own. */
    public CbmName orTypeOf(CbmName other) {
        return extension.isEmpty() ? new CbmName(stem, copy, other.extension, other.number, exact) : this;
    }

    public CbmName withCopy(int other) {
        return new CbmName(stem, other, extension, number, exact);
    }

    /** The name in a file's entry. One that cannot be stored is an {@link IllegalArgumentException}. */
    public String rawOfFile() {
        if (extension.equals(CVT)) {
            return Petscii.GEOS.toRaw(stem, Petscii.NAME_LENGTH);
        }
        return exact ? rawOfFolder() : Petscii.fromCapitals(stem, Petscii.NAME_LENGTH);
    }

    public String rawOfFolder() {
        return Petscii.COMMODORE.toRaw(stem, Petscii.NAME_LENGTH);
    }

    /** The type that the extension stands for, if it stands for one. */
    public Optional<DosType> type() {
        return Stream.of(DosType.values())
                .filter(type -> type.extension().equals(extension))
                .findFirst();
    }

    /** The raw names that this may be meant as, the likeliest first. */
    public List<String> possibleRawNames() {
        List<Supplier<String>> ways = extension.isEmpty()
                ? List.of(this::rawOfFolder, this::rawOfFile, () -> Petscii.GEOS.toRaw(stem, Petscii.NAME_LENGTH))
                : List.of(this::rawOfFile);
        List<String> readings = new ArrayList<>();
        for (Supplier<String> way : ways) {
            try {
                readings.add(way.get());
            } catch (IllegalArgumentException notStorable) {
                // No entry can have it, then.
            }
        }
        return readings;
    }

    /** Whether this, as typed, may mean a listed name with the same stem. What it leaves out matches anything. */
    public boolean matches(CbmName listed) {
        return copy == listed.copy
                && (extension.isEmpty()
                        || extension.equals(listed.extension)
                        || (isSizedFolder() && listed.extension.isEmpty()))
                && (number == 0 || number == listed.number || isSizedFolder());
    }

    /** Whether it asks for a 1581's subdirectory of some size. */
    private boolean isSizedFolder() {
        return extension.equals(DosType.CBM.extension()) && number > 0;
    }

    @Override
    public String toString() {
        return stem
                + (copy > 1 ? "~" + copy : "")
                + (extension.isEmpty() ? "" : "." + extension)
                + (number > 0 ? number : "");
    }
}
