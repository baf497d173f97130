package org.pitland.ui.hex;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import javafx.scene.control.MenuButton;
import javafx.scene.control.SeparatorMenuItem;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Selection;
import org.pitland.volume.structure.Structure;

/** Marked offsets of an image, which are remembered with its file. */
final class Bookmarks extends MenuButton {
    private final OpenImage image;
    private final CommandTable commands;
    private final NavigableMap<Long, String> marks = new TreeMap<>();

    Bookmarks(OpenImage image, CommandTable commands) {
        this.image = image;
        this.commands = commands;
        Controls.tool(this, "bookmarks", Command.BOOKMARK.icon(), text("bookmark.list"));
        commands.on(
                Command.BOOKMARK,
                image.navigator().selectionProperty().map(now -> !now.bytes().isEmpty()),
                this::toggle);
        for (String line : key().map(image.app().settings()::list).orElse(List.of())) {
            if (line.matches("\\d{1,18} .*")) {
                marks.put(Long.valueOf(line.substring(0, line.indexOf(' '))), line.substring(line.indexOf(' ') + 1));
            }
        }
        marks.tailMap(image.state().size()).clear();
        // Saving may give the image a file, or another one.
        image.onChange(this::update);
        update();
    }

    private Optional<String> key() {
        return image.state()
                .file()
                .map(file -> "bookmarks." + file.toAbsolutePath().normalize());
    }

    private void toggle() {
        Selection selection = image.selection();
        long offset = selection.bytes().get(0).start();
        boolean added = marks.remove(offset) == null;
        if (added) {
            String owner = selection.structure().map(Structure::describe).orElse("");
            marks.put(offset, printable(owner));
        }
        image.tell(added ? text("bookmark.added") : text("bookmark.removed"));
        update();
    }

    private void update() {
        getItems().setAll(Controls.item(Command.BOOKMARK.title(), () -> commands.run(Command.BOOKMARK)));
        if (!marks.isEmpty()) {
            getItems().add(new SeparatorMenuItem());
        }
        List<String> lines = new ArrayList<>();
        marks.forEach((offset, owner) -> {
            String title = text("bookmark.item", Addresses.hex(offset), owner);
            getItems().add(Controls.item(title, () -> image.navigator().go(new Place.OfRanges(offset, 1))));
            lines.add(offset + " " + owner);
        });
        key().ifPresent(key -> image.app().settings().putList(key, lines));
    }
}
