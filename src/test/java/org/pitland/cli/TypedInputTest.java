package org.pitland.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.nio.Images;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Processes;
import org.pitland.testing.Trees;
import org.pitland.text.Sizes;
import org.pitland.volume.entry.AttributeText;

/** Paths, sizes and dates as people type them. */
class TypedInputTest {
    @TempDir
    Path folder;

    private Path image;

    @BeforeEach
    void makeAnImage() throws IOException {
        Trees.text(folder.resolve("tree/Docs/Read.txt"), "a");
        Trees.text(folder.resolve("tree/Cafe\u0301"), "b");
        image = folder.resolve("test.iso");
        Pitland.run("create", image, folder.resolve("tree"));
    }

    @Test
    void aLinkWithASlashIsItsFolder() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("Photos"), folder.resolve("tree/Docs"));
        Pitland.run("add", image, link + "/");
        assertThat(Pitland.run("ls", "-R", image).lines()).contains("Photos/Read.txt");
        Pitland.run("add", "--to", "Docs", image, link);
        assertThat(Pitland.run("ls", "-l", image, "Docs").out()).contains("Photos -> ");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "4.7GB|2295104",
                "4,7 GB|2295104",
                "8.5gb|4171712",
                "25GB|12219392",
                "50GB|24438784",
                "100GB|48878592",
                "128GB|62500864",
                "25G|13107200",
                "25GiB|13107200"
            })
    void theSizeOnTheBoxIsThatDisc(String typed, long sectors) {
        assertThat(Sizes.parse(typed)).isEqualTo(sectors * 2048);
    }

    @ParameterizedTest
    @CsvSource({
        "20210327,2021-03-27T00:00:00Z",
        "202103271405,2021-03-27T14:05:00Z",
        "20210327T140509Z,2021-03-27T14:05:09Z",
        "@20210327,1970-08-22T21:58:47Z",
        "1616853909,2021-03-27T14:05:09Z",
        "2000000000,2033-05-18T03:33:20Z"
    })
    void digitsThatLookLikeADateAreOne(String typed, Instant meant) {
        assertThat(AttributeText.time(typed, Instant.EPOCH, ZoneOffset.UTC)).isEqualTo(meant);
    }

    @ParameterizedTest
    @CsvSource({"docs/read.txt,/Docs/Read.txt?", "Docs\\Read.txt,/Docs/Read.txt?", "Caf\u00e9,another Unicode form"})
    void aFailedLookUpSuggestsTheSimilarName(String typed, String hint) {
        Pitland.attempt("cat", image, typed).failed(1, "did you mean", hint);
        Pitland.attempt("rm", image, typed).failed(1, "did you mean", hint);
    }

    @Test
    void aNewNameWithABackslashGetsAWarning() {
        assertThat(Pitland.run("mv", image, "Docs/Read.txt", "Docs\\Read.txt").err())
                .contains("backslash");
    }

    @Test
    void aPipeIsRefusedByName() throws IOException {
        for (List<Object> command : List.<List<Object>>of(
                List.of("add", image, "/dev/stdin"),
                List.of("ls", "/dev/stdin"),
                List.of("boot", image, "--bios", "/dev/stdin"))) {
            ProcessBuilder process = Processes.pitland("64m", command).redirectErrorStream(true);
            assertThat(new String(process.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .contains("/dev/stdin: this is a pipe");
        }
    }

    @Test
    void diffSaysWhatItCannotCompare() throws IOException {
        Peers.program("mkfifo", folder.resolve("tree/pipe"));
        assertThat(Pitland.attempt("diff", image, folder.resolve("tree")).err()).contains("pipe");
    }

    @Test
    void noDryRunWritesAnything() throws IOException {
        Pitland.run("boot", image, "--bios", "Docs/Read.txt");
        String before = Manifests.ofFolder(folder);
        Path absent = folder.resolve("absent");
        for (List<Object> command : List.<List<Object>>of(
                List.of("boot", image, "--extract", absent),
                List.of("create", absent, folder.resolve("tree")),
                List.of("convert", image, absent),
                List.of("format", "--size=1M", image),
                List.of("set", "create", "--size=1M", absent, folder.resolve("tree")),
                List.of("wipe", "--files", image),
                List.of("resize", image, "5M"),
                List.of("check", "--repair", image))) {
            Pitland.run(command, "--dry-run");
            assertThat(Manifests.ofFolder(folder)).as("after %s", command).isEqualTo(before);
        }
    }

    @Test
    void theLibrarysOptionsIgnoreCase() throws IOException {
        try (FileSystem disc = Images.open(image, Map.of("READONLY", true, "colour", "red"))) {
            assertThat(disc.isReadOnly()).isTrue();
        }
    }
}
