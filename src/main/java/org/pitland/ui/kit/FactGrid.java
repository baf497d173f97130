package org.pitland.ui.kit;

import javafx.geometry.VPos;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;

/** A short list of names and values, some of them links. */
public class FactGrid extends GridPane {
    private int rows;

    public FactGrid(String id) {
        setId(id);
        getStyleClass().add("facts");
        ColumnConstraints names = new ColumnConstraints();
        names.setMinWidth(USE_PREF_SIZE);
        ColumnConstraints values = new ColumnConstraints();
        values.setHgrow(Priority.ALWAYS);
        getColumnConstraints().addAll(names, values);
    }

    public void clear() {
        getChildren().clear();
        rows = 0;
    }

    public void heading(String words) {
        wide(Controls.paragraph(words, "heading"));
    }

    public void wide(Node node) {
        add(node, 0, rows++, 2, 1);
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
        addRow(rows++, label, value);
        return label;
    }

    /** These facts as a scrolling panel of a fixed width, to stand beside a view. */
    public ScrollPane beside(double width) {
        ScrollPane panel = Controls.styled(new ScrollPane(this), "side-panel");
        panel.setFitToWidth(true);
        panel.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
        panel.setMinWidth(width);
        panel.setPrefWidth(width);
        return panel;
    }
}
