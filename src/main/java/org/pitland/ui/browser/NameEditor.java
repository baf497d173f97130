package org.pitland.ui.browser;

import static org.pitland.ui.kit.Messages.text;

import java.util.function.Consumer;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.Pane;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;

/** A field that lies over a name in the table while the entry is renamed. */
final class NameEditor extends TextField {
    /** Renames, and says whether that has worked. */
    @FunctionalInterface
    interface Renaming {
        void to(String name, Runnable done, Consumer<Throwable> refused);
    }

    private final Pane over;
    private final Node table;
    private boolean busy;

    private NameEditor(Pane over, Node table, String name) {
        super(name);
        this.over = over;
        this.table = table;
        Controls.named(this, "name", text("file.name"));
        setManaged(false);
    }

    /** Enter or a click elsewhere renames, and Escape does not. A name that is refused stays, with the reason beside it. */
    static void show(Pane over, Node table, Node label, String name, Renaming renaming) {
        NameEditor field = new NameEditor(over, table, name);
        Bounds place = over.sceneToLocal(label.localToScene(label.getLayoutBounds()));
        over.getChildren().add(field);
        field.applyCss();
        field.resizeRelocate(
                place.getMinX() - 5,
                place.getCenterY() - Controls.ROW / 2 - 1,
                Math.min(Math.max(240, place.getWidth() + 40), over.getWidth() - place.getMinX()),
                Controls.ROW + 2);
        field.requestFocus();
        field.selectRange(0, name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length());
        field.setOnAction(event -> field.commit(
                name,
                renaming,
                cause -> Controls.popOver(
                        field, Controls.named(Controls.paragraph(Messages.sentence(cause), "note"), "problem", ""))));
        field.setOnKeyPressed(event -> {
            if (event.getCode() == KeyCode.ESCAPE) {
                field.remove();
                event.consume();
            }
        });
        field.focusedProperty().subscribe((was, now) -> {
            if (!now
                    && field.getScene() != null
                    && !field.equals(field.getScene().getFocusOwner())) {
                field.commit(name, renaming, cause -> field.remove());
            }
        });
    }

    private void commit(String old, Renaming renaming, Consumer<Throwable> refused) {
        if (busy) {
            return;
        }
        if (getText().equals(old)) {
            remove();
            return;
        }
        busy = true;
        renaming.to(getText(), this::remove, cause -> {
            busy = false;
            refused.accept(cause);
        });
    }

    private void remove() {
        busy = true;
        if (isFocused()) {
            table.requestFocus();
        }
        over.getChildren().remove(this);
    }
}
