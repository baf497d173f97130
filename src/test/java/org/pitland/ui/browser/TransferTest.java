package org.pitland.ui.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.event.Event;
import javafx.geometry.Point2D;
import javafx.scene.input.DragEvent;
import org.junit.jupiter.api.Test;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.testfx.util.WaitForAsyncUtils;

class TransferTest extends WindowTest {
    @Test
    void cutsCopiesPastesAndDragsWithinAnImage() throws IOException {
        Path image = openSample();
        selectFile("README.txt");
        shortcut(Command.COPY);
        shortcut(Command.PASTE);
        awaitWords("#files .table-row-cell:selected", "README (2).txt");
        shortcut(Command.CUT);
        openFolder("Empty");
        shortcut(Command.PASTE);
        awaitFiles("README (2).txt");

        drag(pointOf("#files", "README (2).txt"), pointOf("#folders", "Pictures"));
        awaitWords("#file-count", "0 items");
        save(image);
        assertThat(savedText(image, "Pictures/README (2).txt")).isEqualTo(savedText(image, "README.txt"));
    }

    @Test
    void dragsFromOneTabIntoAnother() throws IOException {
        Path target = open(sampleFile("target.iso"));
        openFolder("Empty");
        Point2D table = pointOf("#files");
        open(sampleFile("source.iso"));
        drag(pointOf("#files", "Unicode"), pointOf("#images .tab-header-area", "target.iso"), table);
        awaitFiles("Unicode");
        save(target);
        assertThat(savedText(target, "Empty/Unicode/résumé.txt")).isEqualTo("résumé.txt\n");
        awaitWords("#images .tab-header-area", "target.iso | source.iso");
    }

    @Test
    void extractsWhatIsDraggedOutOfTheWindow() throws IOException {
        openSample();
        List<File> offered = leaveTheWindowWhenDragging();

        // The drag goes on until the file is there, as it must on a desktop.
        dragUntil(
                () -> assertThat(offered).isNotEmpty().allMatch(File::exists),
                pointOf("#files", "README.txt"),
                pointOf("#card"));
        eventually(() -> assertThat(offered)
                .singleElement()
                .satisfies(
                        file -> assertThat(file).hasName("README.txt").content().startsWith("This is a UDF")));
    }

    private List<File> leaveTheWindowWhenDragging() {
        List<File> offered = new CopyOnWriteArrayList<>();
        AtomicBoolean left = new AtomicBoolean();
        // The headless platform has no desktop, so the drag's leaving is simulated.
        run(() -> stage.getScene().addEventFilter(DragEvent.DRAG_OVER, event -> {
            if (!left.getAndSet(true)) {
                offered.addAll(
                        event.getDragboard().hasFiles() ? event.getDragboard().getFiles() : List.of());
                Event.fireEvent(
                        stage.getScene(), event.copyFor(stage.getScene(), stage.getScene(), DragEvent.DRAG_EXITED));
                // A drag that ends over the window as soon as it has left counts as given up.
                WaitForAsyncUtils.sleep(300, TimeUnit.MILLISECONDS);
            }
        }));
        return offered;
    }

    @Test
    void offersToExtractWhatIsTooLargeToDragOut() throws IOException {
        Path image = folder.resolve("large.img");
        Pitland.run(
                "create",
                image,
                Trees.stamped(folder.resolve("tree/film"), 1L << 30).getParent());
        open(image);
        List<File> offered = leaveTheWindowWhenDragging();

        drag(pointOf("#files", "film"), pointOf("#space"));

        awaitWords(".dialog-pane", "film could not be dragged out", "Extract…");
        assertThat(offered).isEmpty();
    }
}
