package org.pitland.ui.kit;

import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.scene.Node;
import javafx.scene.control.Control;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.Labeled;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCodeCombination;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.PickResult;
import org.jspecify.annotations.Nullable;

/** Makes dense, read-only tables. */
public final class Tables {
    private static final class DrawnCell<T> extends TableCell<T, T> {
        private final BiConsumer<Labeled, T> fill;

        DrawnCell(BiConsumer<Labeled, T> fill) {
            this.fill = fill;
        }

        @Override
        protected void updateItem(@Nullable T row, boolean empty) {
            super.updateItem(row, empty);
            redraw();
        }

        void redraw() {
            refill(this, isEmpty() ? null : getItem(), fill);
        }
    }

    private Tables() {}

    public static <T> TableView<T> table(String id, String name) {
        TableView<T> table = Controls.named(new TableView<>(), id, name);
        table.setFixedCellSize(Controls.ROW);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        table.setPlaceholder(Controls.label(""));
        return table;
    }

    /** Adds a column of text. */
    public static <T> TableColumn<T, T> column(
            TableView<T> table, String title, double width, Function<T, String> words, String... styles) {
        TableColumn<T, T> column = drawnColumn(table, title, width, (cell, row) -> cell.setText(words.apply(row)));
        column.getStyleClass().addAll(styles);
        return column;
    }

    /** Adds a column whose cells are filled by {@code fill}, from blank. */
    public static <T> TableColumn<T, T> drawnColumn(
            TableView<T> table, String title, double width, BiConsumer<Labeled, T> fill) {
        TableColumn<T, T> column = new TableColumn<>(title);
        column.setPrefWidth(width);
        column.setSortable(false);
        column.setCellValueFactory(cell -> new ReadOnlyObjectWrapper<>(cell.getValue()));
        column.setCellFactory(any -> new DrawnCell<>(fill));
        table.getColumns().add(column);
        return column;
    }

    /** Fills a table's cells again. {@link TableView#refresh} would make them all anew, which is slow. */
    public static void redraw(TableView<?> table) {
        for (Node node : table.lookupAll(".table-cell")) {
            if (node instanceof DrawnCell<?> cell) {
                cell.redraw();
            }
        }
    }

    /** Acts on a row that is double-clicked, or selected when Enter is pressed. */
    public static <T> void onActivation(TableView<T> table, Consumer<T> action) {
        table.addEventHandler(MouseEvent.MOUSE_CLICKED, event -> {
            if (event.getClickCount() == 2 && event.getButton() == MouseButton.PRIMARY) {
                Tables.<T>valueUnder(event.getPickResult()).ifPresent(action);
            }
        });
        table.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (new KeyCodeCombination(KeyCode.ENTER).match(event)) {
                Optional.ofNullable(table.getSelectionModel().getSelectedItem()).ifPresent(action);
                event.consume();
            }
        });
    }

    /** The row of a table or tree that the pointer is on, unless it is empty. */
    public static Optional<IndexedCell<?>> rowUnder(PickResult pick) {
        for (Node node = pick.getIntersectedNode(); node != null; node = node.getParent()) {
            if (node instanceof IndexedCell<?> row && !(row instanceof TableCell) && !row.isEmpty()) {
                return Optional.of(row);
            }
        }
        return Optional.empty();
    }

    @SuppressWarnings("unchecked") // The caller knows what its own control holds.
    private static <T> Optional<T> valueUnder(PickResult pick) {
        return rowUnder(pick).map(row -> (T) row.getItem());
    }

    /** Blanks a cell, and fills it if it has a value. */
    public static <T> void refill(Labeled cell, @Nullable T value, BiConsumer<Labeled, T> fill) {
        cell.setText(null);
        if (value == null || !(cell.getGraphic() instanceof RowGraphic)) {
            cell.setGraphic(null);
        }
        if (value != null) {
            fill.accept(cell, value);
        }
    }

    /** Scrolls a table or tree to a row, unless the row is in sight. */
    public static void scrollIntoView(Control control, int row, IntConsumer scrollTo) {
        if (row < 0) {
            return;
        }

        if (control.lookup(".virtual-flow") instanceof javafx.scene.control.skin.VirtualFlow<?> flow) {
            IndexedCell<?> first = flow.getFirstVisibleCell();
            IndexedCell<?> last = flow.getLastVisibleCell();
            if (first != null && last != null && row >= first.getIndex() && row < last.getIndex()) {
                return;
            }
        }
        scrollTo.accept(Math.max(0, row - 3));
    }
}
