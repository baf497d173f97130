package org.pitland.ops.transfer;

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
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.testing.windows.WindowsRules;

class ExtractionTest {
    @TempDir
    Path folder;

    private Path image;
    private Path out;
    private Path outside;

    @BeforeEach
    void format() throws IOException {
        image = Pitland.format(folder, "--ad=short");
        out = folder.resolve("host/out");
        outside = Files.createDirectories(folder.resolve("host/outside"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"..", ".", "../outside/x", "/tmp", "a\0b"})
    void aNameThatCouldLeadOutIsMappedAndReported(String name) throws IOException {
        String harmless = "n".repeat(name.length());
        Pitland.run(
                "add",
                image,
                Trees.text(folder.resolve(harmless + "/inner"), "kept").getParent());
        new Surgery(image).rename(harmless, name);
        assertThat(Pitland.run("extract", image, out).err()).contains("cannot be stored here");
        assertThat(Manifests.ofFolder(folder.resolve("host"))
                        .lines()
                        .map(line -> line.substring(line.lastIndexOf('\t') + 1)))
                .hasSize(4)
                .allMatch(path -> path.equals("out") || path.equals("outside") || path.startsWith("out/"));
    }

    @Test
    void aFolderNamedLikeALinkIsNotWrittenThroughIt() throws IOException {
        Pitland.run("ln", "-s", image, outside, "same");
        Pitland.run(
                "add", image, Trees.text(folder.resolve("twin/inner"), "kept").getParent());
        new Surgery(image).rename("twin", "same");
        Pitland.run("extract", image, out);
        assertThat(outside).isEmptyDirectory();
        assertThat(out.resolve("same (2)/inner")).hasContent("kept");
    }

    @Test
    @Tag(WindowsRules.POSIX)
    void linksAlreadyInTheTargetAreReplacedNotFollowed() throws IOException {
        Pitland.run(
                "add",
                image,
                Trees.text(folder.resolve("docs/inner"), "new").getParent(),
                Trees.text(folder.resolve("file"), "new"));
        Path victim = Trees.text(outside.resolve("victim"), "old");
        Files.createSymbolicLink(Files.createDirectories(out).resolve("docs"), outside);
        Files.createSymbolicLink(out.resolve("file"), victim);
        Pitland.attempt("extract", image, out).failed(1, "already exists", "--replace");
        Pitland.run("extract", "--replace", image, out);
        assertThat(Manifests.ofFolder(outside).lines()).hasSize(1);
        assertThat(victim).hasContent("old");
        assertThat(Manifests.ofFolder(out)).isEqualTo(Manifests.ofImage(image));
    }

    @Test
    void extractingAgainIsHarmlessButOtherContentIsKept() throws IOException {
        Pitland.run("add", image, Trees.mixed(folder.resolve("tree")) + "/.");
        Pitland.run("extract", image, out, "docs/deep", "a.txt");
        assertThat(Manifests.ofFolder(out).lines()).hasSize(4);
        Pitland.run("extract", image, out);
        Trees.text(out.resolve("a.txt"), "edited");
        Pitland.attempt("extract", image, out).failed(1, "a.txt: already exists with other content");
        assertThat(out.resolve("a.txt")).hasContent("edited");
    }

    @Test
    void aNameTooLongForTheHostIsShortenedAndStaysDistinct() throws IOException {
        Pitland.run("mkdir", image, "語".repeat(120) + "a.txt", "語".repeat(120) + "b.txt");
        assertThat(Pitland.run("extract", image, out).err().lines()).hasSize(2);
        assertThat(Manifests.ofFolder(out).lines()).hasSize(2).allMatch(line -> line.matches(".*語~\\w{8}\\.txt"));
    }

    @Test
    void theImageItselfIsNeverReplaced() throws IOException {
        Pitland.run("add", image, Trees.text(folder.resolve("test.img"), "impostor"));
        Pitland.refuses(image, List.of("extract", "--replace", image, image.getParent()), "the image itself");
    }
}
