package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ReadOnlyIntegerProperty;
import javafx.beans.property.ReadOnlyIntegerWrapper;
import javafx.collections.FXCollections;
import javafx.scene.control.Label;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FrameSteps;
import org.pitland.ui.kit.RowSelection;
import org.pitland.ui.kit.Tables;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** The table of entries. The table does not sort: the worker sorts the rows in the table's {@link #order}. */
final class FileTable {
    /** Selecting more paths than this would stall the window. */
    private static final int MOST_RESELECTED = 1000;

    private static final Comparator<FileRow> BY_NAME =
            Comparator.comparing(row -> row.entry().name(), String.CASE_INSENSITIVE_ORDER);

    private final TableView<FileRow> view = Tables.table("files", Command.SHOW_FILES.title());
    private final Map<TableColumn<FileRow, ?>, Comparator<FileRow>> orders = new HashMap<>();
    private final TableColumn<FileRow, FileRow> location;
    private final Label placeholder = Controls.paragraph("", "muted");
    private final ReadOnlyIntegerWrapper selectedCount = new ReadOnlyIntegerWrapper();
    private SortedRows rows = SortedRows.none();
    private boolean hasCells;
    private boolean quiet;

    FileTable(Runnable orderChanged, Consumer<FileRow> chosen) {
        TableColumn<FileRow, FileRow> name =
                Tables.drawnColumn(view, text("file.name"), 270, (cell, row) -> row.showIn(cell));
        orders.put(name, BY_NAME);
        location = Tables.column(view, text("file.location"), 200, row -> printable(row.folderText()));
        orders.put(location, Comparator.comparing(FileRow::folderText));
        addColumn("file.size", 84, FileRow::sizeText, entry -> entry.isFolder() ? 0 : entry.size(), "number");
        addColumn("file.kind", 110, FileRow::kindText, Entry::kind, "faint");
        addColumn(
                "file.modified",
                160,
                FileRow::modifiedText,
                entry -> entry.attributes().modified(),
                "faint");
        addColumn(
                "file.mode", 104, FileRow::modeText, entry -> entry.attributes().mode(), "code", "faint");
        orders.keySet().forEach(column -> column.setSortable(true));
        location.setVisible(false);
        view.setPlaceholder(placeholder);
        view.getSortOrder().add(name);
        view.setSortPolicy(any -> {
            if (!quiet && view.getScene() != null) {
                orderChanged.run();
            }
            return true;
        });
        view.setSelectionModel(new RowSelection<>(view));
        selectedCount.bind(Bindings.size(view.getSelectionModel().getSelectedIndices()));
        Controls.onSelection(view.getSelectionModel(), row -> {
            if (!quiet) {
                chosen.accept(row);
            }
        });
    }

    private <K extends Comparable<K>> void addColumn(
            String titleKey,
            double width,
            Function<FileRow, String> words,
            Function<Entry, K> sortKey,
            String... styles) {
        Comparator<FileRow> order = Comparator.comparing(sortKey.compose(FileRow::entry));
        orders.put(Tables.column(view, text(titleKey), width, words, styles), order);
    }

    List<EntryPath> selectedPaths() {
        return selected().stream().map(Entry::path).toList();
    }

    TableView<FileRow> view() {
        return view;
    }

    /** Folders come first in every order. */
    Comparator<FileRow> order() {
        Comparator<FileRow> order = Comparator.comparing(row -> !row.entry().isFolder());
        for (TableColumn<FileRow, ?> column : view.getSortOrder()) {
            Comparator<FileRow> own = orders.getOrDefault(column, BY_NAME);
            order = order.thenComparing(column.getSortType() == TableColumn.SortType.DESCENDING ? own.reversed() : own);
        }
        return order.thenComparing(BY_NAME);
    }

    ReadOnlyIntegerProperty selectedCount() {
        return selectedCount.getReadOnlyProperty();
    }

    List<Entry> selected() {
        return view.getSelectionModel().getSelectedItems().stream()
                .map(FileRow::entry)
                .toList();
    }

    void show(SortedRows next, boolean withLocations, String ifEmpty) {
        if (!hasCells && !next.inOrder().isEmpty()) {
            hasCells = true;

            FrameSteps.growGradually(
                    view,
                    () -> Tables.scrollIntoView(view, view.getSelectionModel().getSelectedIndex(), view::scrollTo));
        }
        rows = next;

        quiet = true;
        List<TableColumn<FileRow, ?>> order = List.copyOf(view.getSortOrder());
        view.getSelectionModel().clearSelection();
        view.setItems(FXCollections.observableList(rows.inOrder()));
        // New items make the table forget its order.
        view.getSortOrder().setAll(order);
        location.setVisible(withLocations);
        placeholder.setText(ifEmpty);
        quiet = false;
    }

    /** Selects those of the paths that are in the table, without reporting the selection to the other views. */
    void select(Collection<EntryPath> paths) {
        int[] indices = paths.stream()
                .limit(MOST_RESELECTED)
                .mapToInt(path -> rows.indices().getOrDefault(path, -1))
                .filter(index -> index >= 0)
                .sorted()
                .toArray();
        quiet = true;
        view.getSelectionModel().clearSelection();
        // With no row in focus, the first arrow key takes the first row rather than the second.
        view.getFocusModel().focus(-1);
        if (indices.length > 0) {
            view.getSelectionModel().selectIndices(indices[0], indices);
            Tables.scrollIntoView(view, indices[0], view::scrollTo);
        }
        quiet = false;
    }
}
