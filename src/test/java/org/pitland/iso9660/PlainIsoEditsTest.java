package org.pitland.iso9660;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** Edits of ISO 9660 images without UDF, which genisoimage made. */
class PlainIsoEditsTest {
    @TempDir
    Path folder;

    private Path tree;

    @BeforeEach
    void makeATree() throws IOException {
        tree = Trees.mixed(folder.resolve("tree"));
        Files.delete(tree.resolve("link"));
        Trees.text(tree.resolve("A long folder name one/inside.txt"), "one");
        Trees.text(tree.resolve("A long folder name two/inside.txt"), "two");
    }

    @Test
    void aPlainImageHasCapitalsAndNoLinks() throws IOException {
        Path image = Masters.genisoimage(tree, "");
        Pitland.run("add", "--to", "docs", image, Trees.text(folder.resolve("autounattend.xml"), "<x/>"));
        assertThat(Pitland.run("ls", image, "DOCS").lines()).contains("AUTOUNATTEND.XML");
        assertThat(Pitland.run("cat", image, "docs/autounattend.xml").out()).isEqualTo("<x/>");
        Pitland.refuses(image, List.of("ln", "-s", image, "x", "y"), "needs Rock Ridge");
    }

    @Test
    void rockRidgeKeepsLongNamesLinksModesAndRelocatedFolders() throws IOException {
        Path deep = Trees.text(tree.resolve("1/2/3/4/5/6/7/8/9/leaf"), "leaf").getParent();
        Path image = Masters.genisoimage(tree, "-R");
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
        for (int i = 0; i < 30; i++) {
            Trees.file(deep.getParent().resolve(i + "n".repeat(250)), i);
        }
        Files.createSymbolicLink(
                deep.resolve("link"), Path.of("/" + ("../" + "t".repeat(254) + "/").repeat(9) + "end"));
        Pitland.run("add", "--replace", "--to", "1/2/3/4/5/6/7", image, deep.getParent());
        Pitland.run("mv", image, "1/2/3/4/5/6/7/8", "eight");
        Files.move(deep.getParent(), tree.resolve("eight"));
        Pitland.run("attr", image, "a.txt", "--mode=750", "--mtime=2001-02-03T04:05:06Z");

        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));

        assertThat(Pitland.run("attr", image, "a.txt").lines()).contains("mode=0750", "mtime=2001-02-03T04:05:06Z");
        Pitland.run("rm", image, "eight/9/link");
        Files.delete(tree.resolve("eight/9/link"));
        assertThat(Masters.readByXorriso(image).replaceAll(".*rr_moved\n", "")).isEqualTo(Manifests.ofFolder(tree));
    }
}
