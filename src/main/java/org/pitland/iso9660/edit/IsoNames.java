package org.pitland.iso9660.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.FileSystemException;
import java.util.Locale;
import org.pitland.iso9660.descriptor.JolietText;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.EntryPath;

/**
 * Turns the names that users give into the file identifiers that each kind of hierarchy allows.
 */
final class IsoNames {
    /** Joliet allows 64 characters, but a record has room for this many, and Windows and Linux read them. */
    static final int MAX_JOLIET = 103;

    private static final int MAX_PLAIN = 30;
    private static final int MAX_ENHANCED = 150;
    private static final int MAX_EXTENSION = 8;
    private static final int MAX_ROCK_RIDGE_BYTES = 255;

    private IsoNames() {}

    /** Refuses a name that the leading hierarchy would have to change. Plain ISO 9660 is expected to change names. */
    static void check(Hierarchy hierarchy, EntryPath path) throws FileSystemException {
        String name = path.name();
        path.checkStorable();
        if (hierarchy.hasRockRidge() && name.getBytes(UTF_8).length > MAX_ROCK_RIDGE_BYTES) {
            throw path.refusal(
                    "the name is too long: Rock Ridge allows " + MAX_ROCK_RIDGE_BYTES + " bytes; shorten it");
        }
        if (hierarchy.isJoliet() && (name.length() > MAX_JOLIET || !name.chars().allMatch(IsoNames::suitsJoliet))) {
            throw path.refusal("Joliet allows " + MAX_JOLIET + " characters in a name, and none of * : ; ? \\");
        }
    }

    /** The file identifier for a name. From the second {@code attempt} on, that number is put before the extension. */
    static String identifier(Hierarchy hierarchy, String name, boolean folder, int attempt) {
        boolean plain = !hierarchy.isJoliet() && !hierarchy.isEnhanced();
        int dot = folder ? -1 : name.lastIndexOf('.');
        boolean split = dot > 0 && name.length() - dot - 1 <= MAX_EXTENSION;
        String stem = clean(hierarchy, split ? name.substring(0, dot) : name);
        String extension = split ? "." + clean(hierarchy, name.substring(dot + 1)) : plain && !folder ? "." : "";
        String suffix = (attempt > 1 ? String.valueOf(attempt) : "") + extension;
        int room = (plain ? MAX_PLAIN : hierarchy.isJoliet() ? MAX_JOLIET : MAX_ENHANCED) - suffix.length();
        if (stem.length() > room) {
            stem = stem.substring(0, Character.isHighSurrogate(stem.charAt(room - 1)) ? room - 1 : room);
        }
        return stem + suffix + (plain && !folder ? ";1" : "");
    }

    /** Replaces each character that the hierarchy does not allow with an underscore. */
    private static String clean(Hierarchy hierarchy, String text) {
        boolean plain = !hierarchy.isJoliet() && !hierarchy.isEnhanced();
        String given = plain ? text.toUpperCase(Locale.ROOT) : text;
        StringBuilder cleaned = null;
        for (int at = 0; at < given.length(); ) {
            int c = given.codePointAt(at);
            boolean allowed = plain
                    ? (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_'
                    : hierarchy.isJoliet() ? suitsJoliet(c) : c >= ' ' && c <= '~' && c != ';';
            if (cleaned == null && !allowed) {
                cleaned = new StringBuilder(given.length()).append(given, 0, at);
            }
            if (cleaned != null) {
                cleaned.appendCodePoint(allowed ? c : '_');
            }
            at += Character.charCount(c);
        }
        return cleaned == null ? given : cleaned.toString();
    }

    private static boolean suitsJoliet(int c) {
        return c >= ' ' && c != '*' && c != '/' && c != ':' && c != ';' && c != '?' && c != '\\';
    }

    static Bytes encode(Hierarchy hierarchy, String identifier) {
        return hierarchy.isJoliet() ? JolietText.encode(identifier) : Bytes.of(identifier.getBytes(ISO_8859_1));
    }

    /** A key that, sorted as text, orders records by name, then extension, then version (ECMA-119 9.3). */
    static String sortKey(Hierarchy hierarchy, String identifier) {
        String key = identifier.replace(';', '\0');
        return hierarchy.isJoliet() ? key : key.replace('.', '\1');
    }
}
