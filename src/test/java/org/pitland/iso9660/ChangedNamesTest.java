package org.pitland.iso9660;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** Joliet and the primary tree change names, and may thereby give one file the name of another. */
class ChangedNamesTest {
    @TempDir
    Path folder;

    /** The content of each file of the Joliet tree, as isoinfo reads it. */
    private static List<String> inJoliet(Path image) throws IOException {
        List<String> contents = new ArrayList<>();
        for (String path : Peers.program("isoinfo", "-J", "-f", "-i", image).lines()) {
            contents.add(Peers.program("isoinfo", "-J", "-x", path, "-i", image).out());
        }
        return contents;
    }

    @ParameterizedTest
    @ValueSource(strings = {"--iso9660", "--bridge"})
    void bothFilesStayInEveryTree(String kind) throws IOException {
        Path tree = Trees.text(folder.resolve("tree/a:b"), "1").getParent();
        Path image = folder.resolve("test.iso");
        Pitland.run("create", kind, image, tree);
        Pitland.run("add", image, Trees.text(tree.resolve("a_b"), "2"));
        assertThat(inJoliet(image)).containsExactlyInAnyOrder("1", "2");
        Pitland.run("add", image, Trees.text(folder.resolve("A_B"), "3"));
        assertThat(Pitland.run("ls", "--tree", "primary", image).lines()).hasSize(3);
        Pitland.run("rm", image, "a_b", "A_B");
        assertThat(inJoliet(image)).containsExactly("1");
        Pitland.run("add", image, Trees.text(folder.resolve("c"), "4"));
        Pitland.run("mv", image, "c", "a_b");
        assertThat(inJoliet(image)).containsExactlyInAnyOrder("1", "4");

        Pitland.run("create", kind, image, tree);
        assertThat(inJoliet(image)).containsExactlyInAnyOrder("1", "2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--iso9660", "--bridge"})
    void aFolderIsNotTakenForOneThatHasGotItsName(String kind) throws IOException {
        Trees.text(folder.resolve("tree/a:b/one"), "1");
        Trees.text(folder.resolve("tree/a_b/two"), "2");
        Path image = folder.resolve("test.iso");
        Pitland.run("create", kind, image, folder.resolve("tree"));

        Pitland.run("add", image, "--to", "a_b", Trees.text(folder.resolve("three"), "3"));
        List<String> paths = Peers.program("isoinfo", "-J", "-f", "-i", image).lines();
        String two =
                paths.stream().filter(path -> path.endsWith("/two")).findFirst().orElseThrow();
        assertThat(paths).contains(two.replace("two", "three"));

        Pitland.run("rm", "-r", image, "a_b");
        assertThat(Peers.program("isoinfo", "-J", "-f", "-i", image).lines()).containsExactly("/a_b", "/a_b/one");
    }
}
