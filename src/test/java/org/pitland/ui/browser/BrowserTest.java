package org.pitland.ui.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import javafx.scene.control.TextArea;
import javafx.scene.image.ImageView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import org.junit.jupiter.api.Test;
import org.pitland.nio.Images;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

class BrowserTest extends WindowTest {
    @Test
    void browsesSortsSearchesAndPreviews() throws IOException {
        openSample();
        awaitFiles("Documents", "Empty", "Pictures", "Recordings", "Unicode", "latest-report", "README.txt");
        selectFile("README.txt");
        eventually(() ->
                assertThat(node("#preview-text", TextArea.class).getText()).startsWith("This is a UDF"));

        jumpTo(pointOf("#files", "Documents"));
        robot.doubleClickOn(MouseButton.PRIMARY);
        awaitFiles("Letters", "note-again.txt", "report.txt");
        click("#files", "Name");
        awaitFiles("Letters", "report.txt", "note-again.txt");
        click("#breadcrumb", "Pitland sample");
        awaitWords("#files", "README.txt");
        shortcut(Command.BACK);
        awaitFiles("Letters", "report.txt", "note-again.txt");

        enter("#search", "*.BMP");
        awaitFiles("gradient.bmp");
        selectFile("gradient.bmp");
        eventually(() ->
                assertThat(node("#preview-picture", ImageView.class).getImage()).isNotNull());
        push(KeyCode.ENTER);
        awaitWords("#breadcrumb", "Pictures");
    }

    @Test
    void dropsGoToTheFolderUnderThePointerOrElseTheOpenOne() throws IOException {
        Path image = openSample();
        Path album = Files.createDirectory(folder.resolve("Fotos 😀"));
        Files.writeString(album.resolve("日本.txt"), "inside");
        dropFromDesktop(pointOf("#files", "Empty"), album);
        awaitTitle("*sample.iso – Pitland");
        dropFromDesktop(pointOf("#files", "README.txt"), Files.writeString(folder.resolve("top.txt"), "top"));
        awaitWords("#files .table-row-cell:selected", "top.txt", "unsaved");

        save(image);
        assertThat(savedText(image, "Empty/Fotos 😀/日本.txt")).isEqualTo("inside");
        assertThat(savedText(image, "top.txt")).isEqualTo("top");
        eventually(() -> assertThat(words("#files")).doesNotContain("unsaved"));
    }

    @Test
    void aSaveAskedForWhileAddingWaitsForIt() throws IOException {
        Path image = openSample();
        choices.add(Files.writeString(folder.resolve("hasty.txt"), "in time"));
        run(() -> {
            menuItem(Command.ADD_FILES).fire();
            menuItem(Command.SAVE).fire();
        });
        awaitWords(".status-label", "Saved");
        assertThat(savedText(image, "hasty.txt")).isEqualTo("in time");
    }

    @Test
    void asksWhenANameIsTaken() throws IOException {
        Path image = openSample();
        Path file = Files.writeString(folder.resolve("README.txt"), "new");
        for (String answer : List.of("Keep Both", "Replace")) {
            choices.add(file);
            menu(Command.ADD_FILES);
            awaitWords(
                    ".dialog-pane",
                    "already an item called “README.txt”",
                    "There now | 220 bytes, 20",
                    "New | 3 bytes, 20");
            answer(answer);
            awaitNoDialog();
            awaitWords("#files .table-row-cell:selected", answer.equals("Replace") ? "README.txt" : "README (2).txt");
            save(image);
            assertThat(savedText(image, "README.txt").equals("new")).isEqualTo(answer.equals("Replace"));
        }
        assertThat(savedText(image, "README (2).txt")).isEqualTo("new");
    }

    @Test
    void renamesDeletesUndoesAndRedoesFromTheKeyboard() throws IOException {
        openSample();
        openFolder("Documents");
        selectFile("report.txt");
        push(KeyCode.F2);
        enter("#name", "x".repeat(300));
        push(KeyCode.ENTER);
        awaitWords("#problem", "too long");
        push(KeyCode.ESCAPE);
        enter("#name", "summary.txt");
        push(KeyCode.ENTER);
        awaitFiles("Letters", "note-again.txt", "summary.txt");

        selectFile("note-again.txt");
        push(KeyCode.SHIFT, KeyCode.DOWN);
        push(KeyCode.DELETE);
        awaitFiles("Letters");
        shortcut(Command.UNDO);
        awaitFiles("Letters", "note-again.txt", "summary.txt");
        shortcut(Command.UNDO);
        awaitFiles("Letters", "note-again.txt", "report.txt");
        awaitTitle("sample.iso – Pitland");
        shortcut(Command.REDO);
        awaitFiles("Letters", "note-again.txt", "summary.txt");
    }

    @Test
    void makesFoldersAndLinksAndChangesProperties() throws IOException {
        Path image = openSample();
        contextMenu("#files", "New Folder…");
        enter("#name", "Made");
        accept();
        selectFile("README.txt");
        menu(Command.NEW_LINK);
        enter("#name", "pointer");
        accept();
        selectFile("README.txt");
        menu(Command.PROPERTIES);
        enter("#mode", "u+x,go-r");
        enter("#modified", "2001-02-03 04:05:06Z");
        accept();

        save(image);
        Entry linked = saved(image, volume -> Lookup.target(volume, EntryPath.parse("pointer")));
        assertThat(linked.name()).isEqualTo("README.txt");
        assertThat(linked.attributes().mode()).isEqualTo(0700);
        assertThat(linked.attributes().modified()).isEqualTo(Instant.parse("2001-02-03T04:05:06Z"));
        assertThat(saved(image, volume -> Lookup.entry(volume, EntryPath.parse("Made")))
                        .isFolder())
                .isTrue();
    }

    @Test
    void extractsTheSelection() throws IOException {
        openSample();
        selectFile("Unicode");
        Path target = folder.resolve("out");
        choices.add(target);
        click("#extract");
        awaitWords(".status-label", "Extracted");
        assertThat(Files.readString(target.resolve("Unicode/Привет.txt"))).isEqualTo("Привет.txt\n");
    }

    @Test
    void aLongLevelOfTheTreeOpensPageByPage() throws IOException {
        Path image = folder.resolve("many.udf");
        try (FileSystem files = Images.open(image, Map.of("createAs", "dvd"))) {
            for (int i = 0; i < 2002; i++) {
                Files.createDirectory(files.getPath(String.format("f%04d", i)));
            }
        }
        open(image);
        click("#folders", "2,001 to 2,002");
        push(KeyCode.RIGHT);
        openFolder("f2001");

        enter("#search", "f1500");
        selectFile("f1500");
        push(KeyCode.ENTER);
        awaitWords("#folders .tree-cell:selected", "f1500");

        shortcut(Command.UP);

        shortcut(Command.SHOW_FILES);
        awaitWords("#file-count", "2,002");
        push(KeyCode.END);
        awaitWords("#card", "f2001");
        shortcut(Command.SHOW_STRUCTURE);
        awaitRest();
        awaitWords("#structure-tree", "2,001 to 2,004", "f2001");
    }
}
