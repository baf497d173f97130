package org.pitland.ui.kit;

import java.util.ArrayList;
import java.util.List;
import javafx.animation.AnimationTimer;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;

/** Splits work that only the JavaFX thread may do into steps, so that the thread can handle input between the steps. */
public final class FrameSteps {
    private static final int CHILDREN_PER_FRAME = 20;
    private static final double GROWTH_PER_FRAME = 7 * Controls.ROW;

    private FrameSteps() {}

    /** Runs each step after whatever was waiting for the thread. */
    public static void inTurn(List<Runnable> steps) {
        if (!steps.isEmpty()) {
            Platform.runLater(() -> {
                steps.get(0).run();
                inTurn(steps.subList(1, steps.size()));
            });
        }
    }

    /** Runs each step after a frame, so that the nodes of one step are laid out before the next step adds more. */
    public static void frameByFrame(List<Runnable> steps) {
        if (!steps.isEmpty()) {
            afterFrame(() -> {
                steps.get(0).run();
                frameByFrame(steps.subList(1, steps.size()));
            });
        }
    }

    /** Takes a pane's children away, and gives them back a few in each frame. */
    public static void fillGradually(Pane pane) {
        List<Node> children = List.copyOf(pane.getChildren());
        pane.getChildren().clear();
        List<Runnable> steps = new ArrayList<>();
        for (int from = 0; from < children.size(); from += CHILDREN_PER_FRAME) {
            List<Node> some = children.subList(from, Math.min(children.size(), from + CHILDREN_PER_FRAME));
            steps.add(() -> pane.getChildren().addAll(some));
        }
        frameByFrame(steps);
    }

    /** Runs a step once the next frame is over. */
    private static void afterFrame(Runnable step) {
        new AnimationTimer() {
            @Override
            public void handle(long now) {
                stop();
                // The step is queued twice, so that it runs after the events that arrived during the frame.
                Platform.runLater(() -> Platform.runLater(step));
            }
        }.start();
    }

    /**
     * Lets a table that gets its first rows grow to its height over a few frames, since making and styling all its
     * cells in one frame would take too long. Growing shifts the scroll position, which {@code grown} can put right.
     */
    public static void growGradually(Region table, Runnable grown) {
        table.setMaxHeight(GROWTH_PER_FRAME);
        Controls.whenInWindow(table, () -> growFurther(table, grown));
    }

    private static void growFurther(Region table, Runnable grown) {
        afterFrame(() -> {
            if (table.getHeight() < table.getMaxHeight()) {
                table.setMaxHeight(Region.USE_COMPUTED_SIZE);
                grown.run();
            } else {
                table.setMaxHeight(table.getMaxHeight() + GROWTH_PER_FRAME);
                growFurther(table, grown);
            }
        });
    }
}
