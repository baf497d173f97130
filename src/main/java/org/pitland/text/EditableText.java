package org.pitland.text;

import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A text file's content as an editor shows it, with all that is needed to write it back as it was: its encoding, its
 * byte-order mark, and the end of each line.
 */
public final class EditableText {
    private static final Pattern LINE = Pattern.compile("([^\\r\\n]*)(\\r\\n|\\r|\\n)");
    private static final String MARK = "\uFEFF";

    /** An editor drops control characters, such as the colours in a boot message, so Unicode's pictures of them stand in. */
    private static final char PICTURES = '\u2400';

    private static final char DELETE = 0x7F;
    private static final char DELETE_PICTURE = '\u2421';

    private final Charset charset;
    private final boolean marked;
    private final boolean pictured;
    private final String original;
    private final String usualEnd;

    private EditableText(Charset charset, String decoded) {
        this.charset = charset;
        marked = decoded.startsWith(MARK);
        original = decoded.substring(marked ? 1 : 0);
        pictured = original.chars().anyMatch(EditableText::isControl);
        usualEnd =
                lines()
                        .collect(Collectors.groupingBy(line -> line.group(2), TreeMap::new, Collectors.counting()))
                        .entrySet()
                        .stream()
                        .max(Map.Entry.comparingByValue())
                        .map(Map.Entry::getKey)
                        .orElse("\n");
    }

    /** Empty if the bytes are no text, or could not be written back exactly. */
    public static Optional<EditableText> of(byte[] bytes) {
        for (Charset charset : candidatesFor(bytes)) {
            String decoded = new String(bytes, charset);
            if (decoded.indexOf(0) < 0
                    && decoded.chars().filter(EditableText::isControl).count() <= 8 + decoded.length() / 10) {
                EditableText text = new EditableText(charset, decoded);
                if (charset.newEncoder().canEncode(decoded) && Arrays.equals(text.bytesOf(text.shown()), bytes)) {
                    return Optional.of(text);
                }
            }
        }
        return Optional.empty();
    }

    /** Windows's own files are often UTF-16, at times without a mark. Latin-1 comes last, since it takes any byte. */
    private static List<Charset> candidatesFor(byte[] bytes) {
        String start = new String(bytes, 0, Math.min(4, bytes.length), StandardCharsets.ISO_8859_1);
        if (start.matches("(?s)\\xFF\\xFE.*|([^\\x00]\\x00){2}")) {
            return List.of(StandardCharsets.UTF_16LE);
        }
        if (start.matches("(?s)\\xFE\\xFF.*|(\\x00[^\\x00]){2}")) {
            return List.of(StandardCharsets.UTF_16BE);
        }
        return List.of(StandardCharsets.UTF_8, Charset.forName("windows-1252"), StandardCharsets.ISO_8859_1);
    }

    private static boolean isControl(int c) {
        return c == DELETE || (c < ' ' && c != '\t' && c != '\n' && c != '\r');
    }

    private Stream<MatchResult> lines() {
        // The search stops at the last line end, or it would try every start within a long last line.
        int end = Math.max(original.lastIndexOf('\n'), original.lastIndexOf('\r')) + 1;
        return LINE.matcher(original).region(0, end).results();
    }

    /** The text with every line ending in {@code \n}. */
    public String shown() {
        StringBuilder shown = new StringBuilder(original.length());
        original.replace("\r\n", "\n")
                .replace('\r', '\n')
                .chars()
                .forEach(c -> shown.append(c == DELETE ? DELETE_PICTURE : (char) (isControl(c) ? PICTURES + c : c)));
        return shown.toString();
    }

    /** Such as "UTF-8 with BOM, CRLF". */
    public String describe() {
        return charset.name() + (marked ? " with BOM" : "") + ", "
                + usualEnd.replace("\r", "CR").replace("\n", "LF");
    }

    /**
     * The bytes for an edited text. A line that is still there keeps its own end, and a new line gets the commonest.
     *
     * @throws IllegalArgumentException if the encoding lacks one of the characters
     */
    public byte[] bytesOf(String edited) {
        Map<String, Deque<String>> ends = new HashMap<>();
        lines().forEach(line ->
                ends.computeIfAbsent(line.group(1), any -> new ArrayDeque<>(1)).add(line.group(2)));
        StringBuilder whole = new StringBuilder(marked ? MARK : "");
        String[] lines = (pictured ? withControls(edited) : edited).split("\n", -1);
        for (int i = 0; i + 1 < lines.length; i++) {
            Deque<String> own = ends.get(lines[i]);
            whole.append(lines[i]).append(own == null || own.isEmpty() ? usualEnd : own.remove());
        }
        String text = whole.append(lines[lines.length - 1]).toString();
        CharsetEncoder encoder = charset.newEncoder();
        text.codePoints()
                .mapToObj(Character::toString)
                .filter(character -> !encoder.canEncode(character))
                .findFirst()
                .ifPresent(lacking -> {
                    throw new IllegalArgumentException(
                            "the file is in " + charset.name() + ", which has no '" + lacking + "'");
                });
        return text.getBytes(charset);
    }

    private static String withControls(String edited) {
        StringBuilder text = new StringBuilder(edited.length());
        edited.chars()
                .forEach(c -> text.append(
                        c == DELETE_PICTURE
                                ? DELETE
                                : (char) (c >= PICTURES && c < PICTURES + ' ' ? c - PICTURES : c)));
        return text.toString();
    }
}
