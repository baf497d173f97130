package org.pitland.ui.kit;

import java.util.List;
import javafx.animation.AnimationTimer;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.layout.Pane;

/** Splits work that only the JavaFX thread may do, so that it answers the user in between. */
public final class Steps {
    private Steps() {}

    /** Runs each step after whatever was waiting for the thread. */
    public static void inTurn(List<Runnable> steps) {
        if (!steps.isEmpty()) {
            Platform.runLater(() -> {
                steps.get(0).run();
                inTurn(steps.subList(1, steps.size()));
            });
        }
    }

    /** Runs each step after a frame, so that what one step shows is laid out before the next adds more. */
    public static void frameByFrame(List<Runnable> steps) {
        if (!steps.isEmpty()) {
            new AnimationTimer() {
                @Override
                public void handle(long now) {
                    stop();
                    // Queued once the frame is over, the step comes after what has arrived during it.
                    Platform.runLater(() ->
                            inTurn(List.of(steps.get(0), () -> frameByFrame(steps.subList(1, steps.size())))));
                }
            }.start();
        }
    }

    /** Adds a view and styles it at once, which leaves the next frame only its layout. */
    public static void mount(Pane place, Node view) {
        place.getChildren().add(view);
        view.applyCss();
    }
}
