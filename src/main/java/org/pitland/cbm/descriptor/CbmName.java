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
 * The name under which a Commodore file is listed and typed, in its parts: {@code stem~copy.extension}. The extension
 * stands for the file's type, which a directory entry stores apart from the name. A raw name is the bytes
 * that the entry stores.
 *
 * @param copy 1, or a higher number if earlier entries in the directory have the same raw name
 * @param extension in lower case; empty if the name has no extension that stands for a type
 * @param number the record length after {@code rel}, or the number of blocks after {@code cbm}; 0 if there is none
 * @param lowerCaseExtension whether the extension was in lower case, as listings give it. If it was not, a stem that is all in
 *     capitals means unshifted letters, as the drive shows them.
 */
public record CbmName(String stem, int copy, String extension, int number, boolean lowerCaseExtension) {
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

    /**
     * Parses a folder's name. A folder has no type, so an extension is just a part of the stem. The exception is {@code
     * .cbm} with a number, which gives the size of a 1581's subdirectory.
     */
    public static CbmName parseFolder(String name) {
        CbmName parts = parse(name);
        return parts.extension.isEmpty() || parts.isSizedFolder() ? parts : new CbmName(name, 1, "", 0, true);
    }

    public static CbmName ofFile(String raw, String extension, int number) {
        Petscii charset = extension.equals(CVT) ? Petscii.GEOS : Petscii.COMMODORE;
        return new CbmName(charset.toHost(raw), 1, extension, number, true);
    }

    /**
     * The listed name of a folder. One character is escaped if the name would otherwise seem to have an extension, or
     * would end in a space or a dot, which some hosts forbid.
     */
    public static CbmName ofFolder(String raw) {
        String text = raw.isEmpty() ? Petscii.escape(Petscii.PADDING) : Petscii.COMMODORE.toHost(raw);
        int typeDot = parse(text).extension.isEmpty() ? -1 : text.lastIndexOf('.');
        int at = text.endsWith(" ") || text.endsWith(".") ? text.length() - 1 : typeDot;
        String stem = at < 0 ? text : text.substring(0, at) + Petscii.escape(text.charAt(at)) + text.substring(at + 1);
        return new CbmName(stem, 1, "", 0, true);
    }

    /** This name, with the extension of {@code other} if it has none of its own. */
    public CbmName orTypeOf(CbmName other) {
        return extension.isEmpty() ? new CbmName(stem, copy, other.extension, other.number, lowerCaseExtension) : this;
    }

    public CbmName withCopy(int other) {
        return new CbmName(stem, other, extension, number, lowerCaseExtension);
    }

    /** The raw name to store in a file's entry. Throws an {@link IllegalArgumentException} if it cannot be stored. */
    public String rawOfFile() {
        if (extension.equals(CVT)) {
            return Petscii.GEOS.toRaw(stem, Petscii.NAME_LENGTH);
        }
        return lowerCaseExtension
                ? Petscii.COMMODORE.toRaw(stem, Petscii.NAME_LENGTH)
                : Petscii.fromCapitals(stem, Petscii.NAME_LENGTH);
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

    /** The raw names that a user may mean by this name, the likeliest first. */
    public List<String> possibleRawNames() {
        List<Supplier<String>> encodings = extension.isEmpty()
                ? List.of(this::rawOfFolder, this::rawOfFile, () -> Petscii.GEOS.toRaw(stem, Petscii.NAME_LENGTH))
                : List.of(this::rawOfFile);
        List<String> rawNames = new ArrayList<>();
        for (Supplier<String> encoding : encodings) {
            try {
                rawNames.add(encoding.get());
            } catch (IllegalArgumentException notStorable) {
                // No entry can have a name that cannot be stored.
            }
        }
        return rawNames;
    }

    /** Whether this typed name may mean a listed name with the same stem. A missing extension or number matches any. */
    public boolean matches(CbmName listed) {
        boolean sameType = extension.equals(listed.extension) || (isSizedFolder() && listed.extension.isEmpty());
        boolean sameNumber = number == listed.number || isSizedFolder();
        return copy == listed.copy && (extension.isEmpty() || sameType) && (number == 0 || sameNumber);
    }

    /** Whether this name asks for a 1581's subdirectory of a given size, as {@code games.cbm120} does. */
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
