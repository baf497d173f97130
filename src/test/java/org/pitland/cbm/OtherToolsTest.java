package org.pitland.cbm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.check.Finding;

/** cbmconvert and cc1541 read what Pitland writes, and the other way round. */
class OtherToolsTest {
    @TempDir
    Path folder;

    /** The folder into which cbmconvert has extracted an image. */
    static Path unpack(Path image) throws IOException {
        Path out = Files.createTempDirectory(image.getParent(), "unpacked");
        Peers.run(new ProcessBuilder(Peers.locate("cbmconvert"), "-N", "-d", image.toString()).directory(out.toFile()))
                .succeeded();
        return out;
    }

    private Path tree(int largest) throws IOException {
        Path tree = folder.resolve("tree");
        for (int size : List.of(1, 253, 254, 255, 508, 509, largest)) {
            Trees.file(tree.resolve("size " + size + ".prg"), size);
        }
        Trees.file(tree.resolve("text.seq"), 900);
        Trees.file(tree.resolve("sixteen letters!.usr"), 70);
        return tree;
    }

    @ParameterizedTest
    @CsvSource({"d64, 120000", "d71, 290000", "d81, 750000"})
    void cbmconvertReadsWhatIsWrittenAndCc1541ListsIt(String type, int largest) throws IOException {
        Path tree = tree(largest);
        Path image = folder.resolve("ours." + type);
        Pitland.run("create", image, tree);
        Pitland.run("rm", image, "size 508.prg");
        Pitland.run("mv", image, "text.seq", "words.usr");
        Pitland.run("add", "--replace", image, Trees.file(tree.resolve("size 1.prg"), 4000));
        Files.delete(tree.resolve("size 508.prg"));
        Files.move(tree.resolve("text.seq"), tree.resolve("words.usr"));
        // Its validation knows only the 1541.
        assertThat(Peers.program("cc1541", type.equals("d64") ? "-V" : "-m", "-m", image)
                        .out())
                .contains("\"words\"", Pitland.run("info", image).facts().get("freeblocks") + " blocks free");

        Path records = Trees.file(folder.resolve("records.rel50"), 35_000);
        Pitland.run("add", image, records);
        Files.copy(records, tree.resolve("records.l32"));
        assertThat(Manifests.ofFolder(unpack(image))).isEqualTo(Manifests.ofFolder(tree));
    }

    @ParameterizedTest
    @CsvSource({
        "d64, -q, 120000",
        "d64, -4, 180000",
        "d64, -5, 180000",
        "d64, -t, 160000",
        "d71, -q, 290000",
        "d71, -c, 290000",
        "d81, -q, 750000"
    })
    void readsAndExtendsWhatCc1541Writes(String type, String option, int largest) throws IOException {
        Path tree = tree(largest);
        Path image = folder.resolve("theirs." + type);
        List<Object> arguments = new ArrayList<>(List.of("-m", option));
        try (Stream<Path> files = Files.list(tree)) {
            for (Path file : files.sorted().toList()) {
                CbmName name = CbmName.parse(file.getFileName().toString());
                arguments.addAll(List.of("-f", name.stem(), "-T", name.type().orElseThrow(), "-w", file));
            }
        }
        Peers.program("cc1541", arguments, image);

        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
        List<Finding> quirks = Disks.findings(image);
        assertThat(quirks)
                .hasSizeLessThan(2)
                .allMatch(finding -> !finding.isError() && finding.message().contains("second side"));
        // It counts the rest of track 53, which the drive keeps from files.
        int free =
                Integer.parseInt(Pitland.run("info", image).facts().get("freeblocks")) + (type.equals("d71") ? 18 : 0);
        assertThat(Peers.program("cc1541", "-m", option.matches("-[45]") ? option : "-m", image)
                        .out())
                .containsIgnoringCase(free + " blocks free");

        Pitland.run("add", image, Trees.file(tree.resolve("more.prg"), 3000));
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
        assertThat(Disks.findings(image)).isEqualTo(quirks);
        Pitland.attempt("check", "--repair", image);
        assertThat(Disks.findings(image)).isEmpty();
    }

    @Test
    void readsTheFlagsAndOrnamentsOfCc1541() throws IOException {
        Path data = Trees.file(folder.resolve("data"), 600);
        Path image = folder.resolve("art.d64");
        List<String> rule = List.of("-N", "-f", "----", "-T", "DEL", "-L");
        Peers.program(
                "cc1541",
                "-m",
                rule,
                "-f",
                "safe",
                "-P",
                "-w",
                data,
                rule,
                "-f",
                "open",
                "-O",
                "-w",
                data,
                "-f",
                "a/b#a0,8",
                "-w",
                data,
                image);

        assertThat(Pitland.run("ls", image).lines())
                .containsExactly("----.del", "----~2.del", "a%2Fb%A0,8.prg", "open.prg", "safe.prg");
        assertThat(Pitland.run("ls", "--native", image).out()).contains(" PRG<", "*PRG ", "\"A/B\",8");
        assertThat(Disks.findings(image)).extracting(Finding::code).containsExactly("file-unclosed");
    }

    @ParameterizedTest
    @CsvSource({"d64, -D4", "d71, -D7", "d81, -D8"})
    void readsWhatCbmconvertWrites(String type, String option) throws IOException {
        Path geos = Files.write(folder.resolve("geos.prg"), Disks.geos("Index", List.of(300, -1, 700), true));
        Path plain = Trees.file(folder.resolve("plain.seq"), 90_000);
        Path image = folder.resolve("theirs." + type);
        Peers.program("cbmconvert", option, image, "-n", geos, plain);

        assertThat(Pitland.run("cat", image, "plain.seq").bytes()).isEqualTo(Files.readAllBytes(plain));
        assertThat(Pitland.run("cat", image, "Index.cvt").bytes()).isEqualTo(Files.readAllBytes(geos));
    }
}
