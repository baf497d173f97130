package org.pitland.ui.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.TextField;
import javafx.scene.input.MouseButton;
import javafx.scene.layout.Region;
import javafx.scene.shape.Rectangle;
import org.junit.jupiter.api.Test;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.text.Sizes;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Theme;

/** The frame around the views: the status bar, the lower pane, drops, help and quitting. */
class FirstSightTest extends WindowTest {
    @Test
    void theStatusBarTellsTheLastThingThatHappened() throws IOException {
        Path image = openSample();
        selectFile("Empty");
        menu(Command.DELETE);
        save(image);
        awaitWords(".status-label", "Saved");
        selectFile("README.txt");
        menu(Command.DELETE);
        eventually(() -> assertThat(words(".status-label")).containsExactly("Deleted README.txt"));
        assertThat(image.toFile().setReadOnly()).isTrue();
        shortcut(Command.SAVE);
        eventually(() -> assertThat(words(".status-label")).containsExactly("Saving failed"));
    }

    @Test
    void cancellingAQuitClosesNoTab() throws IOException {
        open(sampleFile("clean.iso"));
        open(sampleFile("changed.iso"));
        selectFile("Empty");
        menu(Command.DELETE);
        awaitTitle("*changed.iso – Pitland");
        menu(Command.QUIT);
        answer("Cancel");
        awaitNoDialog();
        awaitWords("#images .tab-header-area", "clean.iso", "changed.iso");
    }

    @Test
    void draggingTheDividerToTheBottomFoldsThePane() throws IOException {
        openSample();
        click("#show-hex");
        Point2D tab = pointOf("#show-hex");
        double top = get(() -> node("#show-hex", Node.class)
                .getParent()
                .getParent()
                .localToScreen(0, 0)
                .getY());
        jumpTo(new Point2D(tab.getX(), top - 1));
        hand().pressMouse(MouseButton.PRIMARY);
        jumpTo(new Point2D(tab.getX(), top + 30));
        jumpTo(new Point2D(tab.getX(), get(() -> stage.getY() + stage.getHeight() - 30)));
        pointOf("#show-hex");
        hand().releaseMouse(MouseButton.PRIMARY);
        eventually(() -> assertThat(all("#thin-map")).hasSize(1));
        click("#show-hex");
        eventually(() -> assertThat(node("#hex", Region.class).getHeight()).isGreaterThan(200));
    }

    @Test
    void aBluRayShowsItsSizeAndItsMedium() throws IOException {
        Path image = folder.resolve("film.iso");
        Pitland.run(
                "create",
                "-m",
                "bd",
                image,
                Trees.file(folder.resolve("tree/a"), 100).getParent());
        Pitland.run("protect", image, "hard");
        open(image);
        awaitWords("#space", Sizes.rounded(Files.size(image)), "Blu-ray");
        menu(Command.VOLUME_PROPERTIES);
        awaitWords("#protection", "the image can be edited");
    }

    @Test
    void aDroppedFolderStartsANewImage() throws IOException {
        Path photos = Trees.file(folder.resolve("Holiday/a.jpg"), 3072).getParent();
        dropFromDesktop(pointOf("#start-page"), photos);
        awaitWords(".dialog-pane", "3.0 KiB in 1 file", "Data CD");
        eventually(() ->
                assertThat(node("#option-label", TextField.class).getText()).isEqualTo("Holiday"));
        accept();
        awaitFiles("a.jpg");
    }

    @Test
    void anImageThatIsDroppedBesideTheTabsOpens() throws IOException {
        openSample();

        dropFromDesktop(pointOf("#images .tab-header-area"), sampleFile("dropped.iso"));
        awaitTitle("dropped.iso – Pitland");
    }

    @Test
    void theSampleOffersThreeLinksAndHelpHasTheGuideAndTheKeys() {
        menu(Command.SAMPLE);
        awaitWords(".banner", "Drop or Add a File");
        clickInBanner("See a Descriptor");
        awaitWords("#descriptor-heading", "Extended File Entry", "fragmented.bin");
        eventually(() -> assertThat(all("#fields .swatch"))
                .extracting(swatch -> ((Rectangle) swatch).getFill())
                .contains(Theme.tint(0, true), Theme.tint(1, true)));
        clickInBanner("See Its Bits");
        awaitWords("#bit-rows", "Data of fragmented.bin");
        menu(Command.GUIDE);
        awaitWords("#guide", "Add files");
        run(() -> node("#guide .hyperlink", Hyperlink.class).fire());
        awaitWords("#keys", "F2 | Rename", "Backspace");
    }
}
