package org.pitland.iso9660;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.IsoReaders;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** Which sectors of a plain ISO 9660 image an edit may use. */
class PlainFreeSpaceTest {
    private static final int SECTOR = 2048;

    @TempDir
    Path folder;

    private Path tree;

    @BeforeEach
    void makeATree() throws IOException {
        tree = folder.resolve("tree");
        Trees.file(tree.resolve("A.BIN"), 30_000);
        Trees.file(tree.resolve("Z.BIN"), 40_000);
    }

    private static int placeOf(byte[] data, Path image) throws IOException {
        return new String(Files.readAllBytes(image), ISO_8859_1).indexOf(new String(data, ISO_8859_1));
    }

    private void replace(Path image, String name, int length, int seed) throws IOException {
        Pitland.run("add", "--replace", image, Files.write(tree.resolve(name), Trees.noise(length, seed)));
    }

    @ParameterizedTest
    @CsvSource({"M.WAD, 300000", "ZZ.WAD, 300000", "M.WAD, 6000000"})
    void dataThatNoFileNamesStaysWithItsBlankSectors(String name, int length) throws IOException {
        byte[] hidden = Trees.noise(length, 1);
        // The long one is blank at both ends, and the short ones in the middle.
        int margin = length > 1 << 22 ? 1_100_000 : 0;
        Arrays.fill(hidden, 0, margin, (byte) 0);
        Arrays.fill(hidden, length - margin, length, (byte) 0);
        Arrays.fill(hidden, 50 * SECTOR, 100 * SECTOR, (byte) 0);
        Files.write(tree.resolve(name), hidden);
        Path image = Masters.genisoimage(tree, "-hide " + name);
        Files.delete(tree.resolve(name));
        byte[] sample = Arrays.copyOfRange(hidden, margin, margin + SECTOR);
        int start = placeOf(sample, image) - margin;

        for (int i = 0; i < 4; i++) {
            replace(image, i % 2 == 0 ? "A.BIN" : "Z.BIN", 2 * margin + 20_000 * (i + 1), i + 2);
        }
        Pitland.run("mkdir", image, "NEW");
        Files.createDirectory(tree.resolve("NEW"));

        assertThat(Arrays.copyOfRange(Files.readAllBytes(image), start, start + length))
                .isEqualTo(hidden);
        assertThat(IsoReaders.bsdtar(image, true)).isEqualTo(Manifests.ofFolder(tree));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-R -J --md5", "-R -b A.BIN -no-emul-boot", "-R -e A.BIN -no-emul-boot"})
    void replacingAFileAgainAndAgainReusesItsSectors(String options) throws IOException {
        Path image = Masters.xorriso(tree, options);
        long size = 0;
        for (int i = 0; i < 9; i++) {
            replace(image, "A.BIN", 400_000, i);
            size = i == 2 ? Files.size(image) : size;
        }
        assertThat(image).hasSize(size);
        assertThat(IsoReaders.xorriso(image).replaceAll(".*boot.catalog\n", "")).isEqualTo(Manifests.ofFolder(tree));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-R -J", "-R -J -udf"})
    void foldersThatComeAndGoDoNotGrowTheImage(String options) throws IOException {
        Path image = Masters.genisoimage(tree, options);
        Path source = folder.resolve("source");
        List<String> names =
                IntStream.range(0, 40).mapToObj(i -> i + "n".repeat(i * 5)).toList();
        for (String name : names) {
            Trees.file(source.resolve(name).resolve(name), 3000);
        }
        long largest = 0;
        for (int i = 0; i < 7; i++) {
            Pitland.run("add", image, names.stream().map(source::resolve).toList());
            largest = i < 3 ? Math.max(largest, Files.size(image)) : largest;
            assertThat(Files.size(image)).isLessThanOrEqualTo(largest);
            Pitland.run("rm", "-r", image, names);
        }
        assertThat(IsoReaders.bsdtar(image, true)).isEqualTo(Manifests.ofFolder(tree));
    }

    @Test
    void spaceThatAResizeAddsBehindChecksumsIsFree() throws IOException {
        Path image = Masters.xorriso(tree, "-R --md5");
        Pitland.run("resize", image, "2M");
        replace(image, "B.BIN", 1_000_000, 1);
        assertThat(image).hasSize(2 << 20);
        assertThat(IsoReaders.xorriso(image)).isEqualTo(Manifests.ofFolder(tree));
    }

    @Test
    void theFilesOfAConsolesDiscStayWhereTheyAreWhenTheRootGrows() throws IOException {
        Path image = Masters.genisoimage(tree, "-sysid PLAYSTATION -xa");
        byte[] first = Files.readAllBytes(tree.resolve("A.BIN"));
        int start = placeOf(first, image);
        List<Path> added = new ArrayList<>();
        for (int i = 0; i < 300; i++) {
            added.add(Trees.text(tree.resolve("F" + i + ".TXT"), "" + i));
        }
        Pitland.run("add", image, added);
        assertThat(placeOf(first, image)).isEqualTo(start);
        assertThat(IsoReaders.bsdtar(image, false)).isEqualTo(Manifests.ofFolder(tree));
        assertThat(new String(Files.readAllBytes(image), ISO_8859_1)).containsPattern("F299\\.TXT;1\\x00{5}\\x0DUXA");
    }
}
