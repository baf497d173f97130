package org.pitland.udf.allocation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.io.Fill;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.ops.edit.Edits;
import org.pitland.space.Extent;
import org.pitland.testing.Damages;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.SpaceMap;

/** Write-once history, and erased against unerased space. */
class OpticalMediaTest {
    @TempDir
    Path folder;

    @Test
    void eachSaveOfAWormVolumeRecordsAFileSetThatStaysReadable() throws IOException {
        Path image = Damages.sound(folder, "-m worm --size=4M");
        List<String> trees = new ArrayList<>(List.of(Manifests.ofImage(image)));
        for (List<Object> edit : List.<List<Object>>of(
                List.of("add", "--replace", image, Trees.file(folder.resolve("a"), 777)),
                        List.of("mv", image, "d/e", "moved"),
                List.of("rm", "-r", image, "d", "b"), List.of("ln", image, "a", "moved/again"))) {
            Pitland.run(edit);
            trees.add(Manifests.ofImage(image));
        }
        assertThat(trees).doesNotHaveDuplicates();
        for (int number = 0; number < trees.size(); number++) {
            Pitland.run("extract", "--file-set", number, image, folder.resolve("out" + number));
            assertThat(Manifests.ofFolder(folder.resolve("out" + number))).isEqualTo(trees.get(number));
        }
        assertThat(Pitland.run("set", "info", image).lines())
                .filteredOn(line -> line.matches("fileset=[1-4],.*protection=hard"))
                .hasSize(4);
        Pitland.attempt("ls", "--file-set", 5, image).failed(1, "from 0 to 4");
        Pitland.refuses(image, List.of("mkdir", "--file-set", 2, image, "x"), "not its newest file set");
        Pitland.refuses(image, List.of("wipe", "--files", image), "write-once");
    }

    @Test
    void closingAWormVolumeEndsBothSequencesInBlocksThatWereBlank() throws IOException {
        Path image = Damages.sound(folder, "-m worm --size=4M");
        Pitland.run("mkdir", image, "late");
        String tree = Manifests.ofImage(image);
        byte[] before = Files.readAllBytes(image);
        Pitland.run("close", image);
        byte[] after = Files.readAllBytes(image);
        for (int at = 0; at < before.length; at += 2048) {
            if (!Fill.isZero(before, at, 2048)) {
                assertThat(Arrays.mismatch(before, at, at + 2048, after, at, at + 2048))
                        .as("sector %d", at / 2048)
                        .isNegative();
            }
        }
        assertClosedWorm(image);
        assertThat(Manifests.ofImage(image)).isEqualTo(tree);
    }

    @Test
    void aWormVolumeCanBeMadeClosed() throws IOException {
        assertClosedWorm(Pitland.format(folder, "-m worm --closed"));
        Path tree = Files.createDirectory(folder.resolve("tree"));
        Trees.file(tree.resolve("a"), 5000);
        Pitland.run("create", "-m", "worm", "--closed", folder.resolve("filled.img"), tree);
        assertClosedWorm(folder.resolve("filled.img"));
        assertThat(Manifests.ofImage(folder.resolve("filled.img"))).isEqualTo(Manifests.ofFolder(tree));
    }

    private static void assertClosedWorm(Path image) throws IOException {
        assertThat(new Surgery(image).all("Terminating Descriptor"))
                .as("those of both volume sequences, the integrity sequence and the file set's")
                .hasSize(4);
        assertThat(Pitland.run("check", image).lines())
                .singleElement()
                .asString()
                .endsWith("clean");
        Pitland.refuses(image, List.of("mkdir", image, "more"), "the disc is closed");
    }

    @Test
    void manyEditsInOneSaveCostOneFileSet() throws IOException {
        try (Document document = Pitland.open(Damages.sound(folder, "-m worm --size=4M"))) {
            for (String name : List.of("x", "y", "z")) {
                Edits.newFolder(document, EntryPath.parse(name));
            }
            document.save(Progress.NONE);
            assertThat(document.volume().history().fileSets()).hasSize(2);
            assertThat(document.volume().history().alternatives())
                    .singleElement()
                    .matches(earlier -> earlier.title().startsWith("File set 0"));
        }
    }

    @Test
    void blocksThatAFailedSaveHasWrittenArePassedOver() throws IOException {
        Path image = Damages.sound(folder, "-m worm --size=4M");
        byte[] debris = Trees.noise(9000, 1);
        new Surgery(image).write(2 << 20, Bytes.of(debris));
        Path large = Trees.file(folder.resolve("large"), 2 << 20);
        Pitland.run("add", image, large);
        assertThat(large).hasBinaryContent(Pitland.run("cat", image, "large").bytes());
        assertThat(Arrays.copyOfRange(Files.readAllBytes(image), 2 << 20, (2 << 20) + debris.length))
                .isEqualTo(debris);
    }

    @ParameterizedTest
    @ValueSource(strings = {"unallocbitmap", "unalloctable"})
    void onMoWhatIsDeletedIsKeptApartAndUsedLast(String space) throws IOException {
        Path image = Damages.sound(folder, "-m mo --size=4M --space=" + space);
        assertThat(unerased(image)).isZero();
        Pitland.run("rm", image, "b");
        assertThat(unerased(image)).isEqualTo(4);
        Pitland.run("add", image, Trees.file(folder.resolve("new"), 5000));
        assertThat(unerased(image)).isEqualTo(4);
    }

    private static long unerased(Path image) throws IOException {
        try (Document document = Pitland.open(image)) {
            SpaceMap freed = document.volume().layout().spaceMaps().get(1);
            assertThat(freed.kind()).startsWith("freed");
            return freed.freeSpace().countFree(new Extent(0, freed.blocks()));
        }
    }
}
