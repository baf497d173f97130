package org.pitland.ui.shell;

import javafx.beans.property.BooleanProperty;
import javafx.geometry.Orientation;
import javafx.scene.control.SplitPane;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.WindowSettings;

/** A view above a pane that can fold to its bar. Dragging the divider to the bottom folds the pane too. */
final class FoldingSplit extends VBox {
    /** With less height than this the pane shows nothing but its bar. */
    private static final double LEAST_USEFUL = 80;

    private static final String SETTING = "split.lower";

    FoldingSplit(Region upper, Region lower, BooleanProperty folded, WindowSettings settings) {
        SplitPane split = Controls.growing(new SplitPane(upper));
        split.setOrientation(Orientation.VERTICAL);
        getChildren().add(split);
        folded.subscribe(now -> {
            if (now) {
                split.getItems().remove(lower);
                getChildren().add(lower);
            } else {
                getChildren().remove(lower);
                split.getItems().add(lower);
                split.setDividerPositions(settings.number(SETTING, 0.05, 0.95, 0.48));
            }
        });
        split.addEventFilter(MouseEvent.MOUSE_RELEASED, event -> {
            if (!folded.get() && lower.getHeight() < LEAST_USEFUL) {
                folded.set(true);
            } else if (!folded.get()) {
                settings.put(SETTING, split.getDividerPositions()[0]);
            }
        });
    }
}
