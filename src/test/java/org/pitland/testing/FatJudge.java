package org.pitland.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.pitland.io.Content;

/** Has fsck.vfat and mtools judge a FAT image. */
public final class FatJudge {
    private FatJudge() {}

    /** Asserts that fsck.vfat finds nothing, and returns the hash of each file that mcopy extracts; a folder's is empty. */
    public static Map<String, String> read(Path image) throws IOException {
        Outcome check = Peers.attempt("fsck.vfat", "-n", image);
        assertThat(check.status()).as(check.out()).isZero();
        assertThat(check.lines()).as("only the version and the summary").hasSize(2);
        Path out = Files.createTempDirectory(image.getParent(), "read");
        Peers.program(
                "env", "LC_ALL=C.UTF-8", Peers.locate("mcopy"), "-s", "-n", "-i", image, "::", out.resolve("root"));
        Map<String, String> found = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(out.resolve("root")).skip(1)) {
            for (Path path : paths.toList()) {
                found.put(
                        "/" + out.resolve("root").relativize(path),
                        Files.isDirectory(path) ? "" : Manifests.hash(Content.of(Files.readAllBytes(path))));
            }
        }
        Trees.delete(out);
        return found;
    }

    /** A new image by mkfs.vfat, filled by mcopy with a folder's content. */
    public static Path master(Path image, String options, int kilobytes, Path folder) throws IOException {
        Peers.program("mkfs.vfat", "-C", Pitland.options(options), image, kilobytes);
        try (Stream<Path> entries = Files.list(folder)) {
            Peers.program(
                    "env",
                    "LC_ALL=C.UTF-8",
                    Peers.locate("mcopy"),
                    "-s",
                    "-i",
                    image,
                    entries.sorted().toList(),
                    "::");
        }
        return image;
    }
}
