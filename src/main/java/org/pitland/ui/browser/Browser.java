package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.binding.IntegerBinding;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableBooleanValue;
import javafx.geometry.Side;
import javafx.scene.Node;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.controlsfx.control.MasterDetailPane;
import org.pitland.text.Sizes;
import org.pitland.text.Text;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FrameSteps;
import org.pitland.ui.kit.RowGraphic;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.Navigator;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;
import org.pitland.ui.model.Selection;
import org.pitland.ui.view.LazyTree;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** The folder tree and the table of the open folder, or of what a search has found. */
public final class Browser {
    private record FolderRows(EntryPath folder, SortedRows rows, Optional<String> problem) {}

    private final OpenImage image;
    private final LazyTree<EntryPath> tree;
    private final FileTable table;
    private final Breadcrumb breadcrumb = new Breadcrumb(this::open);
    private final Label count = Controls.label("", "muted");
    private final VBox side;
    private final VBox pane;
    private final Query listing;
    private final DragAndDrop dragging;
    private final StringProperty search = new SimpleStringProperty("");
    private final ObjectProperty<EntryPath> folder = new SimpleObjectProperty<>(EntryPath.ROOT);
    private final OpenFileAction opening;

    /** Whether the user last pointed at the folder tree, so that commands mean its folder and not the table's selection. */
    private final BooleanProperty inTree = new SimpleBooleanProperty();

    private Optional<EntryPath> listed = Optional.empty();
    private List<EntryPath> toSelect = List.of();
    private boolean loading;

    public Browser(
            OpenImage image,
            CommandTable commands,
            FileClipboard clipboard,
            ObservableBooleanValue showing,
            Pane banners) {
        this.image = image;
        listing = new Query(image);
        tree = new LazyTree<>(image, new FolderTree(), this::fillFolder, this::open);
        tree.keepOpen(EntryPath.ROOT);
        Controls.named(tree.view(), "folders", text("browser.folders"));
        side = new VBox(new TreeChoice(image), new CharsetChoice(image), Controls.growing(tree.view()));
        table = new FileTable(
                image, this::reload, row -> image.navigator().select(new Place.OfEntry(row.path()), this));
        Tables.onActivation(table.view(), this::activate);
        opening = new OpenFileAction(image, clipboard, banners);
        followPointer();
        MasterDetailPane files = new MasterDetailPane(Side.RIGHT, false);
        BooleanProperty previewing = files.showDetailNodeProperty();
        files.setAnimated(false);
        files.setFocusTraversable(false);
        files.setDividerPosition(0.7);
        files.setMasterNode(new HBox(Controls.growing(table.view())));
        StackPane preview =
                new StackPane(new FilePreview(image, previewing.and(showing), new Card(image, commands, opening)));
        FrameSteps.delayLast(preview);
        files.setDetailNode(preview);
        image.app().settings().remember("preview", previewing, true);
        commands.toggles(Command.PREVIEW, previewing);
        commands.on(
                Command.UP,
                folder.isNotEqualTo(EntryPath.ROOT),
                () -> image.navigator().go(new Place.OfEntry(folder.get())));
        count.setId("file-count");
        count.setMinWidth(Region.USE_PREF_SIZE);
        table.view().getSelectionModel().getSelectedIndices().subscribe(this::showCount);
        image.folderSizes().known().subscribe(this::showCount);
        HBox bar = Controls.bar(
                commands.button(Command.BACK),
                commands.button(Command.FORWARD),
                commands.button(Command.UP),
                Controls.growing(breadcrumb),
                count,
                commands.toggleButton(Command.PREVIEW));
        pane = new VBox(bar, Controls.growing(files));
        AddAction adding = new AddAction(image, this::selectWhenListed);
        new FileCommands(image, this, adding).install(commands, clipboard, opening, showing);
        dragging = new DragAndDrop(image, this, adding, clipboard);
        dragging.install(table.view());
        search.addListener((property, was, now) -> {
            reload();
            if (!now.isEmpty()) {
                image.navigator().showPage(Command.SHOW_FILES);
            }
        });
        image.onChange(this::reload);
        image.navigator().follow(this, this::follow);
    }

