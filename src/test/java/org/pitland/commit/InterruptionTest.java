package org.pitland.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.FileDevice;
import org.pitland.nio.Images;
import org.pitland.ops.edit.Edits;
import org.pitland.overlay.Overlay;
import org.pitland.testing.Media;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Processes;
import org.pitland.testing.Trees;
import org.pitland.volume.entry.EntryPath;

/** Ctrl+C, a full disk, and a save by another program. The tests of disks and devices need root. */
class InterruptionTest {
    @TempDir
    Path folder;

    private Path largeTree() throws IOException {
        Path first = Trees.file(folder.resolve("tree/0"), 24 << 20);
        for (int i = 1; i < 8; i++) {
            Files.copy(first, first.resolveSibling("" + i));
        }
        return first.getParent();
    }

    private static List<String> namesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).toList();
        }
    }

    /** Ends a command as soon as a hidden file or a journal shows that it is writing. */
    private static void interrupt(Path watched, Object... command) throws IOException {
        Process process = Processes.pitland("256m", command).start();
        while (process.isAlive()
                && namesIn(watched).stream().noneMatch(name -> name.startsWith(".") || name.endsWith("journal"))) {
            Thread.onSpinWait();
        }
        process.destroy();
        process.onExit().join();
    }

    @Test
    void anInterruptedCommandLeavesNothingHalfDone() throws IOException {
        Path tree = largeTree();
        Path out = Files.createDirectory(folder.resolve("out"));
        Path image = out.resolve("test.img");
        interrupt(out, "create", image, tree);
        assertThat(namesIn(out)).isSubsetOf("test.img");

        Pitland.run("create", "-m", "dvd", image, Files.createDirectory(folder.resolve("empty")));
        interrupt(out, "add", image, tree + "/.");
        assertThat(namesIn(out)).containsExactly("test.img");
        assertThat(Pitland.run("check", image).out()).contains("clean");

        Pitland.run("add", "--replace", image, tree + "/.");
        Path files = Files.createDirectory(folder.resolve("files"));
        interrupt(files, "extract", image, files);
        for (String name : namesIn(files)) {
            assertThat(Files.mismatch(files.resolve(name), tree.resolve("0"))).isEqualTo(-1);
        }
        Trees.text(files.resolve(".7.pitland-part"), "what a killed run left");
        Files.deleteIfExists(files.resolve("7"));
        Pitland.run("extract", image, files);
        assertThat(namesIn(files)).containsExactlyInAnyOrderElementsOf(namesIn(tree));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-m dvd", "--size=64M", "--size=64M -m cdr", "--size=64M -r 2.50"})
    void aFullDiskIsNamedAndGetsItsRoomBack(String options) throws IOException {
        Path disk = Files.createDirectory(folder.resolve("disk"));
        Path big = Trees.file(folder.resolve("big"), 12 << 20);
        Assumptions.assumeTrue(Peers.attempt("mount", "-t", "tmpfs", "-o", "size=8m", "none", disk)
                        .status()
                == 0);
        try {
            Path image = disk.resolve("test.img");
            Pitland.run(
                    "create",
                    Pitland.options(options),
                    image,
                    Trees.text(folder.resolve("tree/a"), "a").getParent());
            Pitland.refuses(image, List.of("add", image, big), "the disk " + disk, "is full");
            Pitland.run("add", image, Trees.file(folder.resolve("small"), 1 << 20));
            Pitland.attempt("create", disk.resolve("new.img"), big.getParent()).failed(1, "new.img: the disk " + disk);
            assertThat(namesIn(disk)).containsExactly("test.img");
        } finally {
            Peers.program("umount", disk);
        }
    }

    @ParameterizedTest
    @MethodSource(Media.ALL)
    void aReaderFailsOnceItsImageIsSaved(String options) throws IOException {
        Path image = folder.resolve("test.img");
        Pitland.run(
                "create",
                Pitland.options(options),
                image,
                Trees.file(folder.resolve("tree/old"), 100_000).getParent());
        try (FileSystem reader = Images.open(image, Map.of("readOnly", true));
                InputStream old = Files.newInputStream(reader.getPath("/old"))) {
            Pitland.run("rm", image, "old");
            Pitland.run("add", image, Trees.file(folder.resolve("new"), 100_000));
            assertThatThrownBy(old::readAllBytes).hasMessageContaining("another program has changed the image");
        }
    }

    @Test
    void aReaderGoesOnWhenItsImageIsOnlyReplaced() throws IOException {
        Path image = folder.resolve("test.img");
        Path file = Trees.file(folder.resolve("tree/old"), 100_000);
        Pitland.run("create", image, file.getParent());
        try (FileSystem reader = Images.open(image, Map.of("readOnly", true))) {
            Pitland.run("create", image, Files.createDirectory(folder.resolve("empty")));
            assertThat(Files.readAllBytes(reader.getPath("/old"))).isEqualTo(Files.readAllBytes(file));
        }
    }

    private static Path attach(Path image) throws IOException {
        Outcome attached = Peers.attempt("losetup", "--find", "--show", image);
        Assumptions.assumeTrue(attached.status() == 0);
        return Path.of(attached.out().strip());
    }

    @Test
    void aDeviceIsKnownByItsContentAndRefusedWhileInUse() throws IOException {
        Path device = attach(Pitland.format(folder, ""));
        try {
            try (Document stale = Pitland.open(device)) {
                FileTime time = Files.getLastModifiedTime(device);
                Pitland.run("mkdir", device, "a");
                Files.setLastModifiedTime(device, time);
                assertThatThrownBy(stale.saver()::checkWritable).hasMessageContaining("another program has changed");
            }
            Process holder = new ProcessBuilder("sleep", "60")
                    .redirectInput(device.toFile())
                    .start();
            try {
                Pitland.attempt("mkdir", device, "b").failed(1, "in use by sleep");
            } finally {
                holder.destroy();
                holder.onExit().join();
            }
        } finally {
            Peers.program("losetup", "--detach", device);
        }
    }

    @Test
    void aJournalFollowsItsMediumToAnotherDevice() throws IOException {
        String home = System.setProperty("user.home", folder.toString());
        Path image = Pitland.format(folder, "");
        Path first = attach(Pitland.format(folder, "--label=other"));
        Path second = attach(image);
        try {
            // The save is cut off at the last write, and leaves its journal under the name that the other medium has
            // now.
            Path journal = Journal.pathFor(first);
            try (Document document = Pitland.open(second);
                    FileDevice device = FileDevice.openForWriting(second)) {
                Edits.newFolder(document, EntryPath.parse("half"));
                Overlay edited = (Overlay) document.bytes();
                List<ByteRange> changed = edited.changedRanges(edited.whole());
                Journal.write(journal, device, edited, new Journal.Plan(changed, List.of(), List.of()));
                Journal.open(journal).orElseThrow().rollForward(device);
            }
            Pitland.run("mkdir", first, "unhindered");
            assertThat(Pitland.run("mkdir", second, "whole").err()).contains("a save was interrupted");
            assertThat(Pitland.run("ls", second).lines()).containsExactly("whole");
            assertThat(journal).doesNotExist();
        } finally {
            System.setProperty("user.home", home);
            Peers.program("losetup", "--detach", first, second);
        }
    }
}
