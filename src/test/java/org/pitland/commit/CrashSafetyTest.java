package org.pitland.commit;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.io.Content;
import org.pitland.io.FileDevice;
import org.pitland.io.MemoryDevice;
import org.pitland.testing.Manifests;
import org.pitland.testing.Media;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.PowerCuts;
import org.pitland.testing.Processes;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;
import org.pitland.testing.WatchedDevice;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

@Slow
class CrashSafetyTest {
    private static final Attributes PLAIN = Attributes.of(0644, Instant.EPOCH);

    /** Replaces, moves, deletes and adds, so that blocks in use are freed and overwritten. */
    private static final Document.Edit EDIT = editor -> {
        editor.delete(EntryPath.parse("old"));
        editor.createFile(EntryPath.parse("old"), Content.of(Trees.noise(9000, 1)), PLAIN);
        editor.move(EntryPath.parse("sub/moved"), EntryPath.parse("moved"));
        editor.createFile(EntryPath.parse("sub/new"), Content.of(Trees.noise(70_000, 2)), PLAIN);
    };

    @TempDir
    Path folder;

    private Path image(String options) throws IOException {
        Path tree = folder.resolve("tree");
        Trees.file(tree.resolve("old"), 20_000);
        Trees.file(tree.resolve("sub/moved"), 3000);
        Path image = folder.resolve("test.img");
        Pitland.run("create", Pitland.options(options), image, tree);
        return image;
    }

