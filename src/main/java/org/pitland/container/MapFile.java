package org.pitland.container;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;

/**
 * The map in which GNU ddrescue records what it has read.
 *
 * @param read the sorted ranges that were read; all others are lost
 * @param end the byte after the last that the map describes
 */
record MapFile(List<ByteRange> read, long end) {
    static final int MAX_BYTES = 64 << 20;

    private static final String NUMBER = "(0[xX]\\p{XDigit}{1,15}|\\d{1,18})";
    private static final Pattern STATUS = Pattern.compile(NUMBER + "\\s+[-?*/FG+](\\s+\\d+)?");
    private static final Pattern BLOCK = Pattern.compile(NUMBER + "\\s+" + NUMBER + "\\s+([-?*/+])");

    static MapFile parse(String text) throws DamageException {
        List<ByteRange> read = new ArrayList<>();
        long end = 0;
        int number = 0;
        for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
            String line = lines.next().replaceFirst("#.*", "").strip();
            number++;
            Matcher block = BLOCK.matcher(line);
            if (block.matches()) {
                ByteRange range = new ByteRange(numberIn(block.group(1)), numberIn(block.group(2)));
                if (range.start() < end) {
                    throw new DamageException("line " + number + " overlaps the line before it");
                }
                end = range.end();
                if (block.group(3).equals("+")) {
                    range.appendTo(read);
                }
            } else if (!line.isEmpty() && (end > 0 || !STATUS.matcher(line).matches())) {
                throw new DamageException("line " + number + " is not a position, a size and a status");
            }
        }
        if (end == 0) {
            throw new DamageException("it lists no blocks");
        }
        return new MapFile(read, end);
    }

    private static long numberIn(String text) {
        return text.matches("0[xX].*") ? Long.parseLong(text.substring(2), 16) : Long.parseLong(text);
    }

    /** What follows the map's end was not written by ddrescue, and so does not count. */
    List<ByteRange> unread() {
        return ByteRange.subtract(List.of(new ByteRange(0, end)), read);
    }

    /** The map as ddrescue would write it of a finished rescue. */
    String text() {
        StringBuilder text = new StringBuilder("0x00000000 +\n");
        Map<Long, String> lines = new TreeMap<>();
        read.forEach(range -> lines.put(range.start(), lineFor(range, '+')));
        unread().forEach(range -> lines.put(range.start(), lineFor(range, '-')));
        lines.values().forEach(text::append);
        return text.toString();
    }

    private static String lineFor(ByteRange range, char status) {
        return String.format("0x%08X 0x%08X %c", range.start(), range.length(), status) + "\n";
    }
}
