package org.pitland.text;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.Locale;

/** Makes text from images and users safe to show. */
public final class Text {
    private Text() {}

    /** Escapes what could steer a terminal, reorder a line or break it: {@code \n}, {@code \x1b} and so on. */
    public static String printable(String text) {
        if (isPlainAscii(text)) {
            return text;
        }
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            i += Character.charCount(c);
            if (c == '\n') {
                out.append("\\n");
            } else if (c == '\t') {
                out.append("\\t");
            } else if (Character.isISOControl(c)) {
                out.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
            } else if (steersLayout(c) || Character.getType(c) == Character.SURROGATE) {
                out.append("\\u").append(HexFormat.of().toHexDigits((char) c));
            } else {
                out.appendCodePoint(c);
            }
        }
        return out.toString();
    }

    public static boolean isPlainAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }

    /** A number with its noun, such as "1 block" or "2 blocks". */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** Line and paragraph separators, and the bidirectional overrides and isolates. */
    private static boolean steersLayout(int c) {
        return (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    }

    /**
     * A failure as one line that names its cause. For the common failures the JDK gives only a path, so the cause is
     * added here.
     */
    public static String of(Throwable failure) {
        if (failure instanceof UncheckedIOException unchecked) {
            return of(requireNonNull(unchecked.getCause()));
        }
        if (failure instanceof FileSystemException e && e.getReason() == null) {
            return printable(e.getFile() + ": " + reasonFor(e));
        }
        return printable(failure.getMessage() == null ? failure.toString() : failure.getMessage());
    }

    private static String reasonFor(FileSystemException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        } else if (e instanceof AccessDeniedException) {
            return "permission denied";
        } else if (e instanceof FileAlreadyExistsException) {
            return "already exists";
        } else if (e instanceof NotDirectoryException) {
            return "not a folder";
        } else if (e instanceof DirectoryNotEmptyException) {
            return "the folder is not empty";
        }
        return "cannot be used";
    }

    /** A name as systems compare it that ignore case and Unicode normal form, as Windows and macOS do between them. */
    public static String folded(String name) {
        return (isPlainAscii(name)
                        ? name
                        : Normalizer.normalize(name, Normalizer.Form.NFC).toUpperCase(Locale.ROOT))
                .toLowerCase(Locale.ROOT);
    }
}
