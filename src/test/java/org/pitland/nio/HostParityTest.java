package org.pitland.nio;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** Runs one seeded sequence of calls on the host and in an image, which is saved and opened again now and then. */
@EnabledOnOs(OS.LINUX)
class HostParityTest {
    private interface Call {
        Object on(Path root) throws IOException;
    }

    private record Step(String words, Call call) {}

    private static final int ROUNDS = Integer.getInteger("pitland.rounds", 5);
    private static final int STEPS = 160;
    private static final List<String> NAMES = List.of("a", "b", "c", "tmp0", "é");

    @TempDir
    Path folder;

    private Random random;
    private Path host;

    @ParameterizedTest
    @CsvSource({"1, hd", "2, dvd --bridge", "3, bdre", "4, dvdr", "5, worm"})
    void givesTheSameResultsAndExceptionTypes(long seed, String medium) throws IOException {
        random = new Random(seed);
        host = Files.createDirectories(folder.resolve("host"));
        Path image = Pitland.format(folder, "--size=64M -m " + medium);
        Set<Object> failures = new HashSet<>();
        for (int round = 0; round <= ROUNDS; round++) {
            try (FileSystem disc = Images.open(image)) {
                Path root = disc.getPath("/");
                assertThat(describe(root)).as("saved in round %d", round).isEqualTo(describe(host));
                for (int i = 0; i < STEPS && round < ROUNDS; i++) {
                    Step step = nextStep();
                    Object expected = outcome(step, host);
                    // Where the host throws a bare IOException, an image throws the subclass that names the path.
                    expected = expected.equals(IOException.class) ? FileSystemException.class : expected;
                    Object actual = outcome(step, root);
                    if (!differsByJdk(expected, actual)) {
                        assertThat(actual).as("%d.%d: %s", round, i, step.words).isEqualTo(expected);
                    }
                    if (expected instanceof Class) {
                        failures.add(expected);
                    }
                }
                assertThat(describe(root)).as("pending in round %d", round).isEqualTo(describe(host));
            }
        }
        Pitland.run("check", image);
        assertThat(failures)
                .contains(
                        NoSuchFileException.class,
                        FileAlreadyExistsException.class,
                        DirectoryNotEmptyException.class,
                        NotDirectoryException.class,
                        NotLinkException.class,
                        FileSystemException.class);
    }

    /** Later JDKs report some paths that lead through a file as absent. */
    private static boolean differsByJdk(Object expected, Object actual) {
        return Runtime.version().feature() > 21
                && actual.equals(FileSystemException.class)
                && (expected.equals(NoSuchFileException.class) || expected.equals(false));
    }

