package org.pitland.udf.recover;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Damages;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.FileExtent;

class RecoveryTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {"--size=1M", "--size=1M -r 1.02", "--size=1M -r 2.50", "--size=2M -m cdr", "--size=2M -m worm"})
    void deletedFilesComeBackWholeUnderTheirNames(String options) throws IOException {
        Path image = Damages.sound(folder, options);
        List<String> deleted = Manifests.ofImage(image)
                .lines()
                .filter(line -> line.matches("f.*\t(b|d/.*)"))
                .toList();
        Pitland.run("rm", "-r", image, "b", "d");
        assertThat(Pitland.run("recover", image, folder.resolve("out")).lines())
                .hasSize(3)
                .allMatch(line -> line.startsWith("whole"));
        assertThat(Manifests.ofFolder(folder.resolve("out")).lines().filter(line -> line.startsWith("f")))
                .containsExactlyElementsOf(deleted);
    }

    @Test
    void aFileWhoseBlocksWereUsedAgainIsCalledPartial() throws IOException {
        Path image = Damages.sound(folder, "--size=1M");
        FileExtent old = new Surgery(image).firstExtent("b");
        Pitland.run("rm", image, "b");
        new Surgery(image).setExtents("a", AllocationDescriptor.SHORT, 100, FileExtent.recorded(100, old.start()));
        assertThat(Pitland.run("recover", "--dry-run", image, folder.resolve("out"))
                        .lines())
                .singleElement()
                .asString()
                .startsWith("partial")
                .contains("/b");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--size=1M", "--size=2M -b 2048", "-m dvd", "-m bd", "--size=2M -m cdr"})
    void withoutAnchorsAScanFindsEveryFile(String options) throws IOException {
        Path image = Damages.sound(folder, options);
        String before = Manifests.ofImage(image);
        Surgery surgery = new Surgery(image);
        for (long anchor : surgery.all("Anchor Volume Descriptor Pointer")) {
            surgery.zero(anchor);
        }
        Pitland.attempt("ls", image).failed(1, "no anchor");
        Pitland.run("recover", image, folder.resolve("out"));
        assertThat(Manifests.ofFolder(folder.resolve("out"))).isEqualTo(before);
    }

    @Test
    void filesOfAnEarlierSessionAreFoundAndNothingInTheFolderIsReplaced() throws IOException {
        Path image = Damages.sound(folder, "-m dvd");
        String before = Manifests.ofImage(image);
        Pitland.run(
                "create",
                "-m",
                "dvd",
                "--startblock=" + Files.size(image) / 2048,
                image,
                Trees.text(folder.resolve("second/new"), "new").getParent());
        Trees.text(folder.resolve("out/a"), "mine");
        assertThat(Pitland.run("recover", image, folder.resolve("out")).out()).contains("Session at sector 0");
        assertThat(folder.resolve("out/a")).hasContent("mine");
        assertThat(Manifests.contents(Manifests.ofFolder(folder.resolve("out"))))
                .containsAll(Manifests.contents(before));
    }
}
