package org.pitland.ui.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import javafx.scene.layout.Region;
import org.junit.jupiter.api.Test;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;

/** What people expect of a file manager: commands that act on what is pointed at, columns, keys and totals. */
class FileManagerTest extends WindowTest {
    private Path openTree(String name, String options, String... files) throws IOException {
        for (String file : files) {
            Trees.file(folder.resolve("tree/" + file), 1000);
        }
        Pitland.run("create", Pitland.options(options), folder.resolve(name), folder.resolve("tree"));
        return open(folder.resolve(name));
    }

    @Test
    void atFirstSightTheListHasTheFullHeightAndACardDescribesTheVolume() throws IOException {
        openSample();
        awaitWords(
                "#card",
                "Pitland sample",
                "Format | UDF 2.01",
                "Medium | USB stick, hard disk or rewritable disc",
                "8.0 MiB",
                "16 files and 6 folders",
                "Boots | No");
        eventually(() -> {
            assertThat(all("#hex")).isEmpty();
            assertThat(all("#thin-map")).hasSize(1);
            assertThat(node("#files", Region.class).getHeight())
                    .isGreaterThan(stage.getScene().getHeight() * 0.7);
        });
        awaitWords("#files", "396.3 KiB");
        selectFile("Recordings");
        push(KeyCode.SHIFT, KeyCode.DOWN);
        awaitWords("#file-count", "2 of 7 items selected, 396.3 KiB");
    }

    @Test
    void aCommandInTheTreeActsOnTheFolderAndNotOnTheListsFile() throws IOException {
        openSample();
        selectFile("README.txt");
        choices.add(folder.resolve("out"));
        contextMenu("#folders", "Extract…");
        awaitWords(".status-label", "Extracted everything");
        assertThat(folder.resolve("out/Recordings/take-5.raw")).exists();

        openFolder("Documents");
        selectFile("report.txt");
        click("#folders", "Documents");
        push(KeyCode.DELETE);
        awaitWords(".status-bar", "Deleted Documents");
        click("#undo-last");
        awaitWords("#files", "Documents");
    }

    @Test
    void propertiesTotalAFolderAndChangeSeveralFilesAtOnce() throws IOException {
        Path image = openSample();
        selectFile("Recordings");
        menu(Command.PROPERTIES);
        awaitWords(".dialog-pane", "396.3 KiB", "6 files");
        answer("Cancel");
        awaitNoDialog();

        openFolder("Recordings");
        selectFile("take-1.raw");
        push(KeyCode.SHIFT, KeyCode.DOWN);
        menu(Command.PROPERTIES);
        enter("#mode", "rwx");
        awaitWords("#problem", "is not a mode");
        enter("#mode", "u+x");
        accept();
        save(image);
        assertThat(Pitland.run("ls", "-l", image, "Recordings").lines())
                .filteredOn(line -> line.contains("rwxr--r--"))
                .hasSize(2);
    }

    @Test
    void sortsNaturallyAndFollowsTheKeys() throws IOException {
        openTree("keys.iso", "", "sub/a", "track 10", "track 2", "Track 1", "zebra");
        awaitFiles("sub", "Track 1", "track 2", "track 10", "zebra");
        selectFile("sub");
        push(KeyCode.Z);
        awaitWords("#files .table-row-cell:selected", "zebra");
        push(KeyCode.CONTEXT_MENU);
        awaitWords(".context-menu", "Rename");
        push(KeyCode.ESCAPE);
        openFolder("sub");
        selectFile("a");
        push(KeyCode.BACK_SPACE);
        awaitWords("#files .table-row-cell:selected", "sub");
    }

    @Test
    void theHeaderOffersTheColumnsAndDoesNotSort() throws IOException {
        Path image = openTree("columns.iso", "", "a", "b");
        jumpTo(pointOf("#files", "Name"));
        robot.clickOn(MouseButton.SECONDARY);
        contextMenu("#files .column-header", "Start block");
        long start = saved(image, volume -> volume.dataRanges(Lookup.entry(volume, EntryPath.parse("b"))))
                        .get(0)
                        .start()
                / 2048;
        awaitWords("#files", "Start block", "" + start);
        awaitFiles("a", "b");
    }

    @Test
    void inANarrowWindowLesserColumnsGiveWay() throws IOException {
        openSample();
        run(() -> {
            stage.setMinWidth(0);
            stage.setWidth(1024);
        });
        enter("#search", "take");
        awaitWords("#files", "Location", "31.3 KiB");
        eventually(() -> {
            assertThat(words("#files")).doesNotContain("Permissions");
            assertThat(all("#files .table-cell .text"))
                    .extracting(shown -> ((javafx.scene.text.Text) shown).getText())
                    .contains("31.3 KiB")
                    .noneMatch(shown -> shown.endsWith("..."));
        });
    }

    @Test
    void aCommodoreDiskShowsTypesAndBlocksInItsOwnOrder() throws IOException {
        Path image = folder.resolve("games.d64");
        Pitland.run("format", image);
        Pitland.run(
                "add", image, Trees.file(folder.resolve("zork.prg"), 600), Trees.file(folder.resolve("about.seq"), 10));
        open(image);
        eventually(() -> assertThat(words("#files .name"))
                .map(name -> name.substring(0, 4))
                .containsExactly("zork", "abou"));
        eventually(() -> assertThat(words("#files"))
                .contains("Type", "Blocks", "PRG", "SEQ", "3")
                .doesNotContain("Permissions", "Modified"));
    }

    @Test
    void clashesOnTheHostAreDecidedByFileAndKeptByDefault() throws IOException {
        openTree("clash.iso", "", "a", "b", "c");
        for (String name : List.of("a", "b", "c")) {
            Trees.text(folder.resolve("out/" + name), "mine");
        }
        choices.add(folder.resolve("out"));
        menu(Command.EXTRACT_ALL);
        awaitWords(".dialog-pane", "“a”", "4 bytes", "1000 bytes");
        eventually(() -> assertThat(all(".dialog-pane .button"))
                .map(Button.class::cast)
                .filteredOn(Button::isDefaultButton)
                .map(Button::getText)
                .containsExactly("Keep Both"));
        answer("Replace");
        awaitWords(".dialog-pane", "“b”");
        click("#for-all");
        answer("Skip");
        awaitWords(".status-label", "Extracted");
        assertThat(Stream.of("a", "b", "c")
                        .map(name -> folder.resolve("out/" + name).toFile().length()))
                .containsExactly(1000L, 4L, 4L);
    }

    @Test
    void aDragSaysWhatItWillDoAndThenWhatItDid() throws IOException {
        openSample();
        dragUntil(
                () -> assertThat(words(".drag-hint")).containsExactly("Move 1 item to /Empty"),
                pointOf("#files", "README.txt"),
                pointOf("#files", "Empty"));
        awaitWords(".status-bar", "Moved README.txt to /Empty", "Undo");
    }

    @Test
    void theRenameFieldLiesOverTheSelectedRow() throws IOException {
        openTree("rename.iso", "", "a", "b", "c");
        selectFile("c");
        double row = pointOf("#files", "c").getY();
        push(KeyCode.F2);
        eventually(() -> assertThat(all("#name"))
                .singleElement()
                .matches(field -> field.localToScreen(field.getLayoutBounds())
                        .contains(field.localToScreen(5, 5).getX(), row)));
    }
}
