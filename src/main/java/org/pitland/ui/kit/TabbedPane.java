package org.pitland.ui.kit;

import java.util.EnumMap;
import java.util.Map;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Labeled;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;

/** Shows one of several pages, under a bar with the pages' titles and the visible page's tools. */
public final class TabbedPane extends VBox {
    private record Page(ToggleButton tab, Node content, Node tools) {}

    private final Map<Command, Page> pages = new EnumMap<>(Command.class);
    private final ObjectProperty<Command> current;
    private final HBox tabs = new HBox();
    private final StackPane toolSlot = Controls.growing(new StackPane());
    private final StackPane contentSlot = Controls.growing(new StackPane());
    private final ToggleGroup group = new ToggleGroup();
    private final CommandTable commands;

    public TabbedPane(CommandTable commands, Command first) {
        this.commands = commands;
        current = new SimpleObjectProperty<>(first);
        current.addListener((property, was, now) -> update());
        tabs.setMinWidth(USE_PREF_SIZE);
        toolSlot.setMinWidth(0);
        contentSlot.setMinSize(0, 0);
        getChildren().addAll(Controls.styled(Controls.bar(tabs, toolSlot), "page-bar"), contentSlot);
    }

    /** Adds a page, which the command shows and focuses. Returns its tab, whose text may be changed. */
    public Labeled add(Command command, Node content, Node tools, Node focus) {
        ToggleButton tab = Controls.styled(new ToggleButton(command.title()), "page-tab");
        tab.setId(Messages.idOf(command));
        tab.setToggleGroup(group);
        tab.setOnAction(event -> {
            current.set(command);
            tab.setSelected(true);
        });
        commands.on(command, () -> {
            current.set(command);
            Controls.whenInWindow(focus, focus::requestFocus);
        });
        pages.put(command, new Page(tab, content, tools));
        tabs.getChildren().add(tab);
        update();
        return tab;
    }

    public ObjectProperty<Command> current() {
        return current;
    }

    public BooleanBinding shows(Command page) {
        return current.isEqualTo(page);
    }

    private void update() {
        Page page = pages.get(current.get());
        if (page != null && !contentSlot.getChildren().contains(page.content)) {
            page.tab.setSelected(true);
            contentSlot.getChildren().setAll(page.content);
            toolSlot.getChildren().setAll(page.tools);
        }
    }
}
