package org.pitland.ui.kit;

import java.util.Set;
import javafx.application.Platform;
import javafx.event.Event;
import javafx.event.EventHandler;
import javafx.event.EventType;
import javafx.scene.control.Dialog;
import javafx.scene.input.DragEvent;
import javafx.scene.input.InputEvent;
import javafx.scene.input.MouseEvent;
import javafx.stage.Modality;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;

/**
 * Blocks input to a window while a dialog of that window is open. On Linux the toolkit's own modality fixes the
 * window's size, which makes window managers un-maximize the window, so there the events are filtered instead.
 */
final class DialogModality {
    /** These events pass the filter, because they end a hover or a drag that began before the dialog opened. */
    private static final Set<EventType<?>> ENDINGS = Set.of(
            MouseEvent.MOUSE_EXITED,
            MouseEvent.MOUSE_EXITED_TARGET,
            DragEvent.DRAG_EXITED,
            DragEvent.DRAG_EXITED_TARGET,
            DragEvent.DRAG_DONE);

    private DialogModality() {}

    static void install(Dialog<?> dialog, Stage owner) {
        dialog.initOwner(owner);
        if (!System.getProperty("os.name", "").equals("Linux")) {
            dialog.initModality(Modality.WINDOW_MODAL);
            return;
        }
        dialog.initModality(Modality.NONE);
        javafx.stage.Window window = dialog.getDialogPane().getScene().getWindow();
        EventHandler<Event> block = event -> {
            if (!ENDINGS.contains(event.getEventType())) {
                event.consume();
            }
            if (event.getEventType().equals(MouseEvent.MOUSE_RELEASED) || event instanceof WindowEvent) {
                window.requestFocus();
            }
        };
        window.showingProperty().addListener((property, was, showing) -> {
            if (showing) {
                owner.addEventFilter(InputEvent.ANY, block);
                owner.addEventFilter(WindowEvent.WINDOW_CLOSE_REQUEST, block);
            } else {
                owner.removeEventFilter(InputEvent.ANY, block);
                owner.removeEventFilter(WindowEvent.WINDOW_CLOSE_REQUEST, block);
                // The window manager gives the focus to the owner, even if another dialog still blocks that.
                Platform.runLater(() -> Stage.getWindows().stream()
                        .filter(other -> other instanceof Stage stage && owner.equals(stage.getOwner()))
                        .reduce((older, newer) -> newer)
                        .ifPresent(javafx.stage.Window::requestFocus));
            }
        });
    }
}
