package org.pitland.ui.structure;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Labeled;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TableColumnBase;
import javafx.scene.control.TextField;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeTableCell;
import javafx.scene.control.TreeTableColumn;
import javafx.scene.control.TreeTableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.shape.Rectangle;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.FieldEditor;
import org.pitland.layout.FieldValue;
import org.pitland.ui.kit.ColumnChoice;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormDialog;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.kit.FrameSteps;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Selection;
import org.pitland.volume.structure.Structure;

/** A descriptor's fields, groups folded. Each row holds its field's index. Pointers are links. */
final class FieldTable extends TreeTableView<Integer> {
    private final OpenImage image;
    private final Set<String> unfolded = new HashSet<>();
    private List<TreeItem<Integer>> rows = List.of();
    private List<FieldValue> fields = List.of();
    private @Nullable Structure structure;
    private boolean quiet;

    FieldTable(OpenImage image, CommandTable commands) {
        this.image = image;
        Controls.named(this, "fields", text("field.table"));
        setShowRoot(false);
        setFixedCellSize(Controls.ROW);
        setColumnResizePolicy(CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        TableColumnBase<?, ?> name = column(text("field.name"), 250, this::fillName);
        TableColumnBase<?, ?> offset = column(
                text("field.offset"), 58, (cell, field) -> cell.setText(Integer.toString(field.offset())), "number");
        TableColumnBase<?, ?> length = column(
                text("field.length"), 62, (cell, field) -> cell.setText(Integer.toString(field.length())), "number");
        TableColumnBase<?, ?> value =
                column(text("field.value"), 170, (cell, field) -> cell.setText(printable(field.raw())), "code");
        TableColumnBase<?, ?> meaning = column(text("field.meaning"), 340, this::fillMeaning);
        TableColumnBase<?, ?> clause =
                column(text("field.clause"), 160, (cell, field) -> cell.setText(field.clause()), "faint");
        ColumnChoice choice = new ColumnChoice(this);
        choice.add(name, 230);
        choice.add(meaning, 320);
        choice.add(value, 130);
        choice.add(offset, 58);
        choice.add(length, 62);
        choice.add(clause, 150);
        Controls.onSelection(getSelectionModel(), row -> {
            if (!quiet && structure != null) {
                image.navigator().select(image.navigator().placeOf(structure, row.getValue()), this);
            }
        });
        addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ENTER) {
                selected().ifPresent(this::followPointer);
                event.consume();
            } else if (event.getCode() == KeyCode.F2) {
                edit();
                event.consume();
            }
        });
        addEventHandler(MouseEvent.MOUSE_CLICKED, event -> {
            if (event.getClickCount() == 2
                    && Tables.rowUnder(event.getPickResult()).isPresent()
                    && getSelectionModel().getSelectedItem() != null
                    && getSelectionModel().getSelectedItem().isLeaf()) {
                edit();
            }
        });
        commands.claimKeys(this, Command.BACK, Command.FORWARD);
    }

    private TableColumnBase<?, ?> column(
            String title, double width, BiConsumer<Labeled, FieldValue> fill, String... styles) {
        TreeTableColumn<Integer, Integer> column = new TreeTableColumn<>(title);
        column.setPrefWidth(width);
        column.setSortable(false);
        column.getStyleClass().addAll(styles);
        column.setCellValueFactory(cell -> cell.getValue().valueProperty());
        column.setCellFactory(any -> new TreeTableCell<>() {
            @Override
            protected void updateItem(@Nullable Integer index, boolean empty) {
                super.updateItem(index, empty);
                Tables.refill(this, empty || index == null || index >= fields.size() ? null : fields.get(index), fill);
            }

            @Override
            protected boolean isItemChanged(@Nullable Integer was, @Nullable Integer now) {
                return true;
            }
        });
        getColumns().add(column);
        return column;
    }

    /** The swatch has the colour of the field's bytes in the hex view, which is that of its outermost group. */
    private void fillName(Labeled cell, FieldValue field) {
        long outermost = fields.subList(0, fields.indexOf(field) + 1).stream()
                .filter(each -> each.depth() == 0)
                .count();
        cell.setText(field.name());
        cell.setGraphic(Controls.styled(
                new Rectangle(10, 10, Theme.tint((int) Math.max(0, outermost - 1), true)), "swatch"));
    }

    private void fillMeaning(Labeled cell, FieldValue field) {
        if (field.target().isPresent()) {
            String place = Addresses.of(field.target().getAsLong(), image.addressing());
            Hyperlink link = Controls.link(
                    field.meaning().isEmpty() ? place : printable(field.meaning()), () -> followPointer(field));
            link.setGraphic(Controls.icon("mdi2a-arrow-right-top", "accent"));
            link.setFocusTraversable(false);
            cell.setGraphic(link);
        } else {
            cell.setText(printable(field.meaning()));
            cell.setGraphic(field.validity() == FieldValue.Validity.UNCHECKED ? null : markOf(field));
        }
    }

    static Node markOf(FieldValue field) {
        return field.validity() == FieldValue.Validity.VALID
                ? Controls.icon("mdi2c-check", "success")
                : Controls.icon("mdi2c-close-octagon", "danger");
    }

    private Optional<FieldValue> selected() {
        return Optional.ofNullable(getSelectionModel().getSelectedItem()).map(row -> fields.get(row.getValue()));
    }

    private void edit() {
        Structure node = structure;
        if (node != null && image.lowLevel().permits()) {
            selected().ifPresent(field -> askValue(node, field));
        }
    }

    /** Asks for a field's new value, and explains the notation that the field's type takes. */
    private void askValue(Structure node, FieldValue field) {
        String title = text("low-level.field", field.name());
        Consumer<FieldEditor> ask = editor -> {
            FormGrid form = new FormGrid();
            TextField value = form.field("field-value", text("field.value"), editor.text());
            form.line("", Controls.paragraph(Messages.of("low-level", editor.kind()), "muted"));
            FormDialog dialog = image.prompts().form(title, form, text("dialog.apply"));
            dialog.show(open -> image.lowLevel().setField(node, field, value.getText(), open::close, open::refuse));
        };
        image.read(snapshot -> field.editor().get(), ask, image.failureOf(title));
    }

    private void followPointer(FieldValue field) {
        field.target().ifPresent(target -> image.navigator().go(new Place.At(target)));
    }

    /** What the context menu offers for the selected field. */
    List<MenuItem> items() {
        List<MenuItem> items = new ArrayList<>();
        selected().ifPresent(field -> {
            if (field.target().isPresent()) {
                items.add(Controls.item(text("field.follow"), () -> followPointer(field)));
            }
            MenuItem change = Controls.item(text("field.change"), this::edit);
            change.setDisable(!image.lowLevel().enabled().get());
            items.add(change);
            items.add(Controls.item(text("field.copy"), () -> Controls.copy(field.raw())));
        });
        return items;
    }

    void show(Selection selection) {
        quiet = true;
        boolean another = !selection.structure().equals(Optional.ofNullable(structure));
        if (another || !selection.fields().equals(fields)) {
            if (getRoot() == null) {
                FrameSteps.growGradually(
                        this,
                        () -> Tables.scrollIntoView(this, getSelectionModel().getSelectedIndex(), this::scrollTo));
            }
            getSelectionModel().clearSelection();
            structure = selection.structure().orElse(null);
            fields = selection.fields();
            rebuild();
            if (another) {
                scrollTo(0);
            }
        }
        if (selection.field() < 0) {
            getSelectionModel().clearSelection();
        } else {
            TreeItem<Integer> row = rows.get(selection.field());
            for (TreeItem<Integer> group = row.getParent(); group != null; group = group.getParent()) {
                group.setExpanded(true);
            }
            getSelectionModel().select(row);
            Tables.scrollIntoView(this, getRow(row), this::scrollTo);
        }
        quiet = false;
    }

    private void rebuild() {
        TreeItem<Integer> root = new TreeItem<>();
        rows = new ArrayList<>(fields.size());
        List<TreeItem<Integer>> groups = new ArrayList<>(List.of(root));
        for (FieldValue field : fields) {
            TreeItem<Integer> row = new TreeItem<>(rows.size());
            row.setExpanded(unfolded.contains(field.name()));
            groups.subList(Math.min(groups.size(), field.depth() + 1), groups.size())
                    .clear();
            groups.get(groups.size() - 1).getChildren().add(row);
            // A broken checksum must not hide in a folded group.
            if (field.validity() == FieldValue.Validity.INVALID) {
                groups.forEach(group -> group.setExpanded(true));
            }
            groups.add(row);
            rows.add(row);
        }
        root.setExpanded(true);
        root.addEventHandler(TreeItem.<Integer>branchExpandedEvent(), event -> {
            if (!quiet) {
                unfolded.add(fields.get(event.getTreeItem().getValue()).name());
            }
        });
        root.addEventHandler(
                TreeItem.<Integer>branchCollapsedEvent(),
                event -> unfolded.remove(
                        fields.get(event.getTreeItem().getValue()).name()));
        setRoot(root);
    }
}