    /** The folder tree, below the choice of tree if the image has several trees. */
    public Node tree() {
        return side;
    }

    public Node pane() {
        return pane;
    }

    public Node focusTarget() {
        return table.view();
    }

    /** The search text. While the text is not empty, the table lists the matches from the whole volume. */
    public StringProperty search() {
        return search;
    }

    /** Takes files that are dropped anywhere on an area that holds the browser. */
    public void acceptDropsOn(Pane area) {
        dragging.acceptOn(area);
    }

    /** The tree and the table never both have something that a command could mean. */
    private void followPointer() {
        tree.view().addEventFilter(MouseEvent.MOUSE_PRESSED, event -> turnToTree());
        tree.view().addEventFilter(KeyEvent.KEY_PRESSED, event -> turnToTree());
        tree.view().addEventFilter(ContextMenuEvent.CONTEXT_MENU_REQUESTED, event -> turnToTree());
        table.selectedCount().subscribe(selected -> inTree.set(inTree.get() && selected.intValue() == 0));
        table.view().focusedProperty().subscribe(focused -> inTree.set(inTree.get() && !focused));
        table.view().addEventFilter(MouseEvent.MOUSE_PRESSED, event -> {
            boolean onNothing = event.getTarget() instanceof IndexedCell<?> cell && cell.isEmpty();
            if (onNothing) {
                open(folder.get());
            }
        });
    }

    private void turnToTree() {
        if (table.selectedCount().get() > 0) {
            table.select(List.of());
            open(folder.get());
        }
        inTree.set(true);
    }

    /** The entries that a command acts on. The root is never among them. */
    List<EntryPath> targets() {
        return !inTree.get() ? table.selectedPaths() : folder.get().isRoot() ? List.of() : List.of(folder.get());
    }

    IntegerBinding targetCount() {
        return Bindings.createIntegerBinding(
                () -> inTree.get() ? targets().size() : table.selectedCount().get(),
                inTree,
                folder,
                table.selectedCount());
    }

    BooleanBinding targetsFile() {
        ReadOnlyObjectProperty<FileRow> row = table.view().getSelectionModel().selectedItemProperty();
        return Bindings.createBooleanBinding(
                () -> !inTree.get() && row.get() != null && !row.get().entry().isFolder(), inTree, row);
    }

    long selectedBytes() {
        return table.view().getSelectionModel().getSelectedItems().stream()
                .mapToLong(row -> table.columns().bytesOf(row.entry()))
                .sum();
    }

    private void showCount() {
        int all = table.view().getItems().size();
        int selected = table.view().getSelectionModel().getSelectedIndices().size();
        count.setText(
                selected == 0
                        ? text("browser.count", all)
                        : text("browser.selected", selected, all, Sizes.rounded(selectedBytes())));
    }

    Node folders() {
        return tree.view();
    }

    EntryPath folder() {
        return folder.get();
    }

    FileTable table() {
        return table;
    }

    private String label() {
        String label = image.state().summary().label();
        return label.isBlank() ? EntryPath.ROOT.toString() : printable(label);
    }

    private void fillFolder(Labeled cell, EntryPath path) {
        if (path.isRoot()) {
            RowGraphic.show(cell, "mdi2d-disc", "accent", label(), "");
        } else {
            RowGraphic.show(cell, "mdi2f-folder", "folder", path.name(), "");
        }
    }

    private void open(EntryPath path) {
        // A command may follow at once, before the worker has answered.
        folder.set(path);
        image.navigator().go(new Place.InFolder(path));
    }

