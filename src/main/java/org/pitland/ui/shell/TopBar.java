package org.pitland.ui.shell;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.Separator;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import org.pitland.text.Text;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.ImageState;

/** The menus, the toolbar and the search field, in one line. */
final class TopBar extends HBox {
    private final CommandTable commands;
    private final TextField search = Controls.searchField("search", text("search.prompt"));

    TopBar(CommandTable commands, ObservableValue<ImageTab> tab, RecentImages recent, Consumer<Path> open) {
        this.commands = commands;
        getStyleClass().addAll("row", "top-bar");
        MenuBar menus = new MenuBar(
                fileMenu(recent, open),
                editMenu(tab),
                imageMenu(),
                goMenu(),
                viewMenu(),
                menu(text("menu.help"), List.of(Command.GUIDE, Command.KEYS), List.of(Command.ABOUT)));
        menus.setUseSystemMenuBar(true);
        menus.setMinWidth(USE_PREF_SIZE);
        getChildren().add(menus);
        tools(
                commands.labelledButton(Command.NEW),
                commands.labelledButton(Command.OPEN),
                commands.labelledButton(Command.SAVE));
        tools(commands.button(Command.UNDO), commands.button(Command.REDO));
        tools(addButton(), commands.labelledButton(Command.EXTRACT));
        tools(commands.labelledButton(Command.CHECK), commands.toggleButton(Command.LOW_LEVEL));
        search.setPrefColumnCount(20);
        search.disableProperty().bind(tab.map(any -> false).orElse(true));

        search.setOnAction(event -> commands.run(Command.SHOW_FILES));
        tab.addListener((property, was, now) -> {
            if (was != null) {
                search.textProperty().unbindBidirectional(was.browser().search());
            }
            search.clear();
            if (now != null) {
                search.textProperty().bindBidirectional(now.browser().search());
            }
        });
        commands.on(Command.SEARCH, search.disabledProperty().not(), search::requestFocus);
        getChildren().addAll(Controls.spacer(), search);
    }

    private void tools(Node... group) {
        getChildren().add(new Separator(Orientation.VERTICAL));
        getChildren().addAll(group);
    }

    /** The system's choosers take files or a folder, but not both, so the button asks which. */
    private MenuButton addButton() {
        MenuButton add = Controls.styled(
                Controls.tool(
                        new MenuButton(text("button.add")), "add", Command.ADD_FILES.icon(), text("button.add-tip")),
                "labelled");
        add.getItems()
                .setAll(commands.items(List.of(Command.ADD_FILES, Command.ADD_FOLDER), List.of(Command.NEW_FOLDER)));
        // The menu bar has these shortcuts already.
        add.getItems().forEach(item -> item.setAccelerator(null));
        add.disableProperty().bind(add.getItems().get(0).disableProperty());
        return add;
    }

    @SafeVarargs
    private Menu menu(String title, List<Command>... groups) {
        Menu menu = new Menu(title);
        menu.getItems().setAll(commands.items(groups));
        return menu;
    }

    private Menu fileMenu(RecentImages recent, Consumer<Path> open) {
        Menu recents = new Menu(text("menu.recent"));
        Runnable list = () -> {
            recents.getItems().clear();
            for (Path file : recent.files()) {
                recents.getItems().add(Controls.item(printable(file.toString()), () -> open.accept(file)));
            }
            recents.setDisable(recent.files().isEmpty());
        };
        recent.files().subscribe(list);
        list.run();
        Menu menu = menu(
                text("menu.file"),
                List.of(Command.NEW, Command.OPEN, Command.OPEN_SET, Command.SAMPLE),
                List.of(Command.SAVE, Command.SAVE_AS, Command.VERIFY),
                List.of(Command.RELOAD, Command.CLOSE, Command.QUIT));
        menu.getItems().add(3, recents);

        return menu;
    }

    private Menu editMenu(ObservableValue<ImageTab> tab) {
        Menu menu = menu(
                text("menu.edit"),
                List.of(Command.UNDO, Command.REDO),
                List.of(Command.OPEN_FILE, Command.EDIT_TEXT),
                List.of(Command.CUT, Command.COPY, Command.PASTE),
                List.of(Command.RENAME, Command.DELETE, Command.REPLACE, Command.PROPERTIES),
                List.of(Command.LOW_LEVEL, Command.RESEAL));
        ObservableValue<ImageState> state = tab.flatMap(now -> now.image().stateProperty());
        appendEdit(menu.getItems().get(0), state.map(ImageState::nextUndo));
        appendEdit(menu.getItems().get(1), state.map(ImageState::nextRedo));
        return menu;
    }

    /** Appends to the title of Undo or Redo the edit that the command would act on. */
    private static void appendEdit(MenuItem item, ObservableValue<Optional<String>> edit) {
        String verb = item.getText();
        ObservableValue<String> words =
                edit.map(next -> next.map(Text::printable).orElse(null));
        item.textProperty()
                .bind(words.map(name -> text("menu.history", verb, name)).orElse(verb));
    }

    private Menu imageMenu() {
        return menu(
                text("menu.image"),
                List.of(Command.ADD_FILES, Command.ADD_FOLDER),
                List.of(Command.EXTRACT, Command.EXTRACT_ALL, Command.SAVE_BLOCKS),
                List.of(Command.NEW_FOLDER, Command.NEW_LINK, Command.HARD_LINK),
                List.of(Command.CHECK, Command.REPAIR, Command.RECOVER),
                List.of(Command.RESIZE, Command.CONVERT, Command.COMPARE_IMAGE, Command.COMPARE_FOLDER),
                List.of(Command.BOOT, Command.VOLUME_PROPERTIES));
    }

    private Menu goMenu() {
        return menu(
                text("menu.go"),
                List.of(Command.BACK, Command.FORWARD, Command.UP),
                List.of(Command.SEARCH, Command.FIND_BYTES, Command.FIND_NEXT),
                List.of(Command.GO_TO, Command.BOOKMARK));
    }

    private Menu viewMenu() {
        return menu(
                text("menu.view"),
                List.of(Command.SHOW_FILES, Command.SHOW_STRUCTURE),
                List.of(
                        Command.SHOW_HEX,
                        Command.SHOW_MAP,
                        Command.SHOW_BITMAP,
                        Command.SHOW_FINDINGS,
                        Command.SHOW_CHANGES),
                List.of(Command.PREVIEW, Command.STREAM, Command.DARK));
    }
}
