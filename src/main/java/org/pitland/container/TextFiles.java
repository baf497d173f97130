package org.pitland.container;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.pitland.io.Content;

/** Reads the small text files that come with an image. */
public final class TextFiles {
    private TextFiles() {}

    /** They come as UTF-8, as UTF-16 with a byte-order mark, or in Windows's Western code page. */
    public static String read(Content file) throws IOException {
        byte[] bytes = file.read(0, (int) file.size());
        boolean wide = bytes.length > 1 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
        try {
            return (wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString()
                    .replace("\uFEFF", "");
        } catch (CharacterCodingException legacy) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }
}
