package org.pitland.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.host.HostFile;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

class ChecksumCommandTest {
    @TempDir
    Path folder;

    private Path tree;
    private Path image;

    @BeforeEach
    void make() throws IOException {
        tree = folder.resolve("tree");
        Trees.file(tree.resolve("a.bin"), 700_000);
        Trees.file(tree.resolve("empty"), 0);
        Trees.file(tree.resolve("sub/grüße (1).txt"), 10);
        image = folder.resolve("x.iso");
        Pitland.run("create", image, tree);
    }

    private String sumsBy(String command) throws IOException {
        return Peers.program("sh", "-c", "cd \"$0\" && " + command + " a.bin empty sub/*", tree)
                .out();
    }

    @ParameterizedTest
    @ValueSource(strings = {"md5", "sha1", "sha256", "sha512"})
    void itPrintsWhatCoreutilsPrints(String algorithm) throws IOException {
        Trees.file(tree.resolve("sub/new\nline\\"), 5);
        Files.createSymbolicLink(tree.resolve("link"), Path.of("a.bin"));
        Path udf = folder.resolve("x.img");
        Pitland.run("create", udf, tree);
        String expected = sumsBy(algorithm + "sum");

        assertThat(Pitland.run("checksum", "--algorithm", algorithm, udf).out()).isEqualTo(expected);
        assertThat(Pitland.run("checksum", "--check", Trees.text(folder.resolve("list"), expected), udf)
                        .lines())
                .hasSize(4)
                .allMatch(line -> line.endsWith(": OK"));
    }

    @Test
    void listsAreReadAsPeopleSaveThem() throws IOException {
        String plain = sumsBy("sha256sum");
        List<byte[]> lists = List.of(
                ("\uFEFF" + plain.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_8),
                ("\uFEFF" + plain).getBytes(StandardCharsets.UTF_16LE),
                plain.strip().getBytes(StandardCharsets.ISO_8859_1),
                ("# sums\n\n" + plain.replace("  ", " *./")).getBytes(StandardCharsets.UTF_8),
                plain.replace("  ", " ").replace('/', '\\').getBytes(StandardCharsets.UTF_8),
                ("-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n" + sumsBy("sha256sum --tag")
                                + "-----BEGIN PGP SIGNATURE-----\n\nxyz=\n")
                        .getBytes(StandardCharsets.UTF_8),
                sumsBy("md5sum --tag").getBytes(StandardCharsets.UTF_8));
        for (byte[] list : lists) {
            assertThat(Pitland.run("checksum", "--check", Files.write(folder.resolve("list"), list), image)
                            .lines())
                    .hasSize(3)
                    .allMatch(line -> line.endsWith(": OK"));
        }
    }

    @Test
    void aWrongSumAMissingFileAndAMalformedLineEachFail() throws IOException {
        String sums = sumsBy("sha256sum");
        Path list = folder.resolve("list");

        assertThat(Pitland.attempt("checksum", "-c", Trees.text(list, sums.replace("empty", "a.bin")), image)
                        .failed(1, "1 of 3 files")
                        .lines())
                .contains("a.bin: OK", "a.bin: FAILED");
        assertThat(Pitland.attempt("checksum", "-c", Trees.text(list, sums.replace("empty", "gone")), image)
                        .failed(1, "no such file")
                        .lines())
                .contains("gone: FAILED open or read");
        Pitland.attempt("checksum", "-c", Trees.text(list, sums + "12ab  short\n"), image)
                .failed(1, "line 4");
        Pitland.attempt("checksum", "-c", Trees.text(list, ""), image).failed(1, "has no sums");
    }

    @Test
    void theExtentsOfAListingHoldTheFile() throws IOException {
        Matcher extent = Pattern.compile("\"extents\":\\[\\{\"offset\":(\\d+),\"length\":700000}]")
                .matcher(Pitland.run("ls", "--json", image, "a.bin").out());

        assertThat(extent.find()).isTrue();
        assertThat(tree.resolve("a.bin"))
                .hasBinaryContent(HostFile.of(image).read(Long.parseLong(extent.group(1)), 700_000));
    }
}
