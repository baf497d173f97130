package org.pitland.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.nio.Images;
import org.pitland.testing.Outcome;
import org.pitland.testing.Trees;
import org.pitland.ui.kit.WindowSettings;

/** The images, sets, journal and settings that release 0.1.0 wrote still open whole. */
class StoredFilesTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void unpack() throws IOException {
        Pinned.unpack(folder);
        Trees.text(folder.resolve("later.seq"), "Added by a later release.\n");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            hd.img,            first
            worm.img,          first
            mo.img,            first
            cd.img,            first
            cdr.img,           first
            cdrw.img,          first
            dvd.img,           first
            dvdr.img,          first
            dvdrw.img,         first
            dvdram.img,        first
            bd.img,            first
            bdr.img,           first
            bdre.img,          first
            bridge.iso,        first
            edited.img,        third
            generations.img,   third
            history.img,       third
            edited-bridge.iso, third
            plain.iso,         third
            disk.d64,          flat
            disk.d40,          flat
            disk.d71,          flat
            disk.d80,          flat
            disk.d82,          flat
            scratched.d64,     flat
            disk.d81,          nested
            disk.dnp,          nested
            disk.d1m,          partitioned
            disk.d2m,          partitioned
            disk.d4m,          partitioned
            spanning,          large
            standalone,        large
            """)
    void anImageHoldsItsFilesChecksCleanAndTakesAnEdit(String image, String tree) throws IOException {
        assertHolds("@" + image, tree);
        assertClean("@" + image);
        try (FileSystem disc = Images.open(folder.resolve(image), Map.of("readOnly", true))) {
            assertThat(listing(disc.getPath("/"))).containsExactlyInAnyOrderElementsOf(expected(tree));
        }

        String copy = copyOf(image);
        run("add " + copy + " @later.seq");

        assertThat(run("cat " + copy + " later.seq").out()).isEqualTo("Added by a later release.\n");
        assertThat(extracted(copy))
                .containsAll(expected(tree))
                .hasSize(expected(tree).size() + 1);
        assertClean(copy);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            --vatblock 351 @generations.img, first
            --vatblock 383 @generations.img, second
            --file-set 0 @history.img,       first
            --file-set 1 @history.img,       second
            --file-set 2 @history.img,       third
            --tree iso @bridge.iso,          first
            --tree joliet @bridge.iso,       joliet
            --tree iso @edited-bridge.iso,   third
            """)
    void anEarlierStateOrAnotherTreeHoldsItsFiles(String choice, String tree) throws IOException {
        assertHolds(choice, tree);
    }

    @ParameterizedTest
    @CsvSource({"@edited-bridge.iso", "@plain.iso"})
    void aBootEntryStillNamesItsFile(String image) {
        assertThat(run("boot " + image).out()).contains("platform=bios", "path=/added.txt");
    }

    @Test
    void aVersion1JournalUndoesTheInterruptedSave() throws IOException {
        Path journal = folder.resolve("interrupted.img.pitland-journal");
        assertThat(run("ls " + copyOf("interrupted.img")).lines())
                .as("the image without its journal")
                .contains("added.txt");

        assertHolds("@interrupted.img", "first");
        assertThat(journal).as("after reading").exists();

        run("mkdir @interrupted.img new && rm -r @interrupted.img new");
        assertThat(journal).as("after an edit").doesNotExist();
        assertHolds("@interrupted.img", "first");
        assertClean("@interrupted.img");
    }

    @Test
    void theWindowReadsEverySetting() {
        WindowSettings settings = new WindowSettings(folder.resolve("window.properties"));

        assertThat(List.of("dark", "verify", "window.maximized")).allMatch(key -> settings.flag(key, false));
        assertThat(settings.flag("preview", true)).isFalse();
        assertThat(Stream.of("split.side", "split.lower", "split.changes").map(key -> settings.number(key, 0, 1, 0)))
                .containsExactly(0.3, 0.6, 0.4);
        assertThat(Stream.of("x", "y", "width", "height").map(key -> settings.number("window." + key, -99, 9999, 0)))
                .containsExactly(-20.0, 35.0, 1100.0, 700.0);
        assertThat(settings.list("recent")).containsExactly("/discs/Привет мир.iso", "C:\\discs\\a=b.d64");
        assertThat(settings.list("bookmarks./discs/Привет мир.iso"))
                .containsExactly("32768 Recognition", "524288 Anchor");
    }

    private static Outcome run(String commands) {
        return Pinned.run(commands, folder).succeeded();
    }

    private static void assertClean(String image) {
        assertThat(run("check --json " + image).out()).contains("\"findings\":[]");
    }

    private static void assertHolds(String image, String tree) throws IOException {
        assertThat(extracted(image)).containsExactlyInAnyOrderElementsOf(expected(tree));
    }

    private static List<String> expected(String tree) throws IOException {
        return Files.readAllLines(folder.resolve("expected/" + tree + ".txt"));
    }

    private static List<String> extracted(String image) throws IOException {
        Path out = Files.createTempDirectory(folder, "extracted");
        run("extract " + image + " @" + out.getFileName());
        return listing(out);
    }

    /** Copies an image or a set, and returns the word that names the copy in a command. */
    private static String copyOf(String image) throws IOException {
        Path source = folder.resolve(image);
        Path copy = folder.resolve("copy-of-" + image);
        try (Stream<Path> paths = Files.walk(source)) {
            for (Path path : paths.toList()) {
                Files.copy(path, copy.resolve(source.relativize(path)));
            }
        }
        return "@" + copy.getFileName();
    }

    /** One line for each folder, link and file below a root, as {@code make-stored.sh} lists them. */
    private static List<String> listing(Path root) throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path path : paths.skip(1).toList()) {
                if (Files.isSymbolicLink(path)) {
                    lines.add(root.relativize(path) + " -> " + Files.readSymbolicLink(path));
                } else if (Files.isDirectory(path)) {
                    lines.add(root.relativize(path) + "/");
                } else {
                    lines.add(root.relativize(path) + " " + Pinned.sha256(Files.readAllBytes(path)));
                }
            }
        }
        return lines;
    }
}
