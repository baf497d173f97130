package org.pitland.ui.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javafx.scene.control.Button;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import org.junit.jupiter.api.Test;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;

/** Opening a file in another program, and editing text in the window. */
class OpenFileTest extends WindowTest {
    @Test
    void aCopyIsOpenedAndPutBackWhenItChanges() throws IOException {
        Path image = openSample();
        jumpTo(pointOf("#files", "README.txt"));
        robot.doubleClickOn(MouseButton.PRIMARY);
        awaitWords(".status-label", "Opened a copy of README.txt");
        assertThat(opened.get(0)).hasFileName("README.txt").content().startsWith("This is a UDF");

        Files.writeString(opened.get(0), "changed elsewhere");
        clickInBanner("Put It Back in the Image");
        awaitWords(".status-label", "Changed README.txt");
        Files.writeString(opened.get(0), "and once more");
        save(image);

        assertThat(savedText(image, "README.txt")).isEqualTo("changed elsewhere");
    }

    @Test
    void programsAndScriptsAreNeverHandedToTheSystem() throws IOException {
        Trees.text(folder.resolve("tree/setup.CMD"), "@echo off");
        Trees.text(folder.resolve("tree/notes"), "#!/bin/sh");
        Trees.text(folder.resolve("tree/photo.jpg"), "MZ\0\0\0");
        Pitland.run("create", folder.resolve("programs.iso"), folder.resolve("tree"));
        open(folder.resolve("programs.iso"));
        for (String name : List.of("setup.CMD", "notes", "photo.jpg")) {
            selectFile(name);
            push(KeyCode.ENTER);
            awaitWords(".dialog-pane", name.equals("photo.jpg") ? "is a program" : "UTF-8");
            answer("Cancel");
            awaitNoDialog();
        }
        assertThat(opened).isEmpty();
    }

    @Test
    void aTextIsEditedInItsOwnEncodingAndCanBeUndone() throws IOException {
        Path answers = Files.writeString(
                Files.createDirectory(folder.resolve("tree")).resolve("unattend.xml"),
                "\uFEFF<a>\r\n</a>\r\n",
                StandardCharsets.UTF_16LE);
        Path image = folder.resolve("windows.iso");
        Pitland.run("create", image, answers.getParent());
        open(image);
        selectFile("unattend.xml");
        click("#card-edit");
        awaitWords(".dialog-pane", "UTF-16LE with BOM, CRLF");
        enter("#text-editor", "<a>\né\n</a>\n");
        answer("Cancel");
        awaitWords(".dialog-pane", "Discard your changes");
        answer("Cancel");
        eventually(() -> assertThat(all(".dialog-pane")).hasSize(1));
        run(() -> node("#accept", Button.class).fire());
        awaitNoDialog();
        shortcut(Command.UNDO);
        awaitTitle("windows.iso – Pitland");
        shortcut(Command.REDO);
        save(image);

        assertThat(Pitland.run("cat", "--tree", "iso", image, "unattend.xml").bytes())
                .isEqualTo("\uFEFF<a>\r\né\r\n</a>\r\n".getBytes(StandardCharsets.UTF_16LE));
    }
}
