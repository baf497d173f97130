package org.pitland.ui.browser;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ReadOnlyIntegerProperty;
import javafx.beans.property.ReadOnlyIntegerWrapper;
import javafx.collections.FXCollections;
import javafx.collections.SetChangeListener;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.control.skin.TableHeaderRow;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FrameSteps;
import org.pitland.ui.kit.RowSelection;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** The table of entries. The table does not sort: the worker sorts the rows in the order of its {@link #columns}. */
final class FileTable {
    /** Selecting more paths than this would stall the window. */
    private static final int MOST_RESELECTED = 1000;

    /** Letters that are typed with a longer pause between them start a new name. */
    private static final long TYPING_PAUSE_NANOS = 1_000_000_000;

    private static final int MOST_IN_SIGHT = 50;
    private static final int FEW_ROWS = 10;

    private final TableView<FileRow> view = Tables.table("files", Command.SHOW_FILES.title());
    private final FileColumns columns;
    private final Label placeholder = Controls.paragraph("", "muted");
    private final ReadOnlyIntegerWrapper selectedCount = new ReadOnlyIntegerWrapper();
    private SortedRows rows = SortedRows.none();
    private int mostRows;
    private boolean hasLocationCells;
    private boolean quiet;
    private String typed = "";
    private long lastTyped;

    FileTable(OpenImage image, Runnable mustReread, Consumer<FileRow> chosen) {
        columns = new FileColumns(view, image);
        view.setPlaceholder(placeholder);
        view.setSortPolicy(any -> {
            if (!quiet && view.getScene() != null) {
                mustReread.run();
            }
            return true;
        });
        columns.withStarts().subscribe((was, now) -> mustReread.run());
        image.folderSizes().known().subscribe((was, now) -> Tables.redraw(view));
        image.changedSources().addListener((SetChangeListener<EntryPath>) change -> Tables.redraw(view));
        view.setSelectionModel(new RowSelection<>(view));
        selectedCount.bind(Bindings.size(view.getSelectionModel().getSelectedIndices()));
        Controls.onSelection(view.getSelectionModel(), row -> {
            if (!quiet) {
                chosen.accept(row);
            }
        });
        view.addEventHandler(KeyEvent.KEY_TYPED, this::typeAhead);
        // The header would sort at a click of any button.
        view.addEventFilter(MouseEvent.ANY, event -> {
            if (event.getButton() == MouseButton.SECONDARY && isInHeader(event.getTarget())) {
                event.consume();
            }
        });
        view.addEventFilter(ContextMenuEvent.CONTEXT_MENU_REQUESTED, event -> {
            if (isInHeader(event.getTarget())) {
                new ContextMenu(columns.menuItems().toArray(MenuItem[]::new))
                        .show(view.getScene().getWindow(), event.getScreenX(), event.getScreenY());
                event.consume();
            }
        });
    }

    static boolean isInHeader(Object target) {
        return target instanceof Node node
                && Stream.iterate(node, Objects::nonNull, Node::getParent).anyMatch(TableHeaderRow.class::isInstance);
    }

    /** Selects the next name that starts with what is typed. The same letter again goes on to the name after that. */
    private void typeAhead(KeyEvent event) {
        String character = event.getCharacter().toLowerCase(Locale.ROOT);
        if (event.isShortcutDown() || character.isEmpty() || Character.isISOControl(character.charAt(0))) {
            return;
        }
        boolean fresh = System.nanoTime() - lastTyped > TYPING_PAUSE_NANOS || typed.equals(character);
        typed = fresh ? character : typed + character;
        lastTyped = System.nanoTime();
        List<FileRow> all = rows.inOrder();
        int from = Math.max(0, view.getSelectionModel().getSelectedIndex() + (fresh ? 1 : 0));
        IntStream.range(from, from + all.size())
                .map(index -> index % all.size())
                .filter(index -> all.get(index).entry().name().regionMatches(true, 0, typed, 0, typed.length()))
                .findFirst()
                .ifPresent(index -> {
                    view.getSelectionModel().clearAndSelect(index);
                    Tables.scrollIntoView(view, index, view::scrollTo);
                });
    }

    List<EntryPath> selectedPaths() {
        return selected().stream().map(Entry::path).toList();
    }

    TableView<FileRow> view() {
        return view;
    }

    FileColumns columns() {
        return columns;
    }

    ReadOnlyIntegerProperty selectedCount() {
        return selectedCount.getReadOnlyProperty();
    }

    List<Entry> selected() {
        return view.getSelectionModel().getSelectedItems().stream()
                .map(FileRow::entry)
                .toList();
    }

    /** The label of the selected row's name, if that row is in sight. */
    Optional<Node> selectedName() {
        return view.lookupAll(".table-row-cell").stream()
                .filter(row -> row instanceof TableRow<?> cell && cell.isSelected())
                .flatMap(row -> row.lookupAll(".name").stream())
                .filter(name ->
                        Stream.iterate(name, Objects::nonNull, Node::getParent).allMatch(Node::isVisible))
                .findFirst();
    }

    void show(SortedRows next, boolean withLocations, String ifEmpty) {
        // A cell is slow only when it is first filled.
        int filled = Math.min(next.inOrder().size(), MOST_IN_SIGHT);
        boolean manyNewCells =
                filled > (mostRows == 0 ? 0 : mostRows + FEW_ROWS) || (withLocations && !hasLocationCells);
        mostRows = Math.max(mostRows, filled);
        hasLocationCells |= withLocations;
        if (manyNewCells) {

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
        columns.withLocations().set(withLocations);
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
