package org.pitland.udf.recover;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.ops.maintain.Recovery;
import org.pitland.testing.Damages;
import org.pitland.testing.Dumps;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Media;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.volume.entry.RecoverableFile;

class RecoveryTest {
    @TempDir
    Path folder;

    static List<String> otherMedia() {
        return List.of("--size=1M -r 1.02", "--size=1M -r 2.50", "--size=2M -b 2048");
    }

    @ParameterizedTest
    @MethodSource({Media.ALL, "otherMedia"})
    void deletedFilesComeBackWholeUnderTheirNames(String options) throws IOException {
        Path image = Damages.sound(folder, options);
        List<String> deleted = Manifests.ofImage(image)
                .lines()
                .filter(line -> line.matches("f.*\t(b|d/.*)"))
                .toList();
        Pitland.run("rm", "-r", image, "b", "d");
        assertThat(Pitland.run("recover", image, folder.resolve("out")).lines())
                .hasSize(3)
                .allMatch(line -> line.startsWith("whole"));
        // A read-only medium keeps no deleted name.
        String unnamed = options.matches("-m (dvd|bd).*") ? "[^\t]*$" : "$";
        assertThat(Manifests.ofFolder(folder.resolve("out"))
                        .lines()
                        .filter(line -> line.startsWith("f"))
                        .map(line -> line.replaceFirst(unnamed, "")))
                .containsExactlyElementsOf(deleted.stream()
                        .map(line -> line.replaceFirst(unnamed, ""))
                        .toList());
    }

