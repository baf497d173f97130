package org.pitland.ui.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javafx.application.Application;
import javafx.geometry.Point2D;
import javafx.scene.AccessibleAttribute;
import javafx.scene.Node;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.ListView;
import javafx.scene.control.TabPane;
import javafx.stage.WindowEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.WindowSettings;
import org.pitland.volume.entry.EntryPath;

class ShellTest extends WindowTest {
    private void makeFolder(String name) {
        menu(Command.NEW_FOLDER);
        enter("#name", name);
        accept();
    }

    @Test
    void opensAnImageThatIsDroppedOnTheStartPageAndAsksBeforeClosing() throws IOException {
        Path image = sampleFile("dropped.iso");
        dropFromDesktop(pointOf("#start-page", "Pitland"), image);
        awaitTitle("dropped.iso – Pitland");
        makeFolder("Kept");
        awaitTitle("*dropped.iso – Pitland");

        shortcut(Command.CLOSE);
        awaitWords(".dialog-pane", "Save the changes to dropped.iso?");
        answer("Cancel");
        awaitNoDialog();
        awaitTitle("*dropped.iso – Pitland");
        run(() -> stage.fireEvent(new WindowEvent(stage, WindowEvent.WINDOW_CLOSE_REQUEST)));
        answer("Save");
        eventually(() -> assertThat(stage.isShowing()).isFalse());
        assertThat(saved(image, volume -> volume.find(EntryPath.parse("Kept"))).isPresent())
                .isTrue();
    }

    @Test
    void opensSeveralImagesInTheirOrderAndEachOnce() throws IOException {
        Path first = sampleFile("first.iso");
        Path second = Files.copy(first, folder.resolve("second.iso"));
        dropFromDesktop(pointOf("#start-page", "Pitland"), first, first, second);
        awaitTitle("second.iso – Pitland");
        eventually(() -> assertThat(node("#images", TabPane.class).getTabs())
                .map(tab -> tab.getText())
                .containsExactly("first.iso", "second.iso"));
    }

    @EnabledOnOs(OS.LINUX)
    @Test
    void takesNoInputBehindADialog() throws IOException {
        openSample();
        Point2D mapTab = pointOf("#show-map");
        menu(Command.ABOUT);
        awaitWords(".dialog-pane", "free software");
        run(() -> node(".dialog-pane", Node.class).getScene().getWindow().setY(0));
        click(mapTab);
        run(() -> stage.fireEvent(new WindowEvent(stage, WindowEvent.WINDOW_CLOSE_REQUEST)));
        answer("Close");
        awaitNoDialog();
        assertThat(get(() -> all("#map"))).isEmpty();
        click(mapTab);
        awaitWords("#block-facts", "Free");
    }

    @Test
    void discardingLeavesTheFileAsItWas() throws IOException {
        Path image = openSample();
        byte[] before = Files.readAllBytes(image);
        makeFolder("Lost");
        menu(Command.CLOSE);
        answer("Discard");
        awaitWords("#recent", "sample.iso");
        assertThat(image).hasBinaryContent(before);
    }

    @Test
    void savesTheSampleUnderANameAndAsksBeforeOverwritingAVolume() throws IOException {
        Path other = sampleFile("other.iso");
        click("#start-sample");
        awaitTitle("Pitland sample – Pitland");
        makeFolder("Mine");
        choices.add(other);
        shortcut(Command.SAVE);
        awaitWords(".dialog-pane", "Overwrite other.iso?", "Pitland sample");
        answer("Overwrite");
        awaitTitle("other.iso – Pitland");
        assertThat(saved(other, volume -> volume.find(EntryPath.parse("Mine"))).isPresent())
                .isTrue();
    }

    @Test
    void saysWhyAFileDoesNotOpen() throws IOException {
        choices.add(Files.writeString(folder.resolve("letter.txt"), "Dear reader".repeat(9000)));
        shortcut(Command.OPEN);
        awaitWords(".dialog-pane", "Opening letter.txt failed", "not a");
        answer("Copy Details");
        eventually(() -> assertThat(clipboard()).contains("Opening letter.txt failed", "Exception"));
        answer("Open Anyway");
        awaitTitle("letter.txt – Pitland");
        awaitWords("#worst-finding", "1 error");
    }

