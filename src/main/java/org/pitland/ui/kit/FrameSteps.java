package org.pitland.ui.kit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import javafx.animation.AnimationTimer;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;

/** Splits work that only the JavaFX thread may do into steps, so that the thread can handle input between the steps. */
public final class FrameSteps {
    private static final int CHILDREN_PER_FRAME = 20;
    private static final double GROWTH_PER_FRAME = 5 * Controls.ROW;
    private static final double FIRST_HEIGHT = 2 * Controls.ROW;

    private static final Deque<Runnable> WAITING = new ArrayDeque<>();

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

    /** Takes away a pane's last child, and gives it back a frame after the pane first shows. */
    public static void delayLast(Pane pane) {
        Node last = pane.getChildren().remove(pane.getChildren().size() - 1);
        Controls.whenInWindow(pane, () -> afterFrame(() -> pane.getChildren().add(last)));
    }

    /** Runs a step once a frame is over. Each step gets a frame of its own, whichever view it is for. */
    private static void afterFrame(Runnable step) {
        WAITING.addLast(step);
        if (WAITING.size() == 1) {
            awaitFrame();
        }
    }

    private static void awaitFrame() {
        new AnimationTimer() {
            @Override
            public void handle(long now) {
                stop();
                // The step is queued twice, so that it runs after the events that arrived during the frame.
                Platform.runLater(() -> Platform.runLater(FrameSteps::runNext));
            }
        }.start();
    }

    private static void runNext() {
        Runnable step = WAITING.removeFirst();
        if (!WAITING.isEmpty()) {
            awaitFrame();
        }
        step.run();
    }

    /** Whether any step is still waiting for its frame. */
    public static boolean isBusy() {
        return !WAITING.isEmpty();
    }

    /**
     * Lets a table that gets its first rows grow to its height over a few frames, since making and styling all its
     * cells in one frame would take too long. Growing shifts the scroll position, which {@code grown} can put right.
     */
    public static void growGradually(Region table, Runnable grown) {
        table.setMaxHeight(FIRST_HEIGHT);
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
