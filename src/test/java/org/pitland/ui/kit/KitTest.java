package org.pitland.ui.kit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import javafx.scene.paint.Color;
import org.junit.jupiter.api.Test;
import org.pitland.io.LostSectorException;
import org.pitland.ui.WindowTest;

class KitTest extends WindowTest {
    @Test
    void aChooserStartsInTheFolderThatWasLastChosen() throws IOException {
        SystemChoosers choosers = new SystemChoosers(stage);
        File out = Files.createDirectory(folder.resolve("out")).toFile();
        choosers.chosen(out);
        assertThat(choosers.start()).isEqualTo(out);
        choosers.chosen(new File(out, "image.iso"));
        assertThat(choosers.start()).isEqualTo(out);
    }

    @Test
    void columnsAlignEvenInAProportionalFont() {
        run(() -> {
            MonospaceText text = new MonospaceText("System");
            text.write("iii 0", 0, 0, Color.BLACK, false);
            text.write("WWW 0", 0, 20, Color.BLACK, true);
            text.show();
            assertThat(text.getChildren())
                    .map(javafx.scene.text.Text.class::cast)
                    .filteredOn(node -> node.getText().equals("0"))
                    .map(javafx.scene.text.Text::getX)
                    .containsExactly(4 * text.characterWidth(), 4 * text.characterWidth());
        });
    }

    @Test
    void adviceNamesTheWindowsOwnCommand() {
        assertThat(Messages.sentence(new LostSectorException(7, "why")))
                .isEqualTo("Sector 7 is lost (why); Image › Recover Files copies out what is left");
    }
}
