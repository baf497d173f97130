package org.pitland.ui.kit;

import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;

/** Labelled controls in two columns. */
public final class FormGrid extends GridPane {
    public FormGrid() {
        getStyleClass().add("form");
        ColumnConstraints names = new ColumnConstraints();
        names.setMinWidth(USE_PREF_SIZE);
        ColumnConstraints values = new ColumnConstraints(120, 300, Double.MAX_VALUE);
        values.setHgrow(Priority.ALWAYS);
        getColumnConstraints().addAll(names, values);
    }

    public <T extends Node> T line(String name, T control) {
        Label label = Controls.label(name, "muted");
        label.setLabelFor(control);
        if (control instanceof ComboBox<?> choice) {
            choice.setMaxWidth(Double.MAX_VALUE);
        }
        addRow(getRowCount(), label, control);
        return control;
    }

    public TextField field(String id, String name, String value) {
        return line(name, Controls.named(new TextField(value), id, name));
    }

    public CheckBox tick(String id, String name, boolean value) {
        CheckBox tick = new CheckBox(name);
        tick.setId(id);
        tick.setSelected(value);
        add(tick, 1, getRowCount());
        return tick;
    }

    public void fact(String name, String value) {
        line(name, Controls.paragraph(value));
    }

    public <T extends Node> T wide(T node) {
        add(node, 0, getRowCount(), 2, 1);
        return node;
    }

    public void heading(String words) {
        wide(Controls.label(words, "heading"));
    }

    /** Hides the rows from one up to another while a condition does not hold. Later rows move up. */
    public void showRowsWhen(int from, int to, ObservableValue<Boolean> shown) {
        getChildren().stream()
                .filter(node -> getRowIndex(node) >= from && getRowIndex(node) < to)
                .forEach(node -> Controls.shownWhen(node, shown));
    }
}
