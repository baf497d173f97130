package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import org.pitland.text.NaturalOrder;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.ColumnChoice;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.model.FolderSizes;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;

/** The columns of the file table, their orders, and the user's choice among them. */
final class FileColumns {
    private static final Comparator<FileRow> BY_NAME = (one, other) ->
            NaturalOrder.compare(one.entry().name(), other.entry().name());

    private static final double LEAST_NAME = 150;
    private static final double LEAST_FOUND_NAME = 300;

    /** The room that the location, the size and the scroll bar keep. */
    private static final double BESIDE_FOUND_NAME = 224;

    /** A column that the user may turn on and off. */
    private record Choosable(
            TableColumn<FileRow, FileRow> column, BooleanProperty chosen, ObservableValue<Boolean> applies) {}

    private final TableView<FileRow> view;
    private final OpenImage image;
    private final Map<TableColumn<FileRow, ?>, Comparator<FileRow>> orders = new HashMap<>();
    private final List<Choosable> choosable = new ArrayList<>();
    private final ColumnChoice choice;
    private final BooleanProperty withLocations;
    private final BooleanProperty withStarts;
    private final BooleanBinding commodore;

    FileColumns(TableView<FileRow> view, OpenImage image) {
        this.view = view;
        this.image = image;
        choice = new ColumnChoice(view);
        commodore = image.when(state -> state.addressing().hasTracks());
        TableColumn<FileRow, FileRow> name = Tables.drawnColumn(
                view,
                text("file.name"),
                330,
                (cell, row) -> row.showIn(cell, image.changedSources().contains(row.path())));
        orders.put(name, BY_NAME);
        choice.add(name, LEAST_NAME);
        TableColumn<FileRow, FileRow> location =
                Tables.column(view, text("file.location"), 200, row -> printable(row.folderText()));
        orders.put(location, Comparator.comparing(FileRow::folderText));
        withLocations = choice.add(location, 120);
        withLocations.set(false);
        // The location would otherwise take its room from the names, and cut those that have a badge.
        name.minWidthProperty()
                .bind(Bindings.createDoubleBinding(
                        () -> withLocations.get()
                                ? Math.max(LEAST_NAME, Math.min(LEAST_FOUND_NAME, view.getWidth() - BESIDE_FOUND_NAME))
                                : LEAST_NAME,
                        withLocations,
                        view.widthProperty()));
        BooleanBinding usual = commodore.not();
        ObservableValue<Boolean> always = new SimpleBooleanProperty(true);
        add(
                "dostype",
                60,
                true,
                commodore,
                row -> row.fact("dostype"),
                Comparator.comparing(row -> row.fact("dostype")));
        add(
                "blocks",
                66,
                true,
                commodore,
                row -> row.fact("blocks"),
                Comparator.comparing(row -> row.fact("blocks"), NaturalOrder::compare),
                "number");
        add("size", 84, true, always, this::sizeText, Comparator.comparingLong(row -> bytesOf(row.entry())), "number");
        add(
                "modified",
                148,
                true,
                usual,
                FileRow::modifiedText,
                Comparator.comparing(row -> row.entry().attributes().modified()),
                "faint");
        add(
                "kind",
                106,
                true,
                usual,
                FileRow::kindText,
                Comparator.comparing(row -> row.entry().kind()),
                "faint");
        add(
                "mode",
                96,
                true,
                usual,
                FileRow::modeText,
                Comparator.comparingInt(row -> row.entry().attributes().mode()),
                "code",
                "faint");
        withStarts = add(
                "start",
                92,
                false,
                always,
                row -> row.start() < 0 ? "" : image.addressing().nameAt(row.start()),
                Comparator.comparingLong(FileRow::start),
                "number");
        orders.keySet().forEach(column -> column.setSortable(true));
        // A Commodore disk's directory has an order that its author chose.
        if (!commodore.get()) {
            view.getSortOrder().add(name);
        }
    }

    private BooleanProperty add(
            String key,
            double width,
            boolean usually,
            ObservableValue<Boolean> applies,
            Function<FileRow, String> words,
            Comparator<FileRow> order,
            String... styles) {
        TableColumn<FileRow, FileRow> column = Tables.column(view, text("file." + key), width, words, styles);
        orders.put(column, order);
        BooleanProperty chosen = new SimpleBooleanProperty();
        image.app().settings().remember("column." + key, chosen, usually);
        choice.add(column, width)
                .bind(Bindings.createBooleanBinding(() -> chosen.get() && applies.getValue(), chosen, applies));
        if (chosen.get() && !usually) {
            choice.prefer(column);
        }
        choosable.add(new Choosable(column, chosen, applies));
        return chosen;
    }

    BooleanProperty withLocations() {
        return withLocations;
    }

    /** Whether the rows must tell their first block, which takes a read for each. */
    BooleanProperty withStarts() {
        return withStarts;
    }

    /** A file's size, or the size of all that a folder holds if that is known yet. Any thread may ask. */
    long bytesOf(Entry entry) {
        return entry.isFolder()
                ? image.folderSizes()
                        .known()
                        .get()
                        .getOrDefault(entry.path(), FolderSizes.Totals.NONE)
                        .bytes()
                : entry.kind() == EntryKind.FILE ? entry.size() : 0;
    }

    private String sizeText(FileRow row) {
        boolean known = row.entry().kind() == EntryKind.FILE
                || image.folderSizes().known().get().containsKey(row.path());
        return known ? Sizes.rounded(bytesOf(row.entry())) : "";
    }

    /** Folders come first in every order. Without a column to sort by, the rows stay as they are recorded. */
    Comparator<FileRow> order() {
        if (view.getSortOrder().isEmpty() && commodore.get()) {
            return Comparator.comparingInt(any -> 0);
        }
        Comparator<FileRow> order = Comparator.comparing(row -> !row.entry().isFolder());
        for (TableColumn<FileRow, ?> column : view.getSortOrder()) {
            Comparator<FileRow> own = orders.getOrDefault(column, BY_NAME);
            order = order.thenComparing(column.getSortType() == TableColumn.SortType.DESCENDING ? own.reversed() : own);
        }
        return order.thenComparing(BY_NAME);
    }

    List<MenuItem> menuItems() {
        List<MenuItem> items = new ArrayList<>();
        for (Choosable each : choosable) {
            if (each.applies.getValue()) {
                CheckMenuItem item = new CheckMenuItem(each.column.getText());
                item.setSelected(each.column.isVisible());
                item.setOnAction(event -> {
                    each.chosen.set(item.isSelected());
                    choice.prefer(each.column);
                });
                items.add(item);
            }
        }
        return items;
    }
}
