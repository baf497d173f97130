package org.pitland.ui.kit;

import javafx.application.Platform;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import org.controlsfx.control.NotificationPane;

/** A line above the views that holds for as long as a condition does, with the controls that answer it. */
public final class Banner extends NotificationPane {
    private static final double PADDING = 24;

    /** ControlsFX makes no bar lower than this. */
    private static final double LEAST_HEIGHT = 40;

    private final HBox line;

    private Banner(HBox line) {
        // The pane lays its bar over its content. It has no content here, and is as high as the bar, so nothing is
        // covered.
        super(new Region());
        setGraphic(line);
        setText("");
        setCloseButtonVisible(false);
        setFocusTraversable(false);
        line.prefWidthProperty().bind(widthProperty().subtract(PADDING));
        line.setMinHeight(USE_PREF_SIZE);
        this.line = line;
        // The skin opens the bar only when it hears of the change.
        skinProperty().subscribe((was, skin) -> Platform.runLater(this::show));
        setMinHeight(USE_PREF_SIZE);
        setMinWidth(0);
        setPrefWidth(0);
        // The bar swallows the keys that are pressed within it, so the window's shortcuts are passed round it.
        addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.isShortcutDown() || event.isAltDown() || event.getCode().isFunctionKey()) {
                event.consume();
                getParent().fireEvent(event.copyFor(getParent(), getParent()));
            }
        });
    }

    @Override
    public Orientation getContentBias() {
        return Orientation.HORIZONTAL;
    }

    @Override
    protected double computePrefHeight(double width) {
        return Math.max(LEAST_HEIGHT, line.prefHeight(width < 0 ? -1 : width - PADDING));
    }

    /** Adds a banner to a box. It is made only when it first shows. {@code tone} is "warning" or "accent". */
    public static void add(
            Pane box, ObservableValue<Boolean> shown, String icon, String tone, Label words, Node... actions) {
        StackPane slot = Controls.shownWhen(new StackPane(), shown);
        box.getChildren().add(slot);
        slot.visibleProperty().subscribe(visible -> {
            if (visible && slot.getChildren().isEmpty()) {
                HBox line = Controls.styled(
                        Controls.row(Controls.icon(icon, tone), words, Controls.spacer()), "banner", "wide");
                for (Node action : actions) {
                    ((Region) action).setMinWidth(USE_PREF_SIZE);
                    line.getChildren().add(action);
                }
                Banner banner = Controls.styled(new Banner(line), tone);
                slot.getChildren().add(banner);
            }
        });
    }
}
