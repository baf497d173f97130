package org.pitland.nio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.testing.windows.WindowsRules;

class SavingTest {
    @TempDir
    Path folder;

    @Test
    void nothingIsWrittenBeforeClosingOrAfterDiscarding() throws IOException {
        Path image = Pitland.format(folder, "--size=1M");
        byte[] before = Files.readAllBytes(image);
        FileSystem disc = Images.open(image);
        SeekableByteChannel channel = Files.newByteChannel(Files.writeString(disc.getPath("a"), "alpha"));
        assertThat(image).hasBinaryContent(before);
        Images.discard(disc);
        disc.close();
        assertThat(image).hasBinaryContent(before);
        assertThatThrownBy(channel::size).isInstanceOf(ClosedChannelException.class);
        assertThatThrownBy(() -> Files.size(disc.getPath("a"))).isInstanceOf(ClosedFileSystemException.class);
    }

    @Test
    void aFailedCloseLeavesTheImageAsItWas() throws IOException {
        Path image = Pitland.format(folder, "--size=1M");
        FileSystem disc = Images.open(image);
        Files.writeString(disc.getPath("ours"), "alpha");
        Pitland.run("mkdir", image, "theirs");
        byte[] before = Files.readAllBytes(image);
        assertThatThrownBy(disc::close).hasMessageContaining("another program");
        assertThat(disc.isOpen()).isFalse();
        assertThat(image).hasBinaryContent(before);
    }

    @ParameterizedTest
    @CsvSource({"hd, 40", "hd, 30000", "bdre, 40", "bdre, 30000", "cdr, 30000", "worm, 3000", "cdrw, 3000"})
    void whatWasAcceptedUntilTheVolumeWasFullIsSaved(String medium, int size) throws IOException {
        Path image = Pitland.format(folder, "--size=6M -m " + medium);
        byte[] data = Trees.noise(size, 1);
        int[] count = {0};
        try (FileSystem disc = Images.open(image)) {
            assertThatThrownBy(() -> {
                        for (; count[0] < 20_000; count[0]++) {
                            Files.write(disc.getPath("file" + count[0]), data);
                        }
                    })
                    .hasMessageContainingAll("file", "no space left");
            assertThat(Files.getFileStore(disc.getPath("/")).getUsableSpace()).isLessThan(400_000);
        }
        assertThat(Pitland.run("cat", image, "file" + (count[0] - 1)).bytes()).isEqualTo(data);
    }

    @Test
    void deletingMakesRoomAndSoDoesGrowing() throws IOException {
        Path image = Pitland.format(folder, "--size=2M");
        byte[] data = Trees.noise(1_200_000, 1);
        try (FileSystem disc = Images.open(image)) {
            Files.write(disc.getPath("a"), data);
        }
        try (FileSystem disc = Images.open(image)) {
            assertThatThrownBy(() -> Files.copy(disc.getPath("a"), disc.getPath("b")))
                    .hasMessageContaining("no space left");
            Files.delete(disc.getPath("a"));
            Files.write(disc.getPath("b"), data);
        }
        try (FileSystem disc = Images.open(image, Map.of("grow", true))) {
            Files.copy(disc.getPath("b"), disc.getPath("c"));
        }
        assertThat(Pitland.run("ls", image).lines()).containsExactly("b", "c");
        assertThat(Pitland.run("cat", image, "c").bytes()).isEqualTo(data);
    }

    @Test
    void whatTheFormatCannotStoreIsRefusedAtOnce() throws IOException {
        Path image = Pitland.format(folder, "");
        try (FileSystem disc = Images.open(image)) {
            Path kept = Files.createFile(disc.getPath("kept"));
            Path tooLong = disc.getPath("x".repeat(255));
            assertThatThrownBy(() -> Files.createFile(tooLong)).hasMessageContaining("too long");
            assertThatThrownBy(() -> Files.move(kept, tooLong)).hasMessageContaining("too long");
            assertThatThrownBy(() -> Files.createSymbolicLink(disc.getPath("l"), tooLong))
                    .hasMessageContaining("too long");
        }
        assertThat(Pitland.run("ls", image).lines()).containsExactly("kept");
    }