    @Test
    void aFileWhoseBlocksWereUsedAgainIsCalledPartial() throws IOException {
        Path image = Damages.sound(folder, "--size=1M");
        FileExtent old = new Surgery(image).firstExtent("b");
        Pitland.run("rm", image, "b");
        new Surgery(image).setExtents("a", AllocationDescriptor.SHORT, 100, FileExtent.recorded(100, old.start()));
        assertThat(Pitland.run("recover", "--dry-run", image, folder.resolve("out"))
                        .lines())
                .singleElement()
                .asString()
                .startsWith("partial")
                .contains("/b");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @MethodSource({Media.ALL, "otherMedia"})
    void withoutAnchorsAScanFindsEveryFile(String options) throws IOException {
        Path image = Damages.sound(folder, options);
        String before = Manifests.ofImage(image);
        Surgery surgery = new Surgery(image);
        for (long anchor : surgery.all("Anchor Volume Descriptor Pointer")) {
            surgery.zero(anchor);
        }
        if (!options.contains("--bridge")) {
            Pitland.attempt("ls", image).failed(1, "no anchor", "pitland recover");
        }
        Pitland.run("recover", image, folder.resolve("out"));
        assertThat(Manifests.ofFolder(folder.resolve("out"))).isEqualTo(before);
    }

    @Test
    void filesOfAnEarlierSessionAreFoundAndNothingInTheFolderIsReplaced() throws IOException {
        Path image = Damages.sound(folder, "-m dvd");
        String before = Manifests.ofImage(image);
        Pitland.run(
                "create",
                "-m",
                "dvd",
                "--startblock=" + Files.size(image) / 2048,
                image,
                Trees.text(folder.resolve("second/new"), "new").getParent());
        Trees.text(folder.resolve("out/a"), "mine");
        assertThat(Pitland.run("recover", image, folder.resolve("out")).out()).contains("Session at sector 0");
        assertThat(folder.resolve("out/a")).hasContent("mine");
        assertThat(Manifests.contents(Manifests.ofFolder(folder.resolve("out"))))
                .containsAll(Manifests.contents(before));
    }

    @ParameterizedTest
    @MethodSource(Media.ALL)
    void aFileOnALostSectorIsPartialWhetherDeletedOrNot(String options) throws IOException {
        Path image = Damages.sound(folder, options);
        Path copy =
                Files.write(folder.resolve("b"), Pitland.run("cat", image, "b").bytes());
        String map = Dumps.map(Files.size(image), Dumps.offsetOf(Files.readAllBytes(image), copy), 512);
        Path named = Trees.text(folder.resolve("rescue.map"), map);
        for (int round = 0; round < 2; round++) {
            assertThat(Pitland.attempt("recover", "--map", named, image, folder.resolve("out"))
                            .failed(1, "512 of its bytes")
                            .lines())
                    .singleElement()
                    .asString()
                    .startsWith("partial");
            Pitland.attempt("rm", image, "b");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "-udf,-m hd",
        "-udf,-m dvdram",
        "-R,-m hd",
        "-m bd,mkudffs",
        "-m bd,-m bd",
        "--size=5M -b 4096,-b 512",
        "--size=4M -m cdr,-b 512"
    })
    void filesAreFoundUnderAFormatWithAnotherBlockSizeOrStart(String before, String after) throws IOException {
        Path tree = folder.resolve("tree");
        for (int i = 0; i < 30; i++) {
            Trees.file(tree.resolve("x/x/x/x/album/" + i + ".jpg"), before.contains("cdr") ? 50_000 + i : 50_000);
            // These put the album's ISO 9660 directory behind what a format erases.
            Files.createDirectories(tree.resolve(i + "/a/b/c"));
        }
        Path image = before.equals("-udf")
                ? Masters.genisoimage(tree, before)
                : before.equals("-R") ? Masters.xorriso(tree, before) : folder.resolve("disc.img");
        if (!Files.exists(image)) {
            Pitland.run("create", Pitland.options(before), image, tree);
        }
        Outcome formatting = after.equals("mkudffs")
                ? Peers.attempt(after, "-b", 2048, image)
                : Pitland.attempt("format", "--yes", Pitland.options(after), image);
        formatting.succeeded();
        assertThat(wholeFiles(image)).hasSizeGreaterThan(15).isSubsetOf(Manifests.contents(Manifests.ofFolder(tree)));
    }

    private List<String> wholeFiles(Path image) throws IOException {
        Path out = folder.resolve("out");
        Outcome recovery = Pitland.attempt("recover", image, out);
        assertThat(recovery.status())
                .isEqualTo(recovery.lines().stream().anyMatch(line -> line.startsWith("partial")) ? 1 : 0);
        for (String line : recovery.lines()) {
            if (!line.startsWith("whole")) {
                Files.delete(Path.of(line.split(" +", -1)[2]));
            }
        }
        return Manifests.contents(Manifests.ofFolder(out));
    }

    @Test
    void anEntryThatWasEmptiedAsLinuxDoesIsUnsure() throws IOException {
        Path image = Damages.sound(folder, "--size=1M");
        long entry = new Surgery(image).entry("b");
        Pitland.run("rm", image, "b");
        new Surgery(image)
                .changeEntry(
                        entry,
                        (form, bytes) -> Stream.of(
                                        form.informationLength,
                                        form.descriptorsLength,
                                        form.blocksRecorded,
                                        form.linkCount)
                                .forEach(field -> field.set(bytes, 0)));
        assertThat(Pitland.run("recover", "--json", image, folder.resolve("out"))
                        .out())
                .contains("unsure", "emptied")
                .containsPattern("\"whole\" ?: ?false");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-udf", "-R"})
    void theReadablePartOfACutFileIsGiven(String options) throws IOException {
        Path film = Trees.file(folder.resolve("tree/film"), 900_000);
        Path image = Masters.genisoimage(film.getParent(), options);
        byte[] bytes = Files.readAllBytes(image);
        Files.write(image, Arrays.copyOf(bytes, Dumps.offsetOf(bytes, film) + 800_001));
        Pitland.attempt("extract", image, folder.resolve("out")).failed(1, "pitland recover");
        assertThat(Pitland.attempt("recover", image, folder.resolve("out"))
                        .failed(1, "only in part")
                        .lines())
                .singleElement()
                .asString()
                .startsWith("partial");
        assertThat(folder.resolve("out/film")).hasBinaryContent(Arrays.copyOf(Files.readAllBytes(film), 800_001));
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void theHolesOfASparseImageAreNotSearched() throws IOException {
        Path image = Damages.sound(folder, "--size=8G -b 4096");
        Pitland.run("rm", image, "b");
        AtomicLong searched = new AtomicLong();
        try (Document document = Pitland.open(image)) {
            assertThat(Recovery.search(document, (step, done, total) -> searched.accumulateAndGet(total, Math::max)))
                    .singleElement()
                    .matches(RecoverableFile::whole);
        }
        assertThat(searched).hasValueLessThan(100 << 20);
    }

    @Test
    void aFileIsUnsureOnceAnotherHasComeAndGoneWithoutATrace() throws IOException {
        Path image = Damages.sound(folder, "--size=1M");
        Pitland.run("rm", image, "d/c");
        Pitland.run("add", image, Trees.file(folder.resolve("passing"), 10));
        long entry = new Surgery(image).entry("passing");
        Pitland.run("rm", image, "passing", "a");
        new Surgery(image).zero(entry);
        Pitland.run("rm", image, "d/e/f");
        assertThat(Pitland.run("recover", "--dry-run", image, folder).out())
                .containsPattern("unsure .* /a .*left no trace")
                .containsPattern("whole .* /d/e/f");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--standalone"})
    void aDeletedFileOfAVolumeSetComesBackWhole(String options) throws IOException {
        for (String name : List.of("a", "b", "c")) {
            Trees.file(folder.resolve("tree").resolve(name), 400_001);
        }
        Path set = folder.resolve("set");
        Pitland.run("set", "create", "-b", 512, "--size=800K", Pitland.options(options), set, folder.resolve("tree"));
        Pitland.run("rm", set, "c");
        assertThat(Pitland.run("recover", set, folder.resolve("out")).lines())
                .singleElement()
                .asString()
                .startsWith("whole");
        assertThat(folder.resolve("out/c")).hasSameBinaryContentAs(folder.resolve("tree/c"));
    }
}
