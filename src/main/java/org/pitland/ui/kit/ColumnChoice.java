package org.pitland.ui.kit;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.control.Control;
import javafx.scene.control.TableColumnBase;

/**
 * Decides which columns of a table show. No column is ever made so narrow that its values are cut: where the room ends,
 * the lesser columns are hidden.
 */
public final class ColumnChoice {
    private static final double SCROLL_BAR = 16;

    private final Control table;

    /** In order of importance, with whether each is wanted. */
    private final Map<TableColumnBase<?, ?>, BooleanProperty> columns = new LinkedHashMap<>();

    public ColumnChoice(Control table) {
        this.table = table;
        table.widthProperty().subscribe(this::update);
    }

    /** Adds a column that matters less than those before it, and that needs a width. Returns whether it is wanted. */
    public BooleanProperty add(TableColumnBase<?, ?> column, double leastWidth) {
        BooleanProperty wanted = new SimpleBooleanProperty(true);
        column.setMinWidth(leastWidth);
        columns.put(column, wanted);
        wanted.subscribe(this::update);
        column.minWidthProperty().subscribe(this::update);
        return wanted;
    }

    /** Makes a column the most important after the first, so that it shows when the user asks for it. */
    public void prefer(TableColumnBase<?, ?> column) {
        for (TableColumnBase<?, ?> other : List.copyOf(columns.keySet()).subList(1, columns.size())) {
            if (!other.equals(column)) {
                columns.put(other, requireNonNull(columns.remove(other)));
            }
        }
        update();
    }

    private void update() {
        double room = table.getWidth() == 0 ? Double.MAX_VALUE : table.getWidth() - SCROLL_BAR;
        boolean first = true;
        for (Map.Entry<TableColumnBase<?, ?>, BooleanProperty> column : columns.entrySet()) {
            room -= column.getValue().get() ? column.getKey().getMinWidth() : 0;
            column.getKey().setVisible(column.getValue().get() && (room >= 0 || first));
            first = false;
        }
    }
}
