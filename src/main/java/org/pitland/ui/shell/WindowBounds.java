package org.pitland.ui.shell;

import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.geometry.Rectangle2D;
import javafx.stage.Screen;
import javafx.stage.Stage;
import org.pitland.ui.kit.WindowSettings;

/** Gives the window the size and place that it had last time, as far as the screens still allow. */
final class WindowBounds {
    private static final double LEAST_WIDTH = 900;
    private static final double LEAST_HEIGHT = 560;

    private WindowBounds() {}

    static void remember(Stage stage, WindowSettings settings) {
        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        stage.setWidth(
                settings.number("window.width", LEAST_WIDTH, screen.getWidth(), Math.min(1280, screen.getWidth())));
        stage.setHeight(
                settings.number("window.height", LEAST_HEIGHT, screen.getHeight(), Math.min(800, screen.getHeight())));
        // Some window managers open the first window at its minimum size, so the true minimum comes a moment later.
        stage.setMinWidth(stage.getWidth());
        stage.setMinHeight(stage.getHeight());
        PauseTransition opening = new PauseTransition(javafx.util.Duration.seconds(1));
        opening.setOnFinished(event -> {
            stage.setMinWidth(Math.min(LEAST_WIDTH, screen.getWidth()));
            stage.setMinHeight(Math.min(LEAST_HEIGHT, screen.getHeight()));
        });
        boolean maximized = settings.flag("window.maximized", false);
        stage.setOnShown(event -> {
            opening.play();
            // If the window were maximized any earlier, the size that is set above would overrule that.
            if (maximized) {
                Platform.runLater(() -> stage.setMaximized(true));
            }
        });
        double x = settings.number("window.x", -Short.MAX_VALUE, Short.MAX_VALUE, Double.NaN);
        double y = settings.number("window.y", -Short.MAX_VALUE, Short.MAX_VALUE, Double.NaN);
        if (!Double.isNaN(x + y)
                && !Screen.getScreensForRectangle(x + 50, y + 10, 1, 1).isEmpty()) {
            stage.setX(x);
            stage.setY(y);
        } else {
            // The toolkit centres a window without its frame, and so pushes a tall one off the screen.
            stage.setX(screen.getMinX() + (screen.getWidth() - stage.getWidth()) / 2);
            stage.setY(screen.getMinY() + (screen.getHeight() - stage.getHeight()) / 3);
        }
        stage.setOnHiding(event -> {
            settings.put("window.maximized", stage.isMaximized());
            if (!stage.isMaximized()) {
                settings.put("window.x", stage.getX());
                settings.put("window.y", stage.getY());
                settings.put("window.width", stage.getWidth());
                settings.put("window.height", stage.getHeight());
            }
        });
    }
}