    private static Object outcome(Step step, Path root) {
        try {
            Object result = step.call.on(root);
            return result instanceof Path ? "done" : result;
        } catch (IOException | RuntimeException e) {
            return e.getClass();
        }
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Mostly at or just below something that exists, and never outside the host's folder. */
    private String pathNear(List<String> present) {
        String base = oneOf(present);
        if (!base.isEmpty() && random.nextBoolean()) {
            return base;
        }
        String prefix = base.isEmpty() || random.nextInt(6) == 0 ? "" : base + "/";
        String detour = random.nextInt(8) == 0 ? oneOf(List.of("./", oneOf(NAMES) + "/")) : "";
        boolean back = !prefix.isEmpty() && !Files.isSymbolicLink(host.resolve(base)) && random.nextInt(8) == 0;
        return prefix + (back ? "../" : detour) + oneOf(NAMES);
    }

    private Step nextStep() throws IOException {
        List<String> present;
        try (Stream<Path> paths = Files.walk(host, 3)) {
            present =
                    paths.map(path -> host.relativize(path).toString()).sorted().toList();
        }
        String p = pathNear(present);
        String q = pathNear(present);
        String target = oneOf(NAMES) + oneOf(List.of("", "", "/" + oneOf(NAMES)));
        byte[] data = Trees.noise(oneOf(List.of(0, 7, 300, 5000)), random.nextLong());
        int offset = random.nextInt(6000);
        boolean prunes = present.size() > 30 && present.contains(p);
        OpenOption[] opening = oneOf(List.of(
                new OpenOption[] {READ},
                // With this option the host has a type of its own for a loop on the way.
                Files.isDirectory(host.resolve(p).getParent()) ? new OpenOption[] {NOFOLLOW_LINKS} : new OpenOption[0],
                new OpenOption[] {READ, WRITE},
                new OpenOption[] {READ, WRITE, CREATE},
                new OpenOption[] {WRITE, CREATE_NEW},
                new OpenOption[] {WRITE, TRUNCATE_EXISTING},
                new OpenOption[] {APPEND, CREATE},
                new OpenOption[] {APPEND, READ}));
        CopyOption[] copying = oneOf(List.of(new CopyOption[0], new CopyOption[] {REPLACE_EXISTING}, new CopyOption[] {
            REPLACE_EXISTING, NOFOLLOW_LINKS, COPY_ATTRIBUTES
        }));
        CopyOption[] moving = moveOptions(p, q);
        String mode = oneOf(List.of("rwx------", "rwxr-x--x", "rwxrwxrwx"));
        FileTime time = FileTime.fromMillis(random.nextInt(1 << 30) * 1000L);
        List<Step> steps = List.of(
                new Step("write", root -> Files.write(root.resolve(p), data)),
                new Step("createFile", root -> Files.createFile(root.resolve(p))),
                new Step("createDirectory", root -> Files.createDirectory(root.resolve(p))),
                new Step("createDirectory", root -> Files.createDirectory(root.resolve(p))),
                new Step(
                        "symbolic link",
                        root -> Files.createSymbolicLink(
                                root.resolve(p), root.getFileSystem().getPath(target))),
                new Step("hard link", root -> Files.createLink(root.resolve(p), root.resolve(q))),
                new Step("delete", root -> delete(root.resolve(p))),
                new Step("deleteAll", root -> prunes ? deleteAll(root.resolve(p)) : "spared"),
                new Step("deleteIfExists", root -> Files.deleteIfExists(root.resolve(p))),
                new Step("move", root -> Files.move(root.resolve(p), root.resolve(q), moving)),
                new Step("move", root -> Files.move(root.resolve(p), root.resolve(q), moving)),
                new Step("copy", root -> Files.copy(root.resolve(p), root.resolve(q), copying)),
                new Step("read", root -> Arrays.hashCode(Files.readAllBytes(root.resolve(p)))),
                new Step("channel", root -> useChannel(root.resolve(p), opening, data, offset)),
                new Step("channel", root -> useChannel(root.resolve(p), opening, data, offset)),
                new Step("list", root -> list(root.resolve(p))),
                new Step(
                        "readSymbolicLink",
                        root -> Files.readSymbolicLink(root.resolve(p)).toString()),
                new Step(
                        "toRealPath",
                        root -> root.toRealPath()
                                .relativize(root.resolve(p).toRealPath())
                                .toString()),
                new Step("isSameFile", root -> Files.isSameFile(root.resolve(p), root.resolve(q))),
                new Step("exists", root -> List.of(Files.exists(root.resolve(p)), Files.isDirectory(root.resolve(p)))),
                new Step(
                        "permissions",
                        root -> Files.getPosixFilePermissions(
                                Files.setPosixFilePermissions(root.resolve(p), PosixFilePermissions.fromString(mode)))),
                new Step("time", root -> Files.getLastModifiedTime(Files.setLastModifiedTime(root.resolve(p), time))));
        Step step = oneOf(steps);
        String words = step.words + " " + List.of(p, q, target, List.of(opening), List.of(copying), List.of(moving));
        boolean leftOut = step.words.equals("copy") && isRisky(p, q);
        return leftOut ? nextStep() : new Step(words, step.call);
    }

    /** The host deletes what it replaces before it finds that the rest cannot be done; an image loses nothing. */
    private CopyOption[] moveOptions(String from, String to) {
        boolean intoItself =
                isRisky(from, to) || realPath(host.resolve(to).getParent()).startsWith(realPath(host.resolve(from)));
        boolean replacesFolder = Files.isDirectory(host.resolve(to), NOFOLLOW_LINKS);
        boolean reachable = Files.exists(host.resolve(from), NOFOLLOW_LINKS)
                && Files.isDirectory(host.resolve(to).getParent());
        int choice = random.nextInt(3);
        // An atomic move reports the raw error of rename(2), which differs where two things are wrong or a folder is
        // full.
        if (choice == 0 && !replacesFolder && reachable) {
            return new CopyOption[] {ATOMIC_MOVE};
        }
        return choice == 1 && !intoItself ? new CopyOption[] {REPLACE_EXISTING} : new CopyOption[0];
    }

    /** Whether the destination exists, and one of the paths may lead through it. */
    private boolean isRisky(String from, String to) {
        Path destination = host.resolve(to);
        return Files.exists(destination, NOFOLLOW_LINKS)
                && (from.contains("..") || to.contains("..") || (Files.isSymbolicLink(destination) && !isPlain(from)));
    }

    private boolean isPlain(String path) {
        return realPath(host.resolve(path)).equals(realPath(host).resolve(path));
    }

    private static Path realPath(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException absent) {
            return path;
        }
    }

