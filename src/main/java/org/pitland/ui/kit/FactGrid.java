package org.pitland.ui.kit;

import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;

/** Rows of a name and a value in two columns, with headings between the rows. A value may be a link. */
public class FactGrid extends GridPane {
    public FactGrid(String id) {
        this("facts", new ColumnConstraints());
        setId(id);
    }

    FactGrid(String style, ColumnConstraints values) {
        getStyleClass().add(style);
        ColumnConstraints names = new ColumnConstraints();
        names.setMinWidth(USE_PREF_SIZE);
        values.setHgrow(Priority.ALWAYS);
        getColumnConstraints().addAll(names, values);
    }

    public void clear() {
        getChildren().clear();
    }

    public void heading(String words) {
        wide(Controls.paragraph(words, "heading"));
    }

    /** Adds a row that spans both columns. */
    public <T extends Node> T wide(T node) {
        add(node, 0, getRowCount(), 2, 1);
        return node;
    }

    public void fact(String name, String value, String... styles) {
        fact(name, Controls.paragraph(value, styles));
    }

    public void link(String name, String value, Runnable action) {
        Hyperlink link = Controls.link(value, action);
        link.setWrapText(true);
        link.setMinHeight(USE_PREF_SIZE);
        fact(name, link);
    }

    /** Returns the name's label. */
    public Label fact(String name, Node value) {
        Label label = Controls.label(name, "muted");
        label.setLabelFor(value);
        setValignment(label, VPos.TOP);
        addRow(getRowCount(), label, value);
        return label;
    }

    /** These facts as a scrolling panel of a fixed width, to stand beside a view. */
    public ScrollPane beside(double width) {
        return Controls.sidePanel(this, width);
    }
}
