package org.pitland.ui.kit;

import javafx.beans.value.ObservableValue;
import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.TextField;
import javafx.scene.layout.ColumnConstraints;

/** Labelled input controls in two columns. */
public final class FormGrid extends FactGrid {
    public FormGrid() {
        super("form", new ColumnConstraints(120, 300, Double.MAX_VALUE));
    }

    public <T extends Node> T line(String name, T control) {
        setValignment(fact(name, control), VPos.CENTER);
        if (control instanceof ComboBox<?> choice) {
            choice.setMaxWidth(Double.MAX_VALUE);
        }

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

    /** Shows the rows from {@code from} up to, but not including, {@code to} only while a condition holds. */
    public void showRowsWhen(int from, int to, ObservableValue<Boolean> shown) {
        getChildren().stream()
                .filter(node -> getRowIndex(node) >= from && getRowIndex(node) < to)
                .forEach(node -> Controls.shownWhen(node, shown));
    }
}
