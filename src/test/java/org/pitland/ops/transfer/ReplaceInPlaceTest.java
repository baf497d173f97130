package org.pitland.ops.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

class ReplaceInPlaceTest {
    @TempDir
    Path folder;

    private Path tree() throws IOException {
        Trees.file(folder.resolve("tree/TINY.TXT"), 20);
        Trees.file(folder.resolve("tree/Z.BIN"), 9000);
        return Trees.file(folder.resolve("tree/DATA.BIN"), 30_000).getParent();
    }

    private Path source(String name, int length) throws IOException {
        return Files.write(Files.createTempDirectory(folder, "new").resolve(name), Trees.noise(length, length + 1L));
    }

    private Path made(String maker) throws IOException {
        if (maker.startsWith("genisoimage")) {
            return Masters.genisoimage(tree(), maker.substring("genisoimage".length()));
        }
        Path image = folder.resolve("image");
        Pitland.run(Pitland.options(maker), image, tree());
        return image;
    }

    private static int offsetOf(Path image, Path file) throws IOException {
        return Files.readString(image, ISO_8859_1).indexOf(Files.readString(file, ISO_8859_1));
    }

    @ParameterizedTest
    @CsvSource({
        "genisoimage -udf -J -R, udf iso",
        "genisoimage -J -R, iso",
        "genisoimage, iso",
        "create --bridge, udf iso",
        "create -m bd, udf",
        "create -m bdre, udf",
        "create -b 2048, udf",
        "create -m cdrw, ''"
    })
    void aFileThatFitsKeepsItsSector(String maker, String trees) throws IOException {
        Path image = made(maker);
        Path tree = folder.resolve("tree");
        int offset = offsetOf(image, tree.resolve("DATA.BIN"));
        long size = Files.size(image);
        Pitland.refuses(
                image, List.of("add", "--in-place", image, source("DATA.BIN", 30_721)), "does not fit", "30720");
        Pitland.refuses(image, List.of("add", "--in-place", image, source("NEW.BIN", 1)), "nothing of that name");
        for (int length : List.of(30_720, 5000, 0)) {
            List<Path> sources = List.of(source("DATA.BIN", length), source("TINY.TXT", 100));
            Pitland.run("add", "--in-place", image, sources);
            assertThat(offsetOf(image, sources.get(0))).isEqualTo(length == 0 ? 0 : offset);
            for (Path source : sources) {
                Files.copy(source, tree.resolve(source.getFileName()), StandardCopyOption.REPLACE_EXISTING);
            }
            assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
            for (String type : Pitland.options(trees)) {
                assertThat(Masters.readBy7Zip(image, type)).isEqualTo(Manifests.ofFolder(tree));
            }
            if (trees.contains("iso")) {
                assertThat(sources.get(0))
                        .hasBinaryContent(Peers.program("isoinfo", "-x", "/DATA.BIN;1", "-i", image)
                                .bytes());
            }
            Pitland.run("check", image);
        }
        assertThat(Files.size(image)).isLessThanOrEqualTo(size);
    }

    @ParameterizedTest
    @ValueSource(strings = {"genisoimage -udf -cache-inodes", "genisoimage -R -cache-inodes", "create"})
    void dataThatAnotherNameSharesIsLeftAlone(String maker) throws IOException {
        Files.createLink(tree().resolve("TWIN.BIN"), folder.resolve("tree/DATA.BIN"));
        Path image = made(maker);
        Pitland.refuses(image, List.of("add", "--in-place", image, source("DATA.BIN", 100)), "another name shares");
    }

    @ParameterizedTest
    @CsvSource({"create -m dvdr, write-once", "create -m worm --size 4M, write-once"})
    void aWriteOnceVolumeRefuses(String maker, String reason) throws IOException {
        Path image = made(maker);
        Pitland.refuses(image, List.of("add", "--in-place", image, source("DATA.BIN", 100)), reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--standalone"})
    void aSetReplacesTheFileOnItsMember(String options) throws IOException {
        Trees.file(tree().resolve("A.BIN"), 900_000);
        Trees.file(tree().resolve("B.BIN"), 700_000);
        Path set = folder.resolve("set");
        Pitland.run("set", "create", "--size=2M", Pitland.options(options), set, tree());
        Path source = source("B.BIN", 650_000);
        Pitland.run("add", "--in-place", set, source);
        assertThat(source).hasBinaryContent(Pitland.run("cat", set, "B.BIN").bytes());
        Pitland.run("check", set);
    }

    @Test
    void aCommodoreDiskRefuses() throws IOException {
        Path image = folder.resolve("x.d64");
        Pitland.run(
                "create",
                image,
                Trees.file(folder.resolve("flat/game.prg"), 1000).getParent());
        Pitland.refuses(image, List.of("add", "--in-place", image, source("game.prg", 100)), "Commodore");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-udf", "-J"})
    void aLoaderGetsItsInfoTableAgain(String options) throws IOException {
        Path image = made("genisoimage -b DATA.BIN -no-emul-boot -boot-load-size 4 -boot-info-table " + options);
        ByteBuffer before = ByteBuffer.wrap(
                Peers.program("isoinfo", "-x", "/DATA.BIN;1", "-i", image).bytes());
        Pitland.run("add", "--in-place", image, source("DATA.BIN", 20_000));
        ByteBuffer after = ByteBuffer.wrap(
                Peers.program("isoinfo", "-x", "/DATA.BIN;1", "-i", image).bytes());
        assertThat(after.getInt(12)).as("its sector").isEqualTo(before.getInt(12));
        assertThat(Integer.reverseBytes(after.getInt(16))).as("its length").isEqualTo(20_000);
        Pitland.run("check", image);
    }
}