    @Test
    void keepsTheEditsWhenASourceChangesBeforeSave() throws IOException {
        Path image = openSample();
        byte[] before = Files.readAllBytes(image);
        Path source = Files.write(folder.resolve("source.bin"), new byte[50_000]);
        choices.add(source);
        menu(Command.ADD_FILES);
        awaitTitle("*sample.iso – Pitland");
        Files.write(source, new byte[60_000]);
        menu(Command.SAVE);
        awaitWords(".dialog-pane", "Nothing was saved", "source.bin");
        awaitTitle("*sample.iso – Pitland");
        assertThat(image).hasBinaryContent(before);
    }

    @Test
    void cancellingASaveLosesNothing() throws IOException {

        Path image = folder.resolve("roomy.img");
        org.pitland.testing.Pitland.run("format", "-b", 32768, "--size", "64G", image)
                .succeeded();
        Path sparse = folder.resolve("sparse.bin");
        try (RandomAccessFile file = new RandomAccessFile(sparse.toFile(), "rw")) {
            file.setLength(60L << 30);
        }
        open(image);
        choices.add(sparse);
        menu(Command.ADD_FILES);
        awaitFiles("sparse.bin");

        choices.add(folder.resolve("copy.img"));
        menu(Command.SAVE_AS);
        awaitWords(".status-bar", "Saving");
        click("#cancel-work");
        eventually(() -> assertThat(all(".status-bar > * > .progress-bar")).isEmpty());
        awaitTitle("*roomy.img – Pitland");
        awaitWords("#files", "sparse.bin", "unsaved");
        assertThat(folder.resolve("copy.img")).doesNotExist();
    }

    @Test
    void remembersItsLayoutAndIgnoresSpoiledSettings() throws IOException {
        openSample();
        menu(Command.DARK);
        run(() -> {
            stage.setMinWidth(0);
            stage.setWidth(1111);
            shell.dispose();
        });
        start();
        eventually(() -> {
            assertThat(stage.getWidth()).isEqualTo(1111);
            assertThat(Application.getUserAgentStylesheet()).contains("dark");
        });
        click("#recent", "sample.iso");
        awaitTitle("sample.iso – Pitland");

        run(shell::dispose);
        Files.writeString(settingsFile(), "window.width=NaN\ndark=perhaps\nrecent=\\u0000\nsplit.side=-4\n");
        start();
        eventually(() -> {
            assertThat(stage.getWidth()).isEqualTo(1280);
            assertThat(Application.getUserAgentStylesheet()).contains("light");
            assertThat(words("#recent")).isEmpty();
        });
        Files.write(settingsFile(), new byte[] {'a', '=', '\\', 'u', 'x', -1});
        assertThat(new WindowSettings(settingsFile()).list("a")).isEmpty();
    }

    @Test
    void verifiesSavesOnceAskedToAndRemembersThat() throws IOException {
        menu(Command.VERIFY);
        run(shell::dispose);
        start();
        Path image = openSample();
        assertThat(get(() -> ((CheckMenuItem) menuItem(Command.VERIFY)).isSelected()))
                .isTrue();
        makeFolder("Verified");
        save(image);
        awaitWords(".status-label", "Saved and verified sample.iso");
        assertThat(saved(image, volume -> volume.find(EntryPath.parse("Verified")))
                        .isPresent())
                .isTrue();
    }

    @Test
    void everyControlHasAName() throws IOException {
        openSample();
        for (Command page :
                List.of(Command.SHOW_HEX, Command.SHOW_STRUCTURE, Command.SHOW_MAP, Command.SHOW_FINDINGS)) {
            menu(page);
            eventually(() -> assertThat(all("*"))
                    .filteredOn(node -> node.isFocusTraversable()
                            && !(node instanceof TabPane)
                            && !(node instanceof ListView && node.getId() == null))
                    .hasSizeGreaterThan(10)
                    .allSatisfy(node -> assertThat((String) node.queryAccessibleAttribute(AccessibleAttribute.TEXT))
                            .as("%s", node)
                            .isNotBlank()));
        }
    }
}
