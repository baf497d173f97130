package org.pitland.ui.hex;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.Query;

/**
 * Finds the first match of any of some patterns from a position on, and wraps round at the end. The result is an empty
 * range if nothing matches.
 */
final class ByteSearch implements Query.SteppedRead<ByteRange> {
    /** How what was typed becomes bytes. */
    enum Notation {
        TEXT,
        WIDE_TEXT,
        HEX;

        List<byte[]> patternsFor(String typed) {
            return switch (this) {
                // Names on a disc are Latin-1, and the text in its files is mostly UTF-8.
                case TEXT ->
                    Stream.of(UTF_8, ISO_8859_1)
                            .filter(charset -> charset.newEncoder().canEncode(typed))
                            .map(typed::getBytes)
                            .toList();
                case WIDE_TEXT -> List.of(typed.getBytes(UTF_16BE), typed.getBytes(UTF_16LE));
                case HEX -> List.of(parseHex(typed));
            };
        }
    }

    private final HexSource source;
    private final List<String> patterns;
    private final long from;
    private long searched;

    ByteSearch(HexSource source, List<byte[]> patterns, long from) {
        this.source = source;
        this.from = from;
        // Latin-1 gives one character for each byte, and the JDK searches strings with vector instructions.
        this.patterns = patterns.stream()
                .map(bytes -> new String(bytes, ISO_8859_1))
                .distinct()
                .toList();
    }

    @Override
    public Optional<ByteRange> advance(DocumentSnapshot snapshot, Progress progress) throws IOException {
        long size = source.size();
        progress.update("", searched, size);
        if (searched >= size) {
            return Optional.of(new ByteRange(0, 0));
        }
        long start = (from + searched) % size;
        long step = Math.min(Content.CHUNK, size - start);
        int overlap = patterns.stream().mapToInt(String::length).max().orElse(0);
        String chunk =
                new String(source.read(snapshot, start, (int) Math.min(step + overlap, size - start)), ISO_8859_1);
        searched += step;
        return patterns.stream()
                .map(pattern -> new ByteRange(start + chunk.indexOf(pattern), pattern.length()))
                .filter(found -> found.start() >= start && found.start() < start + step)
                .min(Comparator.comparingLong(ByteRange::start));
    }

    /** Reads hexadecimal digits, and ignores spaces, commas and {@code 0x} between the digits. */
    static byte[] parseHex(String typed) {
        return HexFormat.of().parseHex(typed.replaceAll("0[xX]|[\\s,]", ""));
    }
}
