package org.pitland.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.document.Document;
import org.pitland.testing.Audit;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.volume.format.Medium;

/** The Linux driver reads what Pitland writes, and Pitland reads what the driver then writes. */
@Slow
class LinuxDriverTest {
    private static final String MORE = """
        mkdir kernel
        cp -a awkward/sizes awkward/links kernel/
        mv awkward/d0/moved/Case.txt kernel/renamed
        rm -r awkward/d1 awkward/wide/2*
        echo more >> awkward/sizes/2047.bin
        """;

    @TempDir
    static Path folder;

    private static Path source;
    private static String edited;
    private static String extended;

    @BeforeAll
    static void makeTheExpectedTrees() throws IOException {
        source = Peers.tree("awkward", folder.resolve("source/awkward"));
        Path expected =
                Peers.tree("awkward", folder.resolve("expected/awkward")).getParent();
        shell(
                expected,
                "mv awkward/names awkward/d0/moved; rm -r awkward/deep awkward/wide/1* awkward/sizes/4097.bin; cp -a"
                        + " awkward/dates again");
        Files.move(expected.resolve("again"), expected.resolve("dates"));
        edited = Manifests.ofFolder(expected);
        shell(expected, MORE);
        extended = Manifests.ofFolder(expected);
    }

    private static void shell(Path within, String script) throws IOException {
        Peers.run(new ProcessBuilder("sh", "-ec", script).directory(within.toFile()))
                .succeeded();
    }

    private static void edit(Path image) {
        List<String> doomed = Pitland.run("ls", "-R", image, "awkward/wide").lines().stream()
                .filter(path -> path.startsWith("awkward/wide/1"))
                .toList();
        Pitland.run("mv", image, "awkward/names", "awkward/d0/moved");
        Pitland.run("rm", "-r", image, "awkward/deep", "awkward/sizes/4097.bin", doomed);
        Pitland.run("add", image, source.resolve("dates"));
    }

    private static void letTheDriverWrite(Path image) throws IOException {
        Path script = Files.writeString(folder.resolve("more.sh"), MORE);
        assertThat(Peers.tool("linux-udf", "run", image, script).err()).isEmpty();
        assertThat(Manifests.ofImage(image)).as(image.toString()).isEqualTo(extended);
        try (Document document = Pitland.open(image)) {
            Audit.blocks(document.volume());
        }
    }

    @Test
    void editsOfMkudffsVolumes() throws IOException {
        List<Path> images = new ArrayList<>();
        List<String> kinds = new ArrayList<>();
        for (int size : List.of(512, 2048, 4096)) {
            Stream.of("1.02", "1.50", "2.01").forEach(revision -> kinds.add("-b " + size + " -r " + revision));
        }
        int writable = kinds.size();
        kinds.addAll(List.of(
                "-m cdrw",
                "-m dvdrw",
                "-m cdr",
                "-m cdr -r 1.50",
                "-m dvdr",
                "-m bdr",
                "-m dvd",
                "--space=unalloctable",
                "--space=freedbitmap",
                "--space=freedtable",
                "--strategy=4096",
                "--ad=long --noefe"));
        for (String kind : kinds) {
            Path image = folder.resolve("mkudffs" + kind.replace(" ", "") + ".img");
            Peers.program("mkudffs", Pitland.options(kind), image, 20_000);
            Pitland.run("add", image, source);
            edit(image);
            images.add(image);
        }
        assertThat(Peers.linuxManifests(images))
                .allSatisfy((image, manifest) ->
                        assertThat(manifest).as(image.toString()).isEqualTo(edited));
        for (Path image : images.subList(0, writable)) {
            letTheDriverWrite(image);
        }
    }

    @Test
    void everyMediumCreatedAndEdited() throws IOException {
        String whole = Manifests.ofFolder(source.getParent());
        Map<Path, String> expected = new LinkedHashMap<>();
        List<String> kinds = new ArrayList<>(
                Stream.of(Medium.values()).map(medium -> "-m " + medium).toList());
        kinds.addAll(List.of("-r 2.50", "-r 2.60 --duplicate-metadata", "-m cdr -r 1.50"));
        for (String kind : kinds) {
            Path tight = folder.resolve("tight" + kind.replace(" ", "") + ".img");
            Path image = folder.resolve("sized" + kind.replace(" ", "") + ".img");
            Pitland.run("create", Pitland.options(kind), tight, source.getParent());
            Pitland.run("create", "--size=24M", Pitland.options(kind), image, source.getParent());
            edit(image);
            expected.put(tight, whole);
            expected.put(image, edited);
        }
        assertThat(Peers.linuxManifests(List.copyOf(expected.keySet()))).isEqualTo(expected);
        for (String medium : List.of("hd", "dvdram", "dvdrw")) {
            letTheDriverWrite(folder.resolve("sized-m" + medium + ".img"));
        }
    }

    @Test
    void timesModesAndHardLinksArriveInTheDriver() throws IOException {
        Path image = Pitland.format(folder, "");
        Pitland.run("add", image, source.resolve("dates"));
        Pitland.run("ln", image, "dates/2021", "again");
        Pitland.run("attr", image, "again", "--mode=4751", "--uid=12", "--gid=34");
        Path script = Files.writeString(
                folder.resolve("stat.sh"), "stat -c '%a %u %g %h %Y' dates/2021; stat -c %Y dates/2040 dates/1970");
        assertThat(Peers.tool("linux-udf", "run", image, script).lines())
                .containsExactly("4751 12 34 2 1616853909", "2222222222", "0");
    }
}
