package org.pitland.ui.kit;

import static org.pitland.text.Text.printable;

import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.layout.HBox;

/** An icon, a name, a detail and a badge in a cell. A cell reuses its graphic, so scrolling makes no new nodes. */
public final class RowGraphic extends HBox {
    private final Icon icon = new Icon();
    private final Label name = Controls.label("", "name");
    private final Label detail = Controls.label("", "muted");
    private final Label badge = Controls.label("", "badge", "unsaved");

    private RowGraphic() {
        getStyleClass().add("row");
        badge.setMinWidth(USE_PREF_SIZE);
        Controls.shownWhen(detail, detail.textProperty().isNotEmpty());
        Controls.shownWhen(badge, badge.textProperty().isNotEmpty());
        getChildren().addAll(icon, name, detail, badge);
    }

    /** Fills a cell. The name and the detail are made printable, since they may come from an image. */
    public static RowGraphic show(Labeled cell, String icon, String tone, String name, String detail) {
        RowGraphic line = (RowGraphic) cell.getProperties().computeIfAbsent(RowGraphic.class, any -> new RowGraphic());
        line.icon.set(icon, tone);
        line.name.setText(printable(name));
        line.name.setMinWidth(detail.isEmpty() ? USE_COMPUTED_SIZE : USE_PREF_SIZE);
        line.detail.setText(printable(detail));
        cell.setGraphic(line);
        cell.setAccessibleText(printable(name + " " + detail));
        return line;
    }

    public void mark(String words, boolean faint) {
        badge.setText(words);
        name.setOpacity(faint ? 0.6 : 1);
    }
}
