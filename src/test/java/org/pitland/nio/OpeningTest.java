package org.pitland.nio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.nio.file.ReadOnlyFileSystemException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.format.Medium;

class OpeningTest {
    @TempDir
    Path folder;

    @Test
    void anImageOpensByPathAndByUri() throws IOException {
        Path image = Pitland.format(folder, "--label=Stick");
        try (FileSystem disc = FileSystems.newFileSystem(image)) {
            Files.writeString(disc.getPath("a"), "alpha");
        }
        URI uri = URI.create("pitland:" + image.toUri());
        try (FileSystem disc = FileSystems.newFileSystem(uri, Map.of())) {
            assertThat(Path.of(URI.create(uri + "!/a"))).hasContent("alpha");
            FileStore store = Files.getFileStore(disc.getPath("/"));
            assertThat(List.of(store.name(), store.type(), store.getBlockSize()))
                    .isEqualTo(List.of("Stick", "UDF 2.01", 512L));
            assertThatThrownBy(() -> FileSystems.newFileSystem(uri, Map.of()))
                    .isInstanceOf(FileSystemAlreadyExistsException.class);
        }
        assertThatThrownBy(() -> Path.of(uri)).isInstanceOf(FileSystemNotFoundException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--size=1M", "--size=1M --standalone"})
    void aVolumeSetIsOneTree(String options) throws IOException {
        Path tree = folder.resolve("tree");
        for (int i = 0; i < 6; i++) {
            Trees.file(tree.resolve("old/file" + i), 300_000);
        }
        Path set = folder.resolve("set");
        Pitland.run("set", "create", Pitland.options(options), set, tree);
        try (FileSystem disc = FileSystems.newFileSystem(set)) {
            Files.move(disc.getPath("old"), disc.getPath("new"));
            Files.delete(disc.getPath("new/file0"));
            Files.writeString(disc.getPath("new/note"), "added");
        }
        assertThat(Pitland.run("cat", set, "new/file5").bytes())
                .isEqualTo(Files.readAllBytes(tree.resolve("old/file5")));
        assertThat(Pitland.run("cat", set, "new/note").out()).isEqualTo("added");
        Pitland.run("check", set);
    }

    @Test
    void whatHoldsNoImageIsLeftToOtherProviders() throws IOException {
        Path zip = folder.resolve("a.zip");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
            out.putNextEntry(new ZipEntry("inside"));
        }
        Path text = Trees.text(folder.resolve("a.txt"), "no image");
        for (Path path :
                List.of(zip, text, folder, folder.resolve("absent"), Trees.file(folder.resolve("noise"), 1 << 20))) {
            assertThatThrownBy(() -> new ImageFileSystemProvider().newFileSystem(path, Map.of("create", "true")))
                    .isInstanceOf(UnsupportedOperationException.class);
        }
        try (FileSystem archive = FileSystems.newFileSystem(zip)) {
            assertThat(archive.getPath("inside")).exists();
        }
        assertThatThrownBy(() -> FileSystems.newFileSystem(text)).isInstanceOf(ProviderNotFoundException.class);
        assertThatThrownBy(() -> Images.open(zip)).hasMessageContaining("zip archive");
    }

    @Test
    void aDamagedImageIsNotPassedOn() throws IOException {
        Path image = Pitland.format(folder, "");
        Files.write(image, Arrays.copyOf(Files.readAllBytes(image), 40_000));
        assertThatThrownBy(() -> FileSystems.newFileSystem(image))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("truncated");
    }

    @ParameterizedTest
    @EnumSource(value = Medium.class, mode = EnumSource.Mode.EXCLUDE, names = "WORM")
    void aNewImageWithoutASizeGrows(Medium medium) throws IOException {
        Path image = folder.resolve("new.img");
        byte[] data = Trees.noise(3 << 20, 1);
        try (FileSystem disc = Images.open(image, Map.of("createAs", medium, "label", "Fresh"))) {
            Files.write(Files.createDirectory(disc.getPath("d")).resolve("f"), data);
            assertThat(image).doesNotExist();
        }
        assertThat(Pitland.run("cat", image, "d/f").bytes()).isEqualTo(data);
        assertThat(Pitland.run("info", image).facts()).containsEntry("label", "Fresh");
        Pitland.run("check", image);
    }

    @Test
    void creatingNeverOverwrites() throws IOException {
        Map<String, String> create = Map.of("createAs", "dvd");
        Path text = Trees.text(folder.resolve("a.txt"), "precious");
        assertThatThrownBy(() -> Images.open(text, create)).hasMessageContaining("not a UDF image");
        Path late = Files.createFile(folder.resolve("late.iso"));
        FileSystem disc = FileSystems.newFileSystem(late, create);
        Files.writeString(late, "precious");
        assertThatThrownBy(disc::close).isInstanceOf(FileAlreadyExistsException.class);
        assertThat(List.of(text, late)).allSatisfy(file -> assertThat(file).hasContent("precious"));
    }

    @ParameterizedTest
    @CsvSource({"readOnly, perhaps", "createAs, tape", "size, large"})
    void anUnfitOptionIsNamed(String key, String value) {
        assertThatThrownBy(() -> Images.open(folder.resolve("a.iso"), Map.of(key, value)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(key, value);
    }

    @Test
    void aReadOnlyImageSaysWhy() throws IOException {
        Map<String, FileSystem> discs = Map.of(
                "readOnly", FileSystems.newFileSystem(Pitland.format(folder, ""), Map.of("readOnly", true)),
                "write-protected", Images.open(Pitland.format(folder, "--read-only")));
        for (Map.Entry<String, FileSystem> entry : discs.entrySet()) {
            try (FileSystem disc = entry.getValue()) {
                assertThat(disc.isReadOnly()).isTrue();
                assertThat(Files.isWritable(disc.getPath("/"))).isFalse();
                assertThatThrownBy(() -> Files.createFile(disc.getPath("a")))
                        .isInstanceOf(ReadOnlyFileSystemException.class)
                        .hasMessageContaining(entry.getKey());
            }
        }
    }
}
