package org.pitland.ui.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javafx.scene.control.TabPane;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;

/** What the window does when the image, or a file that was added to it, changes on the host. */
class OutsideChangesTest extends WindowTest {
    @Test
    void anImageThatAnotherProgramChangesGetsABannerWithReload() throws IOException {
        Path image = openSample();
        Pitland.run("mkdir", image, "Outside");
        awaitWords("#outdated", "Another program has changed");
        eventually(() -> assertThat(menuItem(Command.NEW_FOLDER).isDisable()).isTrue());
        clickInBanner("Reload");
        awaitWords("#files", "Outside");

        Pitland.run("mkdir", image, "Again");
        open(image);
        awaitWords("#files", "Again");
    }

    @Test
    void aReloadedTabKeepsItsPlace() throws IOException {
        Path first = openSample();
        open(sampleFile("second.iso"));
        Pitland.run("mkdir", first, "Outside");
        open(first);
        awaitWords("#files", "Outside");
        assertThat(get(() -> node("#images", TabPane.class).getSelectionModel().getSelectedIndex()))
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Add Again", "Leave Out"})
    void allChangedSourcesAreNamedAtOnce(String answer) throws IOException {
        Path image = openSample();
        Path one = Trees.file(folder.resolve("one"), 9000);
        Path two = Trees.text(folder.resolve("two"), "embedded");
        dropFromDesktop(pointOf("#files", "README.txt"), one, two);
        awaitWords(".status-bar", "Added 2 items to /");
        Files.writeString(one, "first");
        Files.writeString(two, "second");

        shortcut(Command.SAVE);
        awaitWords(".dialog-pane", "2 files have changed", one.toString(), two.toString());
        eventually(() ->
                assertThat(words("#files")).filteredOn("source changed"::equals).hasSize(2));
        answer(answer);
        awaitNoDialog();
        awaitWords(".status-label", "Save to keep");
        save(image);

        assertThat(Pitland.attempt("cat", image, "one", "two").out())
                .isEqualTo(answer.equals("Add Again") ? "firstsecond" : "");
    }
}
