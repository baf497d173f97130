package org.pitland.document;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.pitland.io.Content;

/** Recognises the archives and compressed files that people take for images. */
final class OtherFiles {
    /** The bytes at an offset, which counts from the end if it is negative. */
    private record Signature(long offset, String hex, String advice) {
        boolean matches(Content file) throws IOException {
            byte[] magic = HexFormat.of().parseHex(hex);
            long position = offset < 0 ? file.size() + offset : offset;
            return position >= 0
                    && position + magic.length <= file.size()
                    && Arrays.equals(file.read(position, magic.length), magic);
        }
    }

    private static final List<Signature> OTHERS = List.of(
            new Signature(0, "504b0304", "it is a zip archive; unpack it first"),
            new Signature(0, "1f8b", "it is compressed with gzip; unpack it first"),
            new Signature(0, "fd377a585a00", "it is compressed with xz; unpack it first"),
            new Signature(0, "425a68", "it is compressed with bzip2; unpack it first"),
            new Signature(0, "28b52ffd", "it is compressed with zstd; unpack it first"),
            new Signature(0, "377abcaf271c", "it is a 7z archive; unpack it first"),
            new Signature(0, "526172211a07", "it is a rar archive; unpack it first"),
            new Signature(-512, "6b6f6c79", "it is an Apple disk image (dmg); convert it to a raw image first"));

    private OtherFiles() {}

    /** What the file is and what to do about it, if it is of a known kind. */
    static Optional<String> adviceFor(Content file) throws IOException {
        for (Signature signature : OTHERS) {
            if (signature.matches(file)) {
                return Optional.of(signature.advice);
            }
        }
        return Optional.empty();
    }
}
