package org.pitland.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

class ExcludeTest {
    @TempDir
    Path folder;

    private Path tree() throws IOException {
        for (String name : List.of("a.bak", "a.txt", "build/x", "sub/b.bak", "sub/build", "sub/deep/c")) {
            Trees.file(folder.resolve("tree").resolve(name), 10);
        }
        return folder.resolve("tree");
    }

    @ParameterizedTest
    @CsvSource({
        "*.bak, a.txt build build/x sub sub/build sub/deep sub/deep/c",
        "build, a.bak a.txt sub sub/b.bak sub/deep sub/deep/c",
        "build/, a.bak a.txt sub sub/b.bak sub/build sub/deep sub/deep/c",
        "./*.bak, a.txt build build/x sub sub/b.bak sub/build sub/deep sub/deep/c",
        "sub/*, a.bak a.txt build build/x sub",
        "tree, a.bak a.txt build build/x sub sub/b.bak sub/build sub/deep sub/deep/c"
    })
    void createAndAddLeaveOutTheSame(String glob, String kept) throws IOException {
        Path made = folder.resolve("made.iso");
        Path added = folder.resolve("added.img");
        Pitland.run("create", "--exclude", glob, made, tree());
        Pitland.run("format", "--size", "2M", added);
        Pitland.run("add", "--exclude", glob, added, tree() + "/.");

        for (Path image : List.of(made, added)) {
            assertThat(Pitland.run("ls", "-R", image).out().lines()).containsExactlyInAnyOrder(kept.split(" "));
        }
    }

    @Test
    void aSourcesOwnNameIsPartOfItsPaths() throws IOException {
        Path image = folder.resolve("added.img");
        Pitland.run("format", "--size", "2M", image);
        Pitland.run(
                "add",
                "--exclude",
                "/sub/deep",
                "--exclude",
                "*.bak",
                image,
                tree().resolve("sub"),
                tree().resolve("a.bak"));

        assertThat(Pitland.run("ls", "-R", image).out().lines()).containsExactly("sub", "sub/build");
    }
}