    private void activate(FileRow row) {
        if (row.entry().isFolder()) {
            open(row.path());
        } else if (row.entry().kind() == EntryKind.SYMBOLIC_LINK) {
            image.perform(
                    text("browser.following"),
                    (snapshot, progress) -> Lookup.target(snapshot.volume(), row.path()),
                    target -> image.navigator().go(placeOf(target)));
        } else if (search.get().isEmpty()) {
            opening.open(row.path());
        } else {
            image.navigator().go(new Place.OfEntry(row.path()));
        }
    }

    private static Place placeOf(Entry entry) {
        return entry.isFolder() ? new Place.InFolder(entry.path()) : new Place.OfEntry(entry.path());
    }

    private void follow(Selection selection, Navigator.Cause cause) {
        if (cause != Navigator.Cause.OTHER) {
            return;
        }
        Optional<EntryPath> path = selection.path();
        boolean opens = selection.place() instanceof Place.InFolder;
        toSelect = opens ? List.of() : path.stream().toList();
        path.ifPresent(found -> folder.set(opens ? found : found.parent()));
        if (path.isPresent()) {
            search.set("");
        }
        if (!loading && (path.isEmpty() || listed.equals(Optional.of(folder.get())))) {
            table.select(toSelect);
        } else {
            load();
        }
    }

    /** Selects the entries that an edit has just made, if they are in the open folder. */
    void selectWhenListed(List<EntryPath> paths) {
        if (!paths.isEmpty() && paths.get(0).parent().equals(folder.get())) {
            toSelect = paths;
            image.navigator().select(new Place.OfEntry(paths.get(0)), this);
        }
    }

    private void reload() {
        if (!loading) {
            toSelect = table.selectedPaths();
        }
        load();
    }

    private void load() {
        loading = true;
        Comparator<FileRow> order = table.columns().order();
        boolean withStarts = table.columns().withStarts().get();
        EntryPath wanted = folder.get();
        if (search.get().isEmpty()) {
            listing.askInSteps(
                    text("browser.listing"),
                    (snapshot, progress) -> Optional.of(list(snapshot, wanted, order, withStarts)),
                    this::show);
        } else {
            listing.askInSteps(text("browser.searching"), new NameSearch(search.get(), order, withStarts), rows -> {
                listed = Optional.empty();
                fill(rows, text("browser.no-match"));
                breadcrumb.showInstead(text("browser.results", search.get()));
            });
        }
    }

    /** Lists a folder. If the folder no longer exists, the nearest folder above it is listed. */
    private static FolderRows list(
            DocumentSnapshot snapshot, EntryPath folder, Comparator<FileRow> order, boolean withStarts) {
        try {
            if (!folder.isRoot()
                    && snapshot.volume().find(folder).filter(Entry::isFolder).isEmpty()) {
                return list(snapshot, folder.parent(), order, withStarts);
            }
            Stream<FileRow> rows = snapshot.list(folder).stream().map(entry -> FileRow.of(snapshot, entry, withStarts));
            return new FolderRows(folder, SortedRows.sorted(rows, order), Optional.empty());
        } catch (IOException damage) {
            return new FolderRows(folder, SortedRows.none(), Optional.of(text("browser.unreadable", Text.of(damage))));
        }
    }

    private void show(FolderRows read) {
        folder.set(read.folder);
        if (!listed.equals(Optional.of(read.folder))) {
            table.view().scrollTo(0);
        }
        listed = Optional.of(read.folder);
        fill(read.rows, read.problem.orElseGet(this::whyEmpty));
        breadcrumb.show(label(), read.folder);
        tree.reveal(FolderTree.lineageOf(read.folder));
    }

    private String whyEmpty() {
        if (!image.state().hasVolume()) {
            return text("browser.no-volume");
        }
        return text(image.state().readOnlyReason().isEmpty() ? "browser.drop-here" : "browser.empty");
    }

    private void fill(SortedRows rows, String ifEmpty) {
        loading = false;
        table.show(rows, listed.isEmpty(), ifEmpty);
        table.select(toSelect);
        showCount();
    }
}
