package org.pitland.ui.kit;

import java.util.EnumMap;
import java.util.Map;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Labeled;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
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
    private final BooleanProperty folded = new SimpleBooleanProperty();
    private final HBox bar = Controls.styled(Controls.bar(tabs, toolSlot), "page-bar");
    private Node whileFolded = new Region();

    public TabbedPane(CommandTable commands, Command first) {
        this.commands = commands;
        current = new SimpleObjectProperty<>(first);
        current.addListener((property, was, now) -> update());
        tabs.setMinWidth(USE_PREF_SIZE);
        toolSlot.setMinWidth(0);
        contentSlot.setMinSize(0, 0);
        getChildren().addAll(bar, Controls.shownWhen(contentSlot, folded.not()));
        folded.subscribe(this::update);
    }

    /** Adds a page, which the command shows and focuses. Returns its tab, whose text may be changed. */
    public Labeled add(Command command, Node content, Node tools, Node focus) {
        ToggleButton tab = Controls.styled(new ToggleButton(command.title()), "page-tab");
        tab.setId(Messages.idOf(command));
        tab.setToggleGroup(group);
        tab.setOnAction(event -> {
            show(command);
            tab.setSelected(true);
        });
        commands.on(command, () -> {
            show(command);
            Controls.whenInWindow(focus, focus::requestFocus);
        });
        pages.put(command, new Page(tab, content, tools));
        tabs.getChildren().add(tab);
        update();
        return tab;
    }

    /** Lets the pane fold to its bar, which then shows another node in place of a page's tools. Returns whether it is folded. */
    public BooleanProperty foldable(Node instead) {
        whileFolded = instead;
        Button fold = Controls.tool(
                "fold", "mdi2c-chevron-down", Messages.text("pane.fold"), () -> folded.set(!folded.get()));
        fold.graphicProperty().bind(folded.map(now -> Controls.icon(now ? "mdi2c-chevron-up" : "mdi2c-chevron-down")));
        bar.getChildren().add(fold);
        return folded;
    }

    /** Brings a page to the front, and unfolds the pane. */
    public void show(Command page) {
        current.set(page);
        folded.set(false);
    }

    public BooleanBinding shows(Command page) {
        return current.isEqualTo(page).and(folded.not());
    }

    private void update() {
        Page page = pages.get(current.get());
        if (folded.get()) {
            group.selectToggle(null);
            contentSlot.getChildren().clear();
            toolSlot.getChildren().setAll(whileFolded);
        } else if (page != null && !contentSlot.getChildren().contains(page.content)) {
            page.tab.setSelected(true);
            contentSlot.getChildren().setAll(page.content);
            toolSlot.getChildren().setAll(page.tools);
        }
    }
}
