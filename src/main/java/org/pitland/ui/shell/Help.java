package org.pitland.ui.shell;

import static java.util.Objects.requireNonNull;
import static org.pitland.ui.kit.Messages.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javafx.scene.Node;
import javafx.scene.control.ListView;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.HBox;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FactGrid;
import org.pitland.ui.kit.Prompts;

/** The first steps and the guide to the common jobs, and the list of keys. */
final class Help {
    private static final List<String> FIRST_STEPS =
            List.of("open", "add", "edit", "extract", "save", "new", "check", "descriptor", "bit");
    private static final List<String> OTHER_KEYS = List.of("open", "up", "type", "menu", "flip", "hex");

    private Help() {}

    static void showGuide(Prompts prompts) {
        Map<String, Supplier<Node>> pages = new LinkedHashMap<>();
        pages.put(text("guide.first-steps"), () -> firstSteps(prompts));
        GuideJob.all().forEach(job -> pages.put(job.title(), job::page));

        ListView<String> topics = Controls.named(new ListView<>(), "guide-topics", Command.GUIDE.title());
        topics.getItems().setAll(pages.keySet());
        ScrollPane page = scrolling();
        Controls.onSelection(topics.getSelectionModel(), topic -> {
            page.setContent(requireNonNull(pages.get(topic)).get());
            page.setVvalue(0);
        });
        topics.getSelectionModel().selectFirst();
        prompts.showBeside(Command.GUIDE.title(), new HBox(8, topics, Controls.growing(page)));
        topics.requestFocus();
    }

    private static Node firstSteps(Prompts prompts) {
        FactGrid steps = new FactGrid("guide");
        for (String step : FIRST_STEPS) {
            steps.heading(text("guide." + step + "-title"));
            steps.wide(Controls.paragraph(text("guide." + step)));
        }
        steps.wide(Controls.link(Command.KEYS.title(), () -> showKeys(prompts)));
        return steps;
    }

    static void showKeys(Prompts prompts) {
        FactGrid keys = new FactGrid("keys");
        OTHER_KEYS.forEach(use -> keys.fact(text("keys." + use + "-keys"), text("keys." + use)));
        for (Command command : Command.values()) {
            command.shortcut().ifPresent(shortcut -> keys.fact(shortcut.getDisplayText(), command.title()));
        }
        ScrollPane page = scrolling();
        page.setContent(keys);
        prompts.show(Command.KEYS.title(), page);
    }

    private static ScrollPane scrolling() {
        ScrollPane page = new ScrollPane();
        page.setFitToWidth(true);
        page.setPrefSize(640, 500);
        return page;
    }
}
