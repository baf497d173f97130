package org.pitland.document;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.pitland.io.Content;

/** Recognises the archives, containers and file systems that people bring, and that Pitland does not read. */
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
            new Signature(
                    0, "4d436f6d70724844", "it is a CHD image; 'chdman extractcd' or 'chdman extractdvd' unpacks it"),
            new Signature(0, "455646090d0aff00", "it is an E01 evidence file; 'ewfexport' unpacks it"),
            new Signature(
                    0, "4d454449412044455343524950544f52", "it is an MDS descriptor; open the .mdf file beside it"),
            new Signature(0, "5a49534f", "it is a ZSO image; unpack it first"),
            new Signature(
                    16 * 2048 + 9, "4344524f4d", "it is a High Sierra disc, older than ISO 9660; Linux can mount it"),
            new Signature(1024, "4244", "it is an HFS volume; hfsutils can read it"),
            new Signature(1024, "482b0004", "it is an HFS+ volume; 7-Zip can read it"),
            new Signature(1024, "48580005", "it is an HFS+ volume; 7-Zip can read it"),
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
