package org.pitland.ops.maintain;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.testing.Audit;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.testing.windows.WindowsRules;

class ResizeAndConvertTest {
    @TempDir
    Path folder;

    private Path tree;

    @BeforeEach
    void makeATree() throws IOException {
        tree = Trees.mixed(folder.resolve("tree"));
    }

    private void assertSound(Path image) throws IOException {
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
        try (Document document = Pitland.open(image)) {
            Audit.blocks(document.volume());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-r 1.02",
                "-b 2048 --bootarea=mbr",
                "--space=unalloctable",
                "--space=freedbitmap --strategy=4096",
                "-m cdrw --sparspace=64",
                "-m dvd",
                "-m bd",
                "-m bdre",
                "-r 2.50"
            })
    void aVolumeShrinksByMovingDataAndGrowsAgain(String options) throws IOException {
        Path image = Pitland.format(folder, options);
        Pitland.run("add", image, Trees.file(folder.resolve("first"), 5_000_000));
        Pitland.run("add", image, tree + "/.");
        Pitland.run("rm", image, "first");
        Pitland.run("resize", image, "4M");
        assertThat(image).hasSize(4 << 20);
        assertSound(image);
        Pitland.run("resize", image, "min");
        assertThat(Files.size(image)).isLessThan(2_600_000);
        assertSound(image);
        Pitland.refuses(image, List.of("resize", image, "200K"), "cannot be smaller than");
        Pitland.run("resize", image, "200M");
        Pitland.run("add", image, Trees.file(tree.resolve("last"), 3_000_000));
        assertThat(image).hasSize(200 << 20);
        assertSound(image);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--space=freedtable", "-m dvdrw", "-m bdre"})
    void aFixedVolumeGrowsOnlyWhenAsked(String options) throws IOException {
        Path image = Pitland.format(folder, "--size=3M " + options);
        Trees.file(tree.resolve("large"), 9_000_000);
        Pitland.refuses(image, List.of("add", image, tree + "/."), "no space");
        Pitland.run("add", "--grow", image, tree + "/.");
        assertThat(Files.size(image)).isBetween(9_000_000L, 12_500_000L);
        assertSound(image);
    }

    @Test
    void aWriteOnceVolumeKeepsItsSize() throws IOException {
        Path image = Pitland.format(folder, "-m cdr");
        Pitland.refuses(image, List.of("resize", image, "20M"), "write-once");
    }

    @ParameterizedTest
    @CsvSource({
        "-r 1.02,udfrev,1.02",
        "-m bd,udfrev,2.50",
        "-b 4096,blocksize,4096",
        "-m cdr,accesstype,writeonce",
        "-l Other,vid,Other"
    })
    @Tag(WindowsRules.POSIX)
    void convertingChangesWhatIsAskedAndKeepsTheRest(String options, String key, String value) throws IOException {
        Path image = Pitland.format(folder, "-l Name --owner=Ann");
        Pitland.run("add", image, tree + "/.");
        Path target = folder.resolve("converted.img");
        Pitland.run("convert", Pitland.options(options), image, target);
        assertThat(Pitland.run("info", target).facts())
                .containsEntry(key, value)
                .containsEntry("owner", "Ann")
                .containsEntry("uuid", Pitland.run("info", image).facts().get("uuid"));
        assertThat(Files.size(target)).isLessThan(3 << 20);
        assertThat(Pitland.run("attr", target, "big.bin").lines()).contains("links=2");
        Pitland.run("diff", "--attributes", image, target);
    }

    @Test
    void anImageIsConvertedOntoItself() throws IOException {
        Path image = Pitland.format(folder, "");
        Pitland.run("add", image, tree + "/.");
        Pitland.run("protect", image, "hard");
        Pitland.run("convert", image, image);
        assertThat(Pitland.run("protect", image).out()).isEqualTo("none\n");
        assertSound(image);
    }

    @Test
    @Tag(WindowsRules.POSIX)
    void diffNamesEachDifferenceAndExitsAsDiffDoes() throws IOException {
        Path image = folder.resolve("tree.img");
        Pitland.run("create", image, tree);
        assertThat(Pitland.run("diff", image, tree).out()).isEmpty();
        Trees.text(tree.resolve("a.txt"), "alphA\n");
        Trees.delete(tree.resolve("many"));
        Trees.delete(tree.resolve("link"));
        Trees.text(tree.resolve("link"), "");
        Trees.text(tree.resolve("docs/new"), "");
        assertThat(Pitland.attempt("diff", image, tree).failed(1, "").lines())
                .containsExactly(
                        "Content differs: /a.txt",
                        "Only in " + tree + ": /docs/new",
                        "Type differs: /link",
                        "Only in " + image + ": /many");
        Pitland.attempt("diff", image, folder.resolve("absent")).failed(2, "absent");
    }
}
