package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;

import atlantafx.base.theme.Styles;
import java.util.function.Consumer;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.layout.HBox;
import javafx.scene.shape.Rectangle;
import org.controlsfx.control.BreadCrumbBar;
import org.pitland.ui.kit.Controls;
import org.pitland.volume.entry.EntryPath;

/** The path from the root to the open folder, with a button for each folder. A long path loses its middle. */
final class Breadcrumb extends HBox {
    private static final int MOST_STEPS = 6;

    private final BreadCrumbBar<EntryPath> bar = new BreadCrumbBar<>();
    private String label = "";
    private EntryPath folder = EntryPath.ROOT;

    Breadcrumb(Consumer<EntryPath> open) {
        setId("breadcrumb");
        setAlignment(Pos.CENTER_LEFT);
        setMinWidth(0);
        setPrefWidth(0);
        Rectangle clip = new Rectangle();
        clip.widthProperty().bind(widthProperty());
        clip.heightProperty().bind(heightProperty());
        setClip(clip);
        bar.setAutoNavigationEnabled(false);
        bar.setFocusTraversable(false);
        bar.setOnCrumbAction(event -> open.accept(event.getSelectedCrumb().getValue()));
        bar.setCrumbFactory(item -> buttonFor(item.getValue()));
        Controls.growing(bar).setMaxSize(Double.MAX_VALUE, USE_PREF_SIZE);
        bar.setPrefHeight(Controls.ROW + 2);
    }

    private Button buttonFor(EntryPath step) {
        int fromEnd = folder.depth() - step.depth();
        boolean elided = step.depth() > 1 && fromEnd == MOST_STEPS - 1;
        Button button = new Button(step.isRoot() ? label : elided ? "…" : printable(step.name()));
        button.setMnemonicParsing(false);
        button.setUserData(step);
        button.setGraphic(step.isRoot() ? null : Controls.icon("mdi2c-chevron-right", "muted"));
        return Controls.styled(button, Styles.FLAT, fromEnd == 0 ? "last-crumb" : "crumb");
    }

    void show(String rootLabel, EntryPath opened) {
        label = rootLabel;
        folder = opened;
        EntryPath[] steps = FolderTree.lineageOf(opened).stream()
                .filter(step -> step.isRoot() || opened.depth() - step.depth() < MOST_STEPS)
                .toArray(EntryPath[]::new);
        bar.setSelectedCrumb(BreadCrumbBar.buildTreeModel(steps));
        if (bar.getParent() == null) {
            getChildren().setAll(bar);
        }
    }

    /** Shows a heading in place of the path. */
    void showInstead(String heading) {
        getChildren().setAll(Controls.label(heading, "heading"));
    }
}
