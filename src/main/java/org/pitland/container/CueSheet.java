package org.pitland.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The text file that names a CD rip's tracks. */
public final class CueSheet {
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern FILE =
            Pattern.compile("(?im)^\\s*FILE\\s+(?:\"([^\"\\r\\n]+)\"|(\\S.*?))\\s+BINARY\\s*$");

    private CueSheet() {}

    /** The file that a cue sheet names first; any other path as it is. */
    public static Path imageOf(Path path) throws IOException {
        String name = String.valueOf(path.getFileName());
        if (!name.toLowerCase(Locale.ROOT).endsWith(".cue")
                || !Files.isRegularFile(path)
                || Files.size(path) > MAX_BYTES) {
            return path;
        }
        Matcher file = FILE.matcher(decode(Files.readAllBytes(path)));
        if (!file.find()) {
            throw new IOException(path + ": this cue sheet names no binary file");
        }
        // Only a file beside the sheet counts. Rips are often renamed, or come from systems that ignore case.
        String named = (file.group(1) != null ? file.group(1) : file.group(2)).replaceFirst(".*[/\\\\]", "");
        String stem = name.substring(0, name.length() - ".cue".length());
        List<Path> siblings;
        try (Stream<Path> listing =
                Files.list(requireNonNull(path.toAbsolutePath().getParent()))) {
            siblings = listing.sorted(Comparator.comparing(
                            sibling -> !sibling.getFileName().toString().equals(named)))
                    .toList();
        }
        return Stream.of(named, stem + ".bin", stem + ".img")
                .flatMap(wanted -> siblings.stream()
                        .filter(sibling -> sibling.getFileName().toString().equalsIgnoreCase(wanted)))
                .findFirst()
                .orElseThrow(() -> new IOException(path + ": it names '" + named + "', which is not beside it"));
    }

    private static String decode(byte[] bytes) {
        boolean wide = bytes.length > 1 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
        try {
            return (wide ? StandardCharsets.UTF_16 : UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString()
                    .replace("\uFEFF", "");
        } catch (CharacterCodingException legacy) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
