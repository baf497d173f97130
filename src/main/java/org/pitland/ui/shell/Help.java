package org.pitland.ui.shell;

import static org.pitland.ui.kit.Messages.text;

import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.ScrollPane;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FactGrid;
import org.pitland.ui.kit.Prompts;

/** The guide to the common jobs, and the list of keys. */
final class Help {
    private static final List<String> JOBS =
            List.of("open", "add", "edit", "extract", "save", "new", "check", "descriptor", "bit");
    private static final List<String> OTHER_KEYS = List.of("open", "up", "type", "menu", "flip", "hex");

    private Help() {}

    static void showGuide(Prompts prompts) {
        FactGrid guide = new FactGrid("guide");
        for (String job : JOBS) {
            guide.heading(text("guide." + job + "-title"));
            guide.wide(Controls.paragraph(text("guide." + job)));
        }
        guide.wide(Controls.link(Command.KEYS.title(), () -> showKeys(prompts)));
        show(prompts, Command.GUIDE, guide);
    }

    static void showKeys(Prompts prompts) {
        FactGrid keys = new FactGrid("keys");
        OTHER_KEYS.forEach(use -> keys.fact(text("keys." + use + "-keys"), text("keys." + use)));
        for (Command command : Command.values()) {
            command.shortcut().ifPresent(shortcut -> keys.fact(shortcut.getDisplayText(), command.title()));
        }
        show(prompts, Command.KEYS, keys);
    }

    private static void show(Prompts prompts, Command command, Node content) {
        ScrollPane page = new ScrollPane(content);
        page.setFitToWidth(true);
        page.setPrefSize(600, 460);
        prompts.show(command.title(), page);
    }
}
