package org.pitland.iso9660;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.IsoReaders;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Outcome;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** The order that libarchive needs, in cases that random histories seldom meet, and what a check says of it. */
class ReadingOrderTest {
    private static final int SECTOR = 2048;
    private static final int ROOT_RECORD = 16 * SECTOR + 156;

    @TempDir
    Path folder;

    private Path tree;

    @BeforeEach
    void makeATree() throws IOException {
        tree = folder.resolve("tree");
        Trees.text(tree.resolve("d/a.txt"), "a");
    }

    private void addToRoot(Path image, int count) throws IOException {
        List<Path> added = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            added.add(Trees.text(tree.resolve("file" + i + "n".repeat(i % 200)), "" + i));
        }
        Pitland.run("add", image, added);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-R -J", "-R -J -udf"})
    void smallFilesMakeWayForARootThatOutgrowsAllDirectories(String options) throws IOException {
        Path image = Masters.genisoimage(tree, options);
        addToRoot(image, 1500);
        assertThat(IsoReaders.bsdtar(image, true)).isEqualTo(Manifests.ofFolder(tree));
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
    }

    @Test
    void aRootThatCannotGrowBeforeABootImageIsStillReadFromAFile() throws IOException {
        Trees.file(tree.resolve("boot.bin"), 4096);
        Trees.file(tree.resolve("d").resolve("l".repeat(200)), 17 << 20);
        Trees.text(tree.resolve("1/2/3/4/5/6/7/8/9/leaf"), "leaf");
        Path image = Masters.genisoimage(tree, "-R -b boot.bin -no-emul-boot -c boot.cat -hide boot.cat");
        addToRoot(image, 300);
        assertThat(IsoReaders.bsdtar(image, false)).isEqualTo(Manifests.ofFolder(tree));
        assertThat(Pitland.run("check", image).out()).doesNotContain("iso-");
    }

    @Test
    void foldersThatAreRelocatedTwiceOverAreRead() throws IOException {
        Trees.text(tree.resolve("1/2/3/4/5/6/7/8/9/10/11/12/13/14/15/16/17/leaf"), "leaf");
        Path image = Masters.genisoimage(tree, "-R");
        addToRoot(image, 40);
        assertThat(IsoReaders.bsdtar(image, true)).isEqualTo(Manifests.ofFolder(tree));
        assertThat(IsoReaders.xorriso(image)).isEqualTo(Manifests.ofFolder(tree));
    }

    @Test
    void theSmallestImageIsRead() throws IOException {
        Trees.text(tree.resolve("d/empty"), "");
        Path image = Masters.genisoimage(tree, "-R");
        Pitland.run("mv", image, "d/empty", "empty");
        Pitland.run("rm", "-r", image, "d");
        Pitland.run("resize", image, "min");
        assertThat(IsoReaders.bsdtar(image, true)).matches("f\t0\t\\w+\tempty\n");
    }

    @Test
    void aTargetThatXorrisoRefusesGivesAWarning() throws IOException {
        Path image = Masters.genisoimage(tree, "-R");
        String target = "tt/".repeat(1000) + "end";
        assertThat(Pitland.run("ln", "-s", image, target, "link").err()).contains("xorriso cannot load");
        assertThat(IsoReaders.bsdtar(image, true)).contains(target);
    }

    @Test
    void entriesWithoutRockRidgeNamesTakeJoliets() throws IOException {
        Trees.text(tree.resolve("d/user-data"), "old");
        Trees.text(tree.resolve("d/meta-data"), "");
        Path image = Masters.genisoimage(tree, "-R -J -l");
        String bytes = new String(Files.readAllBytes(image), ISO_8859_1);
        Files.write(image, bytes.replaceAll("(?s)NM(.\\x01\\x00)", "PD$1").getBytes(ISO_8859_1));
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));

        for (String name : List.of("d/user-data", "d/meta-data")) {
            Pitland.run("add", "--replace", "--to", "d", image, Trees.text(tree.resolve(name), "new " + name));
        }
        assertThat(Masters.readBy7Zip(image, "iso")).isEqualTo(Manifests.ofFolder(tree));
        assertThat(Manifests.contents(IsoReaders.bsdtar(image, true)))
                .isEqualTo(Manifests.contents(Manifests.ofFolder(tree)));
    }

    /** Moves the primary root to the last sector, which is padding. Records and path tables are left to the repair. */
    private static void moveRootToTheEnd(Path image) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(image));
        int length = bytes.getInt(ROOT_RECORD + 14);
        int sector = (bytes.capacity() - length) / SECTOR - 1;
        bytes.put(sector * SECTOR, bytes.array(), bytes.getInt(ROOT_RECORD + 6) * SECTOR, length);
        for (int record : List.of(ROOT_RECORD, sector * SECTOR)) {
            bytes.putInt(record + 2, Integer.reverseBytes(sector)).putInt(record + 6, sector);
        }
        Files.write(image, bytes.array());
    }

    @ParameterizedTest
    @ValueSource(strings = {"-R -J", "-R -J -udf"})
    void aHundredFoldersBeforeTheirParentAreOneFindingWithARepair(String options) throws IOException {
        for (int i = 1; i < 100; i++) {
            Trees.text(tree.resolve("folder" + i + "/file"), "" + i);
        }
        Trees.text(tree.resolve("n".repeat(200)), "long");
        Path image = Masters.genisoimage(tree, options);
        moveRootToTheEnd(image);

        Outcome check = Pitland.attempt("check", image);
        assertThat(check.status()).isEqualTo(4);
        assertThat(check.lines())
                .filteredOn(line -> line.contains("before its parent"))
                .singleElement()
                .asString()
                .contains("iso-directory-order", "primary tree", "100");
        for (String code : List.of("iso-continuation-order", "iso-parent-wrong", "iso-path-table")) {
            assertThat(check.lines()).filteredOn(line -> line.contains(code)).hasSize(1);
        }

        assertThat(Pitland.attempt("check", "--repair", image).status()).isEqualTo(1);
        assertThat(Pitland.run("check", image).out()).doesNotContain("iso-");
        assertThat(IsoReaders.bsdtar(image, true)).isEqualTo(Manifests.ofFolder(tree));
    }

    @Test
    void xorrisoReadsAShrunkImageThatEndsWithADirectory() throws IOException {
        Path image = Masters.genisoimage(tree, "-R");
        Pitland.run("resize", image, "min");
        for (int i = 0; i < 20; i++) {
            Pitland.run("mkdir", image, "d/new" + i);
            Files.createDirectory(tree.resolve("d/new" + i));
            if (i % 5 == 4) {
                Pitland.run("resize", image, "min");
            }
            assertThat(IsoReaders.xorriso(image)).isEqualTo(Manifests.ofFolder(tree));
        }
    }

    @Test
    void shrinkingMovesThePointersBehindAnXaField() throws IOException {
        Trees.text(tree.resolve("1/2/3/4/5/6/7/8/9").resolve("n".repeat(200)), "leaf");
        Path image = Masters.genisoimage(tree, "-xa -R");
        Pitland.run("resize", image, "min");
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
    }

    @Test
    void aFurtherNameOfANumberedFileIsReadFromAPipe() throws IOException {
        Path image = Masters.xorriso(tree, "-R --hardlinks");
        Pitland.run("ln", image, "d/a.txt", "b.txt");
        Trees.text(tree.resolve("b.txt"), "a");
        assertThat(IsoReaders.bsdtar(image, true)).isEqualTo(Manifests.ofFolder(tree));
    }
}