    @Test
    void aCommodoreDiskTakesFilesAndRefusesLinks() throws IOException {
        Path image = folder.resolve("games.d64");
        Pitland.run("format", image);
        try (FileSystem disc = FileSystems.newFileSystem(image)) {
            Path one = Files.writeString(disc.getPath("one.prg"), "first");
            Files.writeString(disc.getPath("two.prg"), "second");
            assertThatThrownBy(() -> Files.createLink(disc.getPath("link.prg"), one))
                    .hasMessageContainingAll("link.prg", "no hard links");
        }
        try (FileSystem disc = Images.open(image)) {
            Files.move(disc.getPath("one.prg"), disc.getPath("three.prg"));
            Files.move(disc.getPath("two.prg"), disc.getPath("one.prg"));
            Files.move(disc.getPath("three.prg"), disc.getPath("two.prg"));
        }
        assertThat(Pitland.run("cat", image, "one.prg").out()).isEqualTo("second");
        assertThat(Pitland.run("cat", image, "two.prg").out()).isEqualTo("first");
        Pitland.run("check", image);
    }

    @Test
    @Tag(WindowsRules.POSIX)
    void foldersMaySwapPlacesAndAFileKeepsItsUnseenHardLinks() throws IOException {
        Path image = folder.resolve("bridge.iso");
        Pitland.run("create", "--bridge", image, Trees.mixed(folder.resolve("tree")));
        try (FileSystem disc = Images.open(image)) {
            Files.writeString(disc.getPath("big.bin"), "short now");
            Files.move(disc.getPath("docs/deep"), disc.getPath("outer"));
            Files.move(disc.getPath("docs"), disc.getPath("outer/deep"));
            Files.move(disc.getPath("outer"), disc.getPath("docs"));
        }
        assertThat(Pitland.run("cat", image, "docs/deep/hard").out()).isEqualTo("short now");
        assertThat(Pitland.run("ls", image, "docs").out()).contains("Привет.txt");
        Pitland.run("check", image);
    }

    @Test
    void attributesTravelWithCopiesAndAreSaved() throws IOException {
        FileTime time = FileTime.from(Instant.parse("2001-02-03T04:05:06.123456Z"));
        Path source = Files.setLastModifiedTime(Trees.file(folder.resolve("source"), 5000), time);
        Path first = Pitland.format(folder, "");
        Path second = Pitland.format(folder, "");
        try (FileSystem one = Images.open(first);
                FileSystem other = Images.open(second)) {
            Path file = Files.copy(source, one.getPath("a"), COPY_ATTRIBUTES);
            Files.setOwner(file, one.getUserPrincipalLookupService().lookupPrincipalByName("1000"));
            Files.setAttribute(
                    file, "posix:group", one.getUserPrincipalLookupService().lookupPrincipalByGroupName("7"));
            Files.setAttribute(file, "posix:permissions", PosixFilePermissions.fromString("rwxr-----"));
            Files.move(file, other.getPath("b"));
            assertThat(file).doesNotExist();
        }
        try (FileSystem disc = Images.open(second)) {
            Path file = disc.getPath("b");
            assertThat(Files.readAttributes(file, "posix:owner,group,size").toString())
                    .contains("owner=1000", "group=7", "size=5000");
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rwxr-----");
            Path back = Files.copy(file, folder.resolve("back"), COPY_ATTRIBUTES);
            assertThat(back).hasSameBinaryContentAs(source);
            assertThat(Files.getLastModifiedTime(back)).isEqualTo(time);
        }
    }

    @Test
    void anOpenChannelFollowsItsFileAndIsSavedWithIt() throws IOException {
        Path image = Pitland.format(folder, "");
        try (FileSystem disc = Images.open(image)) {
            OutputStream moved = Files.newOutputStream(disc.getPath("a"));
            InputStream deleted = Files.newInputStream(Files.writeString(disc.getPath("gone"), "still here"));
            Files.move(disc.getPath("a"), disc.getPath("b"));
            Files.delete(disc.getPath("gone"));
            moved.write("written late".getBytes(UTF_8));
            assertThat(deleted).hasContent("still here");
        }
        assertThat(Pitland.run("cat", image, "b").out()).isEqualTo("written late");
    }

    @Test
    @Timeout(30)
    void tenThousandFilesGoIntoOneFolderFromSeveralThreads() throws IOException {
        Path image = folder.resolve("many.iso");
        try (FileSystem disc = Images.open(image, Map.of("createAs", "dvd"))) {
            IntStream.range(0, 10_000).parallel().forEach(i -> {
                try {
                    Files.writeString(disc.getPath("file" + i), "number " + i);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        }
        try (FileSystem disc = Images.open(image)) {
            for (int i = 0; i < 10_000; i++) {
                assertThat(Files.readString(disc.getPath("file" + i))).isEqualTo("number " + i);
            }
        }
    }
}