    private static Path delete(Path path) throws IOException {
        Files.delete(path);
        return path;
    }

    private static Path deleteAll(Path top) throws IOException {
        Trees.delete(top);
        return top;
    }

    private static List<String> list(Path path) throws IOException {
        try (Stream<Path> names = Files.list(path)) {
            return names.map(name -> name.getFileName().toString()).sorted().toList();
        }
    }

    private static List<Object> useChannel(Path path, OpenOption[] options, byte[] data, int offset)
            throws IOException {
        List<Object> seen = new ArrayList<>();
        SeekableByteChannel channel = Files.newByteChannel(path, options);
        if (Files.isDirectory(path)) {
            channel.close();
            return List.of("a folder");
        }
        ByteBuffer buffer = ByteBuffer.allocateDirect(900);
        List<Call> calls = List.of(
                unused -> channel.position(offset).write(ByteBuffer.wrap(data)),
                unused -> channel.position(offset / 2).read(buffer),
                unused -> buffer.flip().hashCode(),
                unused -> channel.truncate(offset % 3 == 0 ? offset / 3 : Long.MAX_VALUE)
                        .size(),
                unused -> channel.position(),
                unused -> channel.position(-1));
        try (channel) {
            calls.forEach(call -> seen.add(outcome(new Step("", call), path)));
        }
        seen.add(outcome(new Step("", unused -> channel.size()), path));
        return seen;
    }

    /** Each entry with its content, and the first name that it shares a file with. */
    private static Map<String, String> describe(Path root) throws IOException {
        Map<String, String> entries = new TreeMap<>();
        Map<Object, String> firstNames = new HashMap<>();
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path path : paths.skip(1).sorted().toList()) {
                PosixFileAttributes attributes = Files.readAttributes(path, PosixFileAttributes.class, NOFOLLOW_LINKS);
                String name = root.relativize(path).toString();
                Object content = attributes.isDirectory()
                        ? "folder"
                        : attributes.size() + " "
                                + (attributes.isSymbolicLink()
                                        ? Files.readSymbolicLink(path)
                                        : Arrays.hashCode(Files.readAllBytes(path)));
                // The host's umask decides the other bits, and the present time is not the same on both.
                String owners =
                        PosixFilePermissions.toString(attributes.permissions()).substring(0, 3);
                long time = attributes.lastModifiedTime().to(TimeUnit.SECONDS);
                entries.put(
                        name,
                        content + " " + owners + " " + (time < 1 << 30 ? time : "recent") + " "
                                + firstNames.computeIfAbsent(attributes.fileKey(), key -> name));
            }
        }
        return entries;
    }
}
