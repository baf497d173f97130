package org.pitland.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pitland.io.DamageException;

/** The text file that names a CD rip's tracks. It stands for the first binary file that it names. */
public final class CueSheet implements ContainerFormat {
    private static final String EXTENSION = ".cue";
    private static final int MAX_BYTES = 1 << 20;
    private static final Pattern FILE =
            Pattern.compile("(?im)^\\s*FILE\\s+(?:\"([^\"\\r\\n]+)\"|(\\S.*?))\\s+BINARY\\s*$");

    @Override
    public List<ImageSource> open(ImageSource sheet) throws IOException {
        String name = sheet.name();
        if (!name.toLowerCase(Locale.ROOT).endsWith(EXTENSION) || sheet.bytes().size() > MAX_BYTES) {
            return List.of();
        }
        String subject = sheet.path().map(Path::toString).orElse(name);
        Matcher file =
                FILE.matcher(decode(sheet.bytes().read(0, (int) sheet.bytes().size())));
        if (!file.find()) {
            throw new DamageException(subject + ": this cue sheet names no binary file");
        }
        // Only a file beside the sheet counts. Rips are often renamed, so the sheet's own name is tried too.
        String named = (file.group(1) != null ? file.group(1) : file.group(2)).replaceFirst(".*[/\\\\]", "");
        String stem = name.substring(0, name.length() - EXTENSION.length());
        for (String wanted : List.of(named, stem + ".bin", stem + ".img")) {
            Optional<ImageSource> binary = sheet.sibling(wanted);
            if (binary.isPresent()) {
                sheet.close();
                return List.of(binary.get());
            }
        }
        throw new DamageException(subject + ": it names '" + named + "', which is not beside it");
    }

    /** Cue sheets come as UTF-8, as UTF-16 with a byte-order mark, or in Windows's Western code page. */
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
