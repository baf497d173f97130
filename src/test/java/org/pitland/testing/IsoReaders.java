package org.pitland.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What bsdtar, xorriso and 7-Zip extract from the ISO 9660 side of an image, as manifests. None of them may complain. */
public final class IsoReaders {
    private IsoReaders() {}

    /** With {@code piped}, bsdtar cannot seek. */
    public static String bsdtar(Path image, boolean piped) throws IOException {
        Path out = Files.createTempDirectory(image.getParent(), "read");
        String command = piped ? "cat \"$1\" | \"$0\" -xf - -C \"$2\"" : "\"$0\" -xf \"$1\" -C \"$2\"";
        assertThat(Peers.program("sh", "-c", command, Peers.locate("bsdtar"), image, out)
                        .err())
                .isEmpty();
        return manifestOf(out);
    }

    public static String xorriso(Path image) throws IOException {
        Path out = Files.createTempDirectory(image.getParent(), "read").resolve("tree");
        assertThat(Peers.program(
                                "xorriso",
                                "-md5",
                                "on",
                                "-osirrox",
                                "on:auto_chmod_on",
                                "-indev",
                                image,
                                "-extract",
                                "/",
                                out)
                        .err()
                        .replace("WARNING : Found hidden El-Torito image", ""))
                .doesNotContain("SORRY", "FAILURE", "WARNING");
        return manifestOf(out).replaceAll("(?mi)^d.*\trr_moved\n", "");
    }

    /** The sizes and hashes of the files with content. 7-Zip shortens long names, and shows links as files. */
    public static List<String> sevenZip(Path image) throws IOException {
        Path out = Files.createTempDirectory(image.getParent(), "read");
        assertThat(Peers.program("7zz", "x", "-tiso", "-aou", "-snl-", "-x![BOOT]", "-o" + out, image)
                        .out())
                .doesNotContain("ERROR");
        return contents(manifestOf(out));
    }

    public static List<String> contents(String manifest) {
        return Manifests.contents(manifest).stream()
                .filter(row -> !row.startsWith("f\t0\t"))
                .toList();
    }

    private static String manifestOf(Path out) throws IOException {
        Peers.program("chmod", "-R", "u+rwX", out);
        String manifest = Manifests.ofFolder(out);
        Trees.delete(out);
        return manifest;
    }
}
