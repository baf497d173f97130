package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;

import atlantafx.base.theme.Styles;
import java.util.function.Consumer;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.layout.HBox;
import org.pitland.ui.kit.Controls;
import org.pitland.volume.entry.EntryPath;

/** The path from the root to the open folder, with a button for each folder. A long path loses its middle. */
final class Breadcrumb extends HBox {
    private static final int MOST_STEPS = 6;

    private final Consumer<EntryPath> open;

    Breadcrumb(Consumer<EntryPath> open) {
        this.open = open;
        setId("breadcrumb");
        setAlignment(Pos.CENTER_LEFT);
        setMinWidth(0);
    }

    void show(String label, EntryPath folder) {
        getChildren().clear();
        for (EntryPath step : FolderTree.lineageOf(folder)) {
            int fromEnd = folder.depth() - step.depth();
            if (step.isRoot() || fromEnd < MOST_STEPS) {
                if (!step.isRoot()) {
                    getChildren().add(Controls.icon("mdi2c-chevron-right", "muted"));
                }
                boolean elided = step.depth() > 1 && fromEnd == MOST_STEPS - 1;
                Button button = new Button(step.isRoot() ? label : elided ? "…" : printable(step.name()));
                button.setMnemonicParsing(false);
                button.setUserData(step);
                button.setOnAction(event -> open.accept(step));
                getChildren().add(Controls.styled(button, Styles.FLAT, fromEnd == 0 ? "last-crumb" : "crumb"));
            }
        }
    }
}
