package org.pitland.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.format.Medium;

class NewVolumeCommandsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-b 1000|--blocksize",
                "-r 3.00|--udfrev",
                "-r 1.02 --vat|--udfrev",
                "-m bdr -r 2.01|--udfrev",
                "-m cdrw -r 1.02|--udfrev",
                "--vat --spartable|--spartable",
                "--spartable=5|--spartable",
                "--vat --strategy=4096|--strategy",
                "-m worm --strategy=4|--strategy",
                "-m worm --space=unallocbitmap|--space",
                "--closed|--closed",
                "--minblocks=400|--minblocks",
                "--sparspace=64|--sparspace",
                "--uuid=123|--uuid",
                "--vid=0123456789012345678901234567890|--vid",
                "--mode=999|--mode",
                "--uid=-2|--uid",
                "--bootarea=gpt|--bootarea",
                "--bootarea=mbr:3|--bootarea",
                "--duplicate-metadata|--duplicate-metadata",
                "--size=100K|at least",
                "--size=3T|larger blocks",
                "--size=big|--size",
                "-m floppy|--media-type",
                "--packetlen=0|--packetlen"
            })
    void anImpossibleOptionIsNamedBeforeAnythingIsWritten(String options, String words) {
        Pitland.attempt("format", "--size=8M", Pitland.options(options), folder.resolve("new.img"))
                .failed(2, words);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void theOrderOfOptionsDoesNotMatter() throws IOException {
        Map<String, String> epoch = Map.of("SOURCE_DATE_EPOCH", "1600000000");
        Pitland.attempt(epoch, null, new Object[] {
                    "format", "-m", "cdrw", "-r", "1.50", "--sparspace=64", "--spartable", folder.resolve("a"), 4000
                })
                .succeeded();
        Pitland.attempt(epoch, null, new Object[] {
                    "format", folder.resolve("b"), 4000, "--spartable", "--sparspace=64", "-r", "1.50", "-m", "cdrw"
                })
                .succeeded();
        assertThat(folder.resolve("a")).hasSameBinaryContentAs(folder.resolve("b"));
    }

    @Test
    void noWriteReportsAndNewFileRefusesAnOldOne() throws IOException {
        Path image = folder.resolve("new.img");
        assertThat(Pitland.run("format", "-n", image, 4000).facts())
                .containsEntry("blocks", "4000")
                .containsEntry("label", "Pitland");
        assertThat(image).doesNotExist();
        Pitland.run("format", image, 4000);
        Pitland.refuses(image, List.of("format", "--new-file", image), "already exists");
    }

    @Test
    void formattingOverAVolumeAsksOnATerminal() throws IOException {
        Path image = Pitland.format(folder, "-l Precious");
        Object[] command = {"format", "-l", "Fresh", "-b", "2048", image};
        Pitland.attempt(Map.of(), "\n", command).failed(1, "'Precious'. Overwrite it?");
        assertThat(Pitland.run("label", image).out()).isEqualTo("Precious\n");
        Pitland.attempt(Map.of(), "y\n", command).succeeded();
        assertThat(Pitland.run("info", image).facts())
                .containsEntry("label", "Fresh")
                .containsEntry("blocks", "4096");
    }

    @Test
    void theBootAreaIsPreservedErasedOrGivenAPartitionTable() throws IOException {
        Path image = Trees.file(folder.resolve("stick.img"), 1 << 20);
        byte[] boot = Arrays.copyOf(Files.readAllBytes(image), 32768);
        Pitland.run("format", "--bootarea=preserve", image);
        assertThat(Files.readAllBytes(image)).startsWith(boot);
        Pitland.run("format", image);
        assertThat(Files.readAllBytes(image)).startsWith(new byte[32768]);
        Pitland.run("format", "--bootarea=mbr", image);
        assertThat(HexFormat.of().formatHex(Files.readAllBytes(image), 446, 512))
                .startsWith("0000010007202000" + "00000000" + "00080000")
                .endsWith("55aa");
    }

    @Test
    void aLargeImageIsSparse() throws IOException {
        Path image = Pitland.format(folder, "-m bdre --size=bd-dl");
        assertThat(image).hasSize(50_050_629_632L);
        assertThat(Long.parseLong(Peers.program("stat", "-c", "%b", image).out().strip()) * 512)
                .isLessThan(8 << 20);
    }

    @ParameterizedTest
    @EnumSource(Medium.class)
    void createIsReproducibleAndJustLargeEnough(Medium medium) throws IOException {
        Path tree = Trees.mixed(folder.resolve("tree"));
        for (String name : List.of("a", "b")) {
            Pitland.attempt(Map.of("SOURCE_DATE_EPOCH", "1600000000"), null, new Object[] {
                        "create", "-m", medium, folder.resolve(name), tree
                    })
                    .succeeded();
            assertThat(Manifests.ofImage(folder.resolve(name))).isEqualTo(Manifests.ofFolder(tree));
        }
        assertThat(folder.resolve("a")).hasSameBinaryContentAs(folder.resolve("b"));
        assertThat(Files.size(folder.resolve("a"))).isLessThan(1_800_000);
    }

    @Test
    void createSaysHowMuchASizeLacksAndLeavesNoFile() throws IOException {
        Path tree = Trees.file(folder.resolve("tree/large"), 3 << 20).getParent();
        Pitland.attempt("create", "--size=1M", folder.resolve("small.img"), tree)
                .failed(1, "no space", "MiB", "larger size");
        assertThat(folder).isDirectoryNotContaining("glob:**small*");
    }

    @Test
    void aClosedOrProtectedDiscIsFilledFirst() throws IOException {
        Path tree = Trees.mixed(folder.resolve("tree"));
        Path image = folder.resolve("disc.img");
        Pitland.run("create", "-m", "dvdr", "--closed", "--read-only", image, tree);
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
        assertThat(Pitland.run("protect", image).out()).isEqualTo("soft\n");
        Pitland.refuses(image, List.of("mkdir", image, "x"), "closed");
    }

    @Test
    void closingAppendsAnAnchorAndEndsEditing() throws IOException {
        Path image = Pitland.format(folder, "-m cdr");
        Pitland.run("label", image, "Renamed");
        byte[] open = Files.readAllBytes(image);
        Pitland.run("close", image);
        assertThat(Files.readAllBytes(image)).startsWith(open);
        assertThat(Pitland.run("info", image).out()).contains("label=Renamed").containsPattern("(?s)ANCHOR.*ANCHOR");
        Pitland.refuses(image, List.of("mkdir", image, "x"), "closed");
    }

    @Test
    void aWormVolumeTakesProtectionButNoNewLabelAndNoWipe() throws IOException {
        Path image = Pitland.format(folder, "-m worm");
        Pitland.refuses(image, List.of("label", image, "Other"), "never rewritten");
        Pitland.refuses(image, List.of("wipe", "--files", image), "write-once");
        for (String level : List.of("soft", "none", "hard")) {
            Pitland.run("protect", image, level);
            assertThat(Pitland.run("protect", image).out()).isEqualTo(level + "\n");
        }
    }
}
