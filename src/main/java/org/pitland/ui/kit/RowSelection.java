package org.pitland.ui.kit;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableColumnBase;
import javafx.scene.control.TablePosition;
import javafx.scene.control.TableView;

/**
 * A selection model that holds whole rows as bits. The stock model keeps an object for each selected row, and takes
 * seconds to select or clear a hundred thousand rows. {@link #getSelectedCells} lists only the latest row.
 */
public final class RowSelection<T> extends TableView.TableViewSelectionModel<T> {
    private final BitSet rows = new BitSet();
    private final ObservableList<Integer> indices = FXCollections.observableArrayList();

    @SuppressWarnings("rawtypes") // As the supertype has it.
    private final ObservableList<TablePosition> latest = FXCollections.observableArrayList();

    private boolean publishing;

    public RowSelection(TableView<T> table) {
        super(table);
        setSelectionMode(SelectionMode.MULTIPLE);
    }

    private void publish() {
        publishing = false;
        indices.setAll(rows.stream().boxed().toList());
        if (getSelectedIndex() >= 0 && !rows.get(getSelectedIndex())) {
            setSelectedIndex(rows.length() - 1);
        }
    }

    /** Selects a range of rows, both ends included, and makes {@code to} the current row. */
    private void add(int from, int to) {
        if (Math.min(from, to) >= 0 && Math.max(from, to) < getItemCount()) {
            rows.set(Math.min(from, to), Math.max(from, to) + 1);
            focus(to);
            setSelectedIndex(to);
            latest.setAll(List.of(new TablePosition<>(getTableView(), to, null)));
        }
        publish();
    }

    @Override
    public ObservableList<Integer> getSelectedIndices() {
        return indices;
    }

    @Override
    public ObservableList<T> getSelectedItems() {
        return FXCollections.observableList(
                rows.stream().mapToObj(this::getModelItem).toList());
    }

    @Override
    @SuppressWarnings("rawtypes")
    public ObservableList<TablePosition> getSelectedCells() {
        return latest;
    }

    @Override
    public boolean isEmpty() {
        return rows.isEmpty();
    }

    @Override
    public boolean isSelected(int row) {
        return row >= 0 && rows.get(row);
    }

    @Override
    public boolean isSelected(int row, TableColumn<T, ?> column) {
        return isSelected(row);
    }

    @Override
    public void select(int row) {
        add(row, row);
    }

    @Override
    public void select(int row, TableColumn<T, ?> column) {
        select(row);
    }

    @Override
    public void selectIndices(int row, int... more) {
        IntStream.of(more).filter(other -> other >= 0 && other < getItemCount()).forEach(rows::set);
        select(row);
    }

    @Override
    public void selectRange(int start, int end) {
        if (start != end) {
            add(start, start < end ? end - 1 : end + 1);
        }
    }

    @Override
    public void selectRange(int first, TableColumnBase<T, ?> left, int last, TableColumnBase<T, ?> right) {
        add(first, last);
    }

    @Override
    public void selectAll() {
        rows.set(0, getItemCount());
        select(Math.max(0, getSelectedIndex()));
    }

    @Override
    public void clearAndSelect(int row) {
        rows.clear();
        select(row);
    }

    @Override
    public void clearAndSelect(int row, TableColumn<T, ?> column) {
        clearAndSelect(row);
    }

    @Override
    public void clearSelection() {
        rows.clear();
        latest.clear();
        publish();
    }

    /** The table narrows a range one row at a time, so listeners are told once, after the last row. */
    @Override
    public void clearSelection(int row) {
        if (row >= 0) {
            rows.clear(row);
        }
        if (!publishing) {
            publishing = true;
            Platform.runLater(this::publish);
        }
    }

    @Override
    public void clearSelection(int row, TableColumn<T, ?> column) {
        clearSelection(row);
    }

    @Override
    public void selectAboveCell() {
        selectPrevious();
    }

    @Override
    public void selectBelowCell() {
        selectNext();
    }

    @Override
    public void selectLeftCell() {}

    @Override
    public void selectRightCell() {}
}
