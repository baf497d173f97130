package org.pitland.ui.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DroppedFilesTest {
    @TempDir
    Path folder;

    private static DroppedFiles dropOf(Path... files) {
        return new DroppedFiles(Stream.of(files)
                .map(file -> new File(DroppedFiles.garble(file.toString())).getPath())
                .toList());
    }

    @Test
    void spoilsNamesAsTheToolkitDoes() {
        assertThat(DroppedFiles.garble("/é😀.txt")).isEqualTo("/éð\u009f\u0098\u0080.");
    }

    @Test
    void findsFilesWhoseNamesOrFoldersHoldEmoji() throws IOException {
        Path last = Files.createFile(folder.resolve("trip 😀"));
        Path inner = Files.createFile(
                Files.createDirectory(folder.resolve("🎵 songs")).resolve("first song.mp3"));
        Path plain = Files.createFile(folder.resolve("plain.txt"));
        assertThat(dropOf(last, inner, plain).resolve()).containsExactly(last, inner, plain);
    }

    @Test
    void findsAFolderThatWasNamedWithAFinalSlash() throws IOException {
        Path album = Files.createDirectory(folder.resolve("Fotos 😀 é"));
        assertThat(new DroppedFiles(List.of(DroppedFiles.garble(album + "/"))).resolve())
                .containsExactly(album);
    }

    @Test
    void neverGuessesBetweenFilesThatArriveAlike() throws IOException {
        Path text = Files.createFile(folder.resolve("😀 a.txt"));
        Path picture = Files.createFile(folder.resolve("😀 a.png"));
        assertThatThrownBy(() -> dropOf(text).resolve()).hasMessageContaining("Use Add Files");
        assertThat(dropOf(text, picture).resolve()).containsExactlyInAnyOrder(text, picture);
    }
}
