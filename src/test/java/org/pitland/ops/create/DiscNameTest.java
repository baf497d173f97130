package org.pitland.ops.create;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

class DiscNameTest {
    @TempDir
    Path folder;

    private Path tree() throws IOException {
        return Trees.file(folder.resolve("tree/a.txt"), 5000).getParent();
    }

    private static Map<String, String> udfinfo(Path image) throws IOException {
        return Peers.program("udfinfo", image).facts();
    }

    private static boolean hasIsoTree(Path image) throws IOException {
        return Peers.attempt("bsdtar", "tf", image).out().contains("a.txt");
    }

    @ParameterizedTest
    @CsvSource({
        "x.iso, '', 2048, readonly, true",
        "X.ISO, --size=4M, 2048, readonly, true",
        "x.iso, -r 2.50, 2048, readonly, true",
        "x.iso, --no-bridge, 2048, readonly, false",
        "x.iso, --space=unalloctable, 2048, overwritable, true",
        "x.iso, --spartable=2, 2048, overwritable, false",
        "x.iso, --vat, 2048, overwritable, false",
        "x.iso, -m hd, 512, overwritable, false",
        "x.iso, -b 1024, 1024, overwritable, false",
        "x.img, '', 512, overwritable, false"
    })
    void createMakesTheNearestThingToADisc(String name, String options, String blockSize, String access, boolean bridge)
            throws IOException {
        Path image = folder.resolve(name);
        assertThat(Pitland.run("create", Pitland.options(options), image, tree())
                        .err())
                .isEmpty();
        assertThat(udfinfo(image)).containsEntry("blocksize", blockSize).containsEntry("accesstype", access);
        assertThat(hasIsoTree(image)).isEqualTo(bridge);
        Pitland.run("check", image);
    }

    @ParameterizedTest
    @ValueSource(strings = {"300K", "1M"})
    void aSizeThatOnlySmallBlocksFitStillSucceedsWithAWarning(String size) throws IOException {
        for (int i = 0; i < 150; i++) {
            Trees.file(folder.resolve("tree/" + i), 10);
        }
        assertThat(Pitland.run("create", "--size", size, folder.resolve("x.iso"), tree())
                        .err())
                .contains("no optical drive");
    }

    @Test
    void formatStaysAsMkudffs() throws IOException {
        Pitland.run("format", "--size=4M", folder.resolve("x.iso"));
        assertThat(udfinfo(folder.resolve("x.iso"))).containsEntry("blocksize", "512");
    }

    @ParameterizedTest
    @CsvSource({
        "hd, readonly, 2.01, true",
        "dvd, readonly, 2.01, true",
        "bd, readonly, 2.50, true",
        "dvdram, overwritable, 2.01, true",
        "dvdr, writeonce, 2.01, false",
        "cdrw, rewritable, 2.01, false"
    })
    void convertKeepsADiscsMedium(String medium, String access, String revision, boolean bridge) throws IOException {
        Path source = folder.resolve("source.img");
        Path image = folder.resolve("x.iso");
        Pitland.run("create", "-m", medium, source, tree());
        Pitland.run("convert", source, image);
        assertThat(udfinfo(image))
                .containsEntry("blocksize", "2048")
                .containsEntry("accesstype", access)
                .containsEntry("udfrev", revision);
        assertThat(hasIsoTree(image)).isEqualTo(bridge);
        assertThat(Pitland.run("info", image).out().contains("STABLE")).isEqualTo(medium.equals("cdrw"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-m bd", "-m bd --no-duplicate-metadata", "-m bd --bridge", "--bridge"})
    void sevenZipAcceptsSmallDiscsThroughEdits(String options) throws IOException {
        for (int units : List.of(0, 7, 100, 190, 300)) {
            Path tree = Trees.file(folder.resolve(units + "/clips/first.m2ts"), 6144 * units)
                    .getParent()
                    .getParent();
            Path image = folder.resolve(units + ".iso");
            Path more = Trees.file(folder.resolve("more.bin"), 90_000);
            for (List<?> command : List.of(
                    List.of("create", Pitland.options(options), image, tree),
                    List.of("add", image, more),
                    List.of("rm", image, "clips/first.m2ts"),
                    List.of("add", "--replace", image, more),
                    List.of("resize", image, "min"),
                    List.of("rm", image, "more.bin"))) {
                Pitland.run(command);
                assertThat(Peers.program("7zz", "t", "-tudf", image).out())
                        .as("after %s", command)
                        .doesNotContain("WARNING");
            }
        }
    }
}
