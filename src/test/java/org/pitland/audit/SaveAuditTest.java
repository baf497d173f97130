package org.pitland.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.testing.Installer;
import org.pitland.testing.Installer.Layout;
import org.pitland.testing.Installer.Place;
import org.pitland.testing.Masters;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

/** Each test plays a faulty writer: an ordinary edit, followed by a write that no one asked for. */
class SaveAuditTest {
    private static final EntryPath ADDED = EntryPath.parse("added.prg");

    @TempDir
    Path folder;

    @FunctionalInterface
    private interface Fault {
        void commit(OverlayDevice device, Volume volume) throws IOException;
    }

    private static void addWith(Document document, Fault fault) throws IOException {
        document.change("Add", EditKind.ORDINARY, transaction -> {
            transaction.edit(editor ->
                    editor.createFile(ADDED, Content.of(Trees.noise(9000, 5)), Attributes.of(0644, document.now())));
            fault.commit(transaction.device(), transaction.volume());
        });
    }

    private void assertCaught(Path image, String words, Fault fault) throws IOException {
        byte[] before = Files.readAllBytes(image);
        try (Document document = Pitland.open(image)) {
            addWith(document, fault);
            assertThatThrownBy(() -> document.save(Progress.NONE))
                    .isInstanceOf(AuditException.class)
                    .hasMessageContainingAll(words, "nothing was written", "fault in Pitland");
            assertThatThrownBy(() -> document.saveAs(folder.resolve("copy"), Progress.NONE))
                    .isInstanceOf(AuditException.class);
            assertThat(image).hasBinaryContent(before);
            assertThat(folder.resolve("copy")).doesNotExist();

            document.undo();
            addWith(document, (device, volume) -> {});
            document.save(Progress.NONE);
        }
        assertThat(Pitland.run("cat", image, ADDED).bytes()).isEqualTo(Trees.noise(9000, 5));
    }

    private static long startOf(Volume volume, EntryPath file) throws IOException {
        return volume.dataRanges(Lookup.entry(volume, file)).get(0).start();
    }

    private Path imageOf(String options) throws IOException {
        Path tree = Trees.file(folder.resolve("tree/old.prg"), 20_000).getParent();
        if (options.equals("plain")) {
            return Masters.xorriso(tree, "-r -J");
        }
        Path image = folder.resolve("image");
        Pitland.run("create", Pitland.options(options), image, tree);
        return image;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-m hd --size 4M",
                "-m dvd",
                "-m bd",
                "-m cdrw --size 8M",
                "-m dvdr --size 8M",
                "--bridge",
                "plain",
                "--commodore=d64"
            })
    void aWriteIntoAnotherFile(String options) throws IOException {
        assertCaught(
                imageOf(options),
                "old.prg",
                (device, volume) -> device.write(startOf(volume, EntryPath.parse("old.prg")) + 9, Trees.noise(8, 1)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-m hd --size 4M", "-m bd", "-m dvdr --size 8M", "--bridge", "plain", "--commodore=d64"})
    void anAddedFileWithOtherBytesThanItsSource(String options) throws IOException {
        assertCaught(
                imageOf(options),
                "added.prg",
                (device, volume) -> device.write(startOf(volume, ADDED) + 9, Trees.noise(8, 1)));
    }

    @Test
    void aWriteIntoDataThatNoFileNames() throws IOException {
        Path image = imageOf("plain");
        long place = Files.size(image) - 4096;
        try (RandomAccessFile file = new RandomAccessFile(image.toFile(), "rw")) {
            file.seek(place);
            file.write(Trees.noise(2048, 1));
        }
        assertCaught(image, "data that no file names", (device, volume) -> device.write(place, Trees.noise(8, 2)));
    }

    @ParameterizedTest
    @CsvSource({"DEBIAN, UNNAMED", "UBUNTU, FIRST", "WINDOWS, UNNAMED"})
    void aWriteIntoABootImageWithoutAName(Layout layout, Place place) throws IOException {
        assertCaught(
                new Installer(folder, layout, place).image,
                "boot entry 2",
                (device, volume) ->
                        device.write(volume.bootEntries().get(1).image().start() + 5000, Trees.noise(8, 1)));
    }

    @Test
    void aBootEntryThatLeadsElsewhere() throws IOException {
        assertCaught(new Installer(folder, Layout.DEBIAN, Place.LAST).image, "boot entry 1", (device, volume) -> {
            long catalog = Bytes.read(device, 17 * 2048 + 71, 4).number(0, 4) * 2048;
            device.write(catalog + 40, device.read(catalog + 104, 4));
        });
    }

    @ParameterizedTest
    @CsvSource({"432, the MBR no longer loads", "470, MBR partition 2", "459, MBR partition 1"})
    void aWrongNumberInTheMbr(int offset, String words) throws IOException {
        assertCaught(
                new Installer(folder, Layout.DEBIAN, Place.LAST).image,
                words,
                (device, volume) -> device.write(offset, new byte[] {1, 0}));
    }

    @Test
    void aBackupGptThatIsNotAtTheEnd() throws IOException {
        assertCaught(
                new Installer(folder, Layout.UBUNTU, Place.FIRST).image,
                "backup GPT",
                (device, volume) -> device.resize(device.size() + 4096));
    }

    @Test
    void aLowLevelEditMayWriteAnywhere() throws IOException {
        Path image = imageOf("-m dvd");
        try (Document document = Pitland.open(image)) {
            long start = startOf(document.volume(), EntryPath.parse("old.prg"));
            document.change(
                    "Type",
                    EditKind.LOW_LEVEL,
                    transaction -> transaction.device().write(start, "typed".getBytes(UTF_8)));
            document.save(Progress.NONE);
        }
        assertThat(Pitland.run("cat", image, "old.prg").out()).startsWith("typed");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2999})
    void oneWrongFileAmongThousands(int wrong) throws IOException {
        try (Document document = Pitland.open(imageOf("-m dvd"))) {
            document.change("Add", EditKind.ORDINARY, transaction -> {
                transaction.edit(editor -> {
                    for (int i = 0; i < 3000; i++) {
                        editor.createFile(
                                EntryPath.parse("file-" + i),
                                Content.of(Trees.noise(2100, i)),
                                Attributes.of(0644, document.now()));
                    }
                });
                transaction
                        .device()
                        .write(startOf(transaction.volume(), EntryPath.parse("file-" + wrong)), Trees.noise(8, 1));
            });

            assertThatThrownBy(() -> document.save(Progress.NONE))
                    .isInstanceOf(AuditException.class)
                    .hasMessageContaining("/file-" + wrong);
        }
    }
}