    @ParameterizedTest
    @MethodSource(Media.ALL)
    void aPowerCutAtAnyWriteLeavesTheOldTreeOrTheNew(String options) throws IOException {
        PowerCuts.survives(image(options), EDIT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--standalone"})
    void aPowerCutInASaveAcrossMembersDoesToo(String options) throws IOException {
        Path tree = image("").resolveSibling("tree");
        Trees.file(tree.resolve("filler"), 50_000);
        Path set = folder.resolve("set");
        Pitland.run("set", "create", "-b", 512, "--size=220K", Pitland.options(options), set, tree);
        Pitland.run("set", "grow", set);
        PowerCuts.survives(set, EDIT);
    }

    @Test
    void aPowerCutWhileAMasteredImageShrinksDoesToo() throws IOException {
        Path image = image("-m dvd");
        Pitland.run("add", image, Trees.file(folder.resolve("last"), 900_000));
        PowerCuts.survives(image, editor -> editor.delete(EntryPath.parse("last")));
    }

    @ParameterizedTest
    @CsvSource({
        "--size=400K,true",
        "--size=400K,false",
        "-m dvd --bridge,true",
        "-m dvd --bridge,false",
        "--size=2M -m cdr,false"
    })
    void aFullDiskOrAnErrorAtAnyWriteLeavesTheOldTree(String options, boolean lasting) throws IOException {
        Path image = image(options);
        String before = Manifests.ofImage(image);
        for (int failing = 0; ; failing++) {
            AtomicInteger left = new AtomicInteger(failing);
            try (Document document = Pitland.open(image);
                    FileDevice file = FileDevice.openForWriting(image)) {
                document.edit("Edit", EDIT);
                PowerCuts.commit(document, new WatchedDevice(file, (position, bytes) -> {
                    int turn = left.getAndDecrement();
                    if (turn == 0 || (lasting && turn < 0)) {
                        throw new IOException("No space left on device");
                    }
                }));
                assertThat(failing).isGreaterThan(3);
                assertThat(Manifests.ofImage(image)).isNotEqualTo(before);
                return;
            } catch (IOException e) {
                assertThat(e).hasMessage("No space left on device");
            }
            assertThat(lasting || !Files.exists(Journal.pathFor(image))).isTrue();
            assertThat(Manifests.ofImage(image)).isEqualTo(before);
            Pitland.run("check", image);
        }
    }

    /** Leaves the image with half of what is overwritten written, and the journal. */
    private void interrupt(Path image) throws IOException {
        AtomicInteger underJournal = new AtomicInteger();
        try (Document document = Pitland.open(image);
                FileDevice file = FileDevice.openForWriting(image)) {
            document.edit("Edit", EDIT);
            assertThatThrownBy(() -> PowerCuts.commit(document, new WatchedDevice(file, (position, bytes) -> {
                        if (Files.exists(Journal.pathFor(image)) && underJournal.incrementAndGet() > 4) {
                            throw new IOException("unplugged");
                        }
                    })))
                    .hasMessage("unplugged");
        }
    }

    @Test
    void withTheJournalLostTheVolumeIsOpenAndRepairMakesItConsistent() throws IOException {
        Path image = image("--size=400K");
        interrupt(image);
        assertThat(Pitland.run("check", image).out()).contains("save-interrupted");
        Files.delete(Journal.pathFor(image));
        assertThat(Pitland.attempt("check", image).failed(4).out()).contains("integrity-open");
        Pitland.refuses(image, List.of("mkdir", image, "x"), "marked open");
        Pitland.attempt("check", "--repair", image).failed(1);
        assertThat(Pitland.run("check", image).out()).contains("clean");
    }

    @Test
    void anotherImagesJournalIsNeitherAppliedNorRemoved() throws IOException {
        Path image = image("--size=400K");
        interrupt(image);
        Files.copy(Pitland.format(folder, "--size=400K --label=other"), image, StandardCopyOption.REPLACE_EXISTING);
        byte[] before = Files.readAllBytes(image);
        assertThat(Pitland.run("check", image).out()).contains("journal-foreign");
        Pitland.attempt("mkdir", image, "x").failed(1, "does not belong");
        assertThat(image).hasBinaryContent(before);
        assertThat(Journal.pathFor(image)).exists();
    }

    @Test
    void aJournalOfVersion1AsTheManualDescribesItIsRolledBack() throws IOException {
        ByteBuffer journal = ByteBuffer.allocate(100)
                .put("PITLANDJ".getBytes(US_ASCII))
                .putInt(1)
                .putLong(6)
                .putLong(9);
        CRC32C unchanged = new CRC32C();
        unchanged.update("ab".getBytes(US_ASCII));
        journal.put((byte) 0).putLong(0).putLong(2).putInt((int) unchanged.getValue());
        journal.put((byte) 1).putLong(2).putLong(3).put("cdeCDE".getBytes(US_ASCII));
        journal.put((byte) 2).putLong(5).putLong(1).put("fF!".getBytes(US_ASCII));
        CRC32C whole = new CRC32C();
        whole.update(journal.array(), 0, journal.position());
        journal.putInt((int) whole.getValue());
        MemoryDevice image = new MemoryDevice(0);
        image.write(0, "abCDe!xyz".getBytes(US_ASCII));
        assertThat(Journal.recover(
                        Files.write(folder.resolve("journal"), Arrays.copyOf(journal.array(), journal.position())),
                        image))
                .isTrue();
        assertThat(image.read(0, (int) image.size())).asString(US_ASCII).isEqualTo("abcdef");
    }

    @Test
    void aSaveLocksOutOtherProcessesAndKillingItLosesNothing() throws IOException, InterruptedException {
        Path image = image("-m dvd --bridge");
        String before = Manifests.ofImage(image);
        Path big = Trees.stamped(folder.resolve("big"), 3L << 30);
        Process adding = Processes.pitland("256m", "add", image, big).start();
        try {
            while (adding.isAlive() && Files.size(image) < 1 << 30) {
                Thread.onSpinWait();
            }
            Peers.program("kill", "-STOP", adding.pid());
            assertThat(Journal.pathFor(image)).exists();
            Pitland.attempt("mkdir", image, "x").failed(1, "locked by another program");
        } finally {
            adding.destroyForcibly().waitFor();
        }
        assertThat(Manifests.ofImage(image)).isEqualTo(before);
        Pitland.run("mkdir", "--verify", image, "x");
        assertThat(Files.size(image)).isLessThan(4 << 20);
        assertThat(Pitland.run("check", image).out()).contains("clean");
    }
}
