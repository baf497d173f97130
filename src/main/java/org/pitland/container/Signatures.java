package org.pitland.container;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import org.pitland.io.Content;

/** Tells a container by the bytes that it starts with. */
final class Signatures {
    private Signatures() {}

    static boolean starts(Content file, String hex) throws IOException {
        byte[] magic = HexFormat.of().parseHex(hex);
        return file.size() >= magic.length && Arrays.equals(file.read(0, magic.length), magic);
    }
}
