package org.pitland.ui.browser;

import static java.util.Objects.requireNonNull;
import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.value.ObservableBooleanValue;
import javafx.scene.Node;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.Pane;
import org.pitland.document.Document;
import org.pitland.ops.edit.Edits;
import org.pitland.ui.kit.Choosers;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.entry.EntryPath;

/** The commands that act on the browser's selection or on its open folder. */
final class FileCommands {
    /** An edit that gives an entry a path. */
    @FunctionalInterface
    private interface Naming {
        void apply(Document document, EntryPath path) throws IOException;
    }

    private final OpenImage image;
    private final Browser browser;
    private final AddAction adding;

    FileCommands(OpenImage image, Browser browser, AddAction adding) {
        this.image = image;
        this.browser = browser;
        this.adding = adding;
    }

    void install(
            CommandTable commands, FileClipboard clipboard, OpenFileAction opening, ObservableBooleanValue showing) {
        Choosers choosers = image.choosers();
        BooleanBinding editable = image.editable();
        BooleanBinding some = browser.targetCount().greaterThan(0).and(showing);
        BooleanBinding one = browser.targetCount().isEqualTo(1).and(showing);
        BooleanBinding file = one.and(browser.targetsFile());
        Consumer<List<Path>> add = paths -> adding.fromHost(paths, browser.folder());
        ExtractAction extraction = new ExtractAction(image);

        commands.on(Command.OPEN_FILE, file, () -> opening.open(paths().get(0)));
        commands.on(Command.EDIT_TEXT, file, () -> TextEditor.show(image, paths().get(0)));
        commands.on(Command.ADD_FILES, editable, () -> add.accept(choosers.files(text("choose.files"))));
        commands.on(
                Command.ADD_FOLDER,
                editable,
                () -> choosers.folder(text("choose.folder")).map(List::of).ifPresent(add));
        commands.on(
                Command.NEW_FOLDER, editable, () -> askNewName(text("name.folder"), new FormGrid(), Edits::newFolder));
        commands.on(Command.NEW_LINK, editable, this::newLink);
        commands.on(Command.HARD_LINK, editable.and(file), this::newHardLink);
        commands.on(Command.RENAME, editable.and(one), this::rename);
        commands.on(
                Command.REPLACE,
                editable.and(file),
                () -> choosers.file(text("choose.replacement"))
                        .ifPresent(source -> adding.replace(paths().get(0), source)));
        commands.on(Command.DELETE, editable.and(some), () -> {
            List<EntryPath> paths = paths();
            image.change(
                    text("work.deleting"),
                    (document, progress) -> Edits.delete(document, paths),
                    () -> image.tellOfEdit(text("done.deleted", AddAction.itemsText(paths))));
        });
        commands.on(Command.EXTRACT, () -> extraction.ask(pathsOrFolder()));
        commands.on(Command.EXTRACT_ALL, () -> extraction.ask(List.of(EntryPath.ROOT)));
        commands.on(Command.PROPERTIES, showing, () -> FileProperties.show(image, pathsOrFolder()));
        commands.on(Command.CUT, editable.and(some), () -> clipboard.put(image, paths(), true));
        commands.on(Command.COPY, some, () -> clipboard.put(image, paths(), false));
        commands.on(Command.PASTE, editable.and(showing), () -> clipboard.paste(adding, browser.folder()));

        for (Node control : List.of(browser.focusTarget(), browser.folders())) {
            Controls.contextMenu(
                    control,
                    () -> commands.items(
                            List.of(Command.OPEN_FILE, Command.EDIT_TEXT, Command.EXTRACT),
                            List.of(Command.CUT, Command.COPY, Command.PASTE),
                            List.of(Command.RENAME, Command.DELETE, Command.REPLACE),
                            List.of(Command.NEW_FOLDER, Command.ADD_FILES, Command.ADD_FOLDER),
                            List.of(Command.SHOW_STRUCTURE, Command.SHOW_BITMAP, Command.PROPERTIES)));
            commands.claimKeys(control, Command.RENAME, Command.BACK, Command.FORWARD, Command.UP, Command.PROPERTIES);
            control.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
                if (event.getCode() == KeyCode.BACK_SPACE) {
                    commands.run(Command.UP);
                }
            });
        }
    }

    private List<EntryPath> paths() {
        return browser.targets();
    }

    private List<EntryPath> pathsOrFolder() {
        return paths().isEmpty() ? List.of(browser.folder()) : paths();
    }

    /** Renames in place where the name shows in the table, and otherwise in a dialog. */
    private void rename() {
        EntryPath old = paths().get(0);
        String title = text("name.rename");
        Naming move = (document, path) -> Edits.move(document, old, path);
        browser.table()
                .selectedName()
                .ifPresentOrElse(
                        label -> NameEditor.show(
                                (Pane) browser.focusTarget().getParent(),
                                browser.focusTarget(),
                                label,
                                old.name(),
                                (name, done, refused) -> name(title, old.parent(), name, move, done, refused)),
                        () -> askName(title, title, new FormGrid(), old.parent(), old.name(), move));
    }

    private void newLink() {
        FormGrid form = new FormGrid();
        TextField target = form.field(
                "target",
                text("name.target"),
                paths().stream().findFirst().map(EntryPath::name).orElse(""));
        AtomicReference<String> typed = new AtomicReference<>();
        target.textProperty().subscribe(typed::set);
        Naming link = (document, path) -> Edits.symbolicLink(document, path, requireNonNull(typed.get()));
        askNewName(text("name.link"), form, link);
    }

    private void newHardLink() {
        EntryPath existing = paths().get(0);
        String title = text("name.hard-link", printable(existing.name()));
        askNewName(title, new FormGrid(), (document, path) -> Edits.hardLink(document, path, existing));
    }

    private void askNewName(String title, FormGrid form, Naming edit) {
        askName(title, text("name.create"), form, browser.folder(), "", edit);
    }

    /** Asks for a name and runs the edit. The dialog stays open until the volume has accepted the name. */
    private void askName(String title, String verb, FormGrid form, EntryPath folder, String initial, Naming edit) {
        TextField name = form.field("name", text("file.name"), initial);
        image.prompts()
                .form(title, form, verb)
                .validate(name, typed -> {
                    if (typed.contains("/")) {
                        throw new IllegalArgumentException(text("name.invalid"));
                    }
                })
                .show(dialog -> name(title, folder, name.getText(), edit, dialog::close, dialog::refuse));
    }

    private void name(
            String title, EntryPath folder, String name, Naming edit, Runnable done, Consumer<Throwable> refused) {
        if (name.isEmpty() || name.contains("/")) {
            refused.accept(new IllegalArgumentException(text("name.invalid")));
            return;
        }
        EntryPath path = folder.child(name);
        image.change(
                title,
                (document, progress) -> edit.apply(document, path),
                () -> {
                    done.run();
                    browser.selectWhenListed(List.of(path));
                },
                refused);
    }
}
