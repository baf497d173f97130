package org.pitland.compatibility;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.nio.Images;
import org.pitland.testing.Peers;
import org.pitland.testing.Processes;
import org.pitland.testing.Trees;

/** Under {@code SOURCE_DATE_EPOCH}, each way of making an image writes the bytes that its table pins. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "the sums include the modes that Linux gives files and links")
class WrittenBytesTest {
    private static final FileTime SOURCE_TIME = FileTime.from(Instant.parse("2021-03-27T14:05:09Z"));

    @TempDir
    static Path folder;

    @BeforeAll
    static void prepare() throws IOException {
        prepare(folder);
    }

    /** Makes the sources that the tables name, and has the library write its images. */
    static void prepare(Path folder) throws IOException {
        Pinned.unpack(folder);
        Trees.mixed(folder.resolve("tree"));
        Trees.file(folder.resolve("flat/intro.prg"), 1000);
        Trees.file(folder.resolve("flat/NOTES.SEQ"), 9000);
        Trees.file(folder.resolve("flat/table.rel50"), 5000);
        Trees.file(folder.resolve("nested/intro.prg"), 1000);
        Trees.file(folder.resolve("nested/games/maze.prg"), 30_000);
        Trees.file(folder.resolve("dvd-video/VIDEO_TS/VIDEO_TS.IFO"), 4096);
        Trees.file(folder.resolve("dvd-video/VIDEO_TS/VIDEO_TS.BUP"), 4096);
        Trees.file(folder.resolve("dvd-video/VIDEO_TS/VTS_01_1.VOB"), 40_960);
        Trees.file(folder.resolve("blu-ray/BDMV/index.bdmv"), 200);
        Trees.file(folder.resolve("blu-ray/BDMV/STREAM/00001.m2ts"), 61_440);
        for (int part = 1; part <= 4; part++) {
            Trees.file(folder.resolve("large/year-" + part % 2 + "/part-" + part), 300_000);
        }
        for (String source : List.of("tree", "flat", "nested", "dvd-video", "blu-ray", "large")) {
            fixModesAndTimes(folder.resolve(source));
        }
        // The library reads its clock from the environment, which only a new process can be given.
        ProcessBuilder library = Processes.java("128m", LibraryWriter.class.getName(), folder);
        library.environment().putAll(Pinned.FIXED_CLOCK);
        Peers.run(library).succeeded();
    }

    private static void fixModesAndTimes(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path path : paths.toList()) {
                if (!Files.isSymbolicLink(path)) {
                    String mode = Files.isDirectory(path) ? "rwxr-x---" : "rw-r--r--";
                    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
                }
                Files.getFileAttributeView(path, BasicFileAttributeView.class, NOFOLLOW_LINKS)
                        .setTimes(SOURCE_TIME, SOURCE_TIME, null);
            }
        }
    }

    static List<Pinned.Case> commands() throws IOException {
        return Pinned.table("written-by-commands.txt");
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandWritesThePinnedBytes(Pinned.Case command) throws IOException {
        assertThat(command.words()).containsExactly(sumAfter(command.heading(), folder));
    }

    static List<Pinned.Case> libraryOptions() throws IOException {
        return Pinned.table("written-by-library.txt");
    }

    @ParameterizedTest
    @MethodSource("libraryOptions")
    void theLibraryWritesThePinnedBytes(Pinned.Case options) throws IOException {
        assertThat(options.words()).containsExactly(Pinned.sha256(Files.readAllBytes(imageFor(options, folder))));
    }

    /** Runs commands in which {@code @new/} is an empty folder, and sums the last image or set that they name there. */
    static String sumAfter(String commands, Path folder) throws IOException {
        Path scratch = Files.createDirectory(folder.resolve("new"));
        try {
            Pinned.run(commands, folder).succeeded();
            List<String> named = new ArrayList<>(Pinned.words(commands));
            named.removeIf(word -> !word.startsWith("@new/"));
            Path written = folder.resolve(named.get(named.size() - 1).substring(1));
            byte[] bytes = Files.isDirectory(written) ? membersOf(written) : bytesOf(written);
            return Pinned.sha256(bytes);
        } finally {
            Trees.delete(scratch);
        }
    }

    /** The name and the bytes of each member of a set. */
    private static byte[] membersOf(Path set) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        try (Stream<Path> members = Files.list(set)) {
            for (Path member : members.sorted().toList()) {
                all.writeBytes(member.getFileName().toString().getBytes(StandardCharsets.UTF_8));
                all.writeBytes(bytesOf(member));
            }
        }
        return all.toByteArray();
    }

    private static byte[] bytesOf(Path image) throws IOException {
        byte[] bytes = Files.readAllBytes(image);
        Owners.replaceWithRoot(
                bytes, (int) Files.getAttribute(image, "unix:uid"), (int) Files.getAttribute(image, "unix:gid"));
        return bytes;
    }

    static Path imageFor(Pinned.Case options, Path folder) {
        return folder.resolve("library " + options.heading().replaceAll("[^ -~]", "_"));
    }

    /** Writes a small tree through {@link Images}, once with each set of options in the table. */
    static final class LibraryWriter {
        private LibraryWriter() {}

        public static void main(String[] arguments) throws IOException {
            for (Pinned.Case row : libraryOptions()) {
                Map<String, String> options = new HashMap<>();
                for (String word : Pinned.words(row.heading())) {
                    options.put(word.substring(0, word.indexOf('=')), word.substring(word.indexOf('=') + 1));
                }
                try (FileSystem disc = Images.open(imageFor(row, Path.of(arguments[0])), options)) {
                    Trees.text(disc.getPath("/a.txt"), "alpha\n");
                    Trees.file(disc.getPath("/docs/big.bin"), 70_001);
                    Files.createSymbolicLink(disc.getPath("/link"), disc.getPath("docs"));
                }
            }
        }
    }
}
