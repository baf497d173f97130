package org.pitland.ui.kit;

import static org.pitland.ui.kit.Messages.text;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.event.ActionEvent;
import javafx.event.EventHandler;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.ToggleButton;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;

/**
 * What each command does and when it is enabled, in the window or in one tab. Menu items and buttons are made from the
 * table, and follow its state.
 */
public final class CommandTable {
    private static final class CommandState {
        final BooleanProperty applies = new SimpleBooleanProperty();
        final ObjectProperty<@Nullable Runnable> ofFocused = new SimpleObjectProperty<>();
        final BooleanBinding enabled = applies.or(ofFocused.isNotNull());
        final BooleanProperty ticked = new SimpleBooleanProperty();

        @Nullable
        Runnable action;
    }

    private final Map<Command, CommandState> states = new EnumMap<>(Command.class);

    private CommandState stateOf(Command command) {
        return states.computeIfAbsent(command, any -> new CommandState());
    }

    public void on(Command command, Runnable action) {
        on(command, new SimpleBooleanProperty(true), action);
    }

    public void on(Command command, ObservableValue<Boolean> enabled, Runnable action) {
        stateOf(command).action = action;
        stateOf(command).applies.bind(enabled);
    }

    /** Gives a command another meaning while a control has the focus. */
    public void whileFocused(Node control, Command command, Runnable action) {
        ObjectProperty<@Nullable Runnable> current = stateOf(command).ofFocused;
        control.sceneProperty()
                .flatMap(Scene::focusOwnerProperty)
                .map(control::equals)
                .orElse(false)
                .subscribe(focused -> {
                    if (focused || action.equals(current.get())) {
                        current.set(focused ? action : null);
                    }
                });
    }

    public void toggles(Command command, BooleanProperty state) {
        toggles(command, new SimpleBooleanProperty(true), state);
    }

    public void toggles(Command command, ObservableValue<Boolean> enabled, BooleanProperty state) {
        on(command, enabled, () -> state.set(!state.get()));
        stateOf(command).ticked.bind(state);
    }

    /** Passes every command that has no action in this table on to the table that is current at the time. */
    public void forwardRest(ObservableValue<CommandTable> current) {
        for (Command command : Command.values()) {
            CommandState own = stateOf(command);
            if (own.action == null) {
                ObservableValue<CommandState> inner = current.map(table -> table.stateOf(command));
                own.action = () -> current.getValue().run(command);
                own.applies.bind(inner.flatMap(state -> state.enabled).orElse(false));
                own.ticked.bind(inner.flatMap(state -> state.ticked).orElse(false));
            }
        }
    }

    public void run(Command command) {
        CommandState state = stateOf(command);
        Runnable action = state.ofFocused.get() != null ? state.ofFocused.get() : state.action;
        if (state.enabled.get() && action != null) {
            action.run();
        }
    }

    /** Runs commands on their shortcuts in a control that would otherwise take those keys for itself. */
    public void claimKeys(Node control, Command... claimed) {
        control.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            for (Command command : claimed) {
                if (command.shortcut().filter(keys -> keys.match(event)).isPresent()) {
                    event.consume();
                    run(command);
                }
            }
        });
    }

    /** Menu items for groups of commands, with a line between the groups. */
    @SafeVarargs
    public final List<MenuItem> items(List<Command>... groups) {
        List<MenuItem> items = new ArrayList<>();
        for (List<Command> group : groups) {
            if (!items.isEmpty()) {
                items.add(new SeparatorMenuItem());
            }
            group.forEach(command -> items.add(item(command)));
        }
        return items;
    }

    public MenuItem item(Command command) {
        MenuItem item = command.isSwitch() ? new CheckMenuItem() : new MenuItem();
        if (item instanceof CheckMenuItem check) {
            item.setOnAction(follow(command, check.selectedProperty()));
        } else {
            item.setOnAction(event -> run(command));
            item.setGraphic(command.icon().isEmpty() ? null : Controls.icon(command.icon()));
        }
        item.setText(command.title());
        item.setMnemonicParsing(false);
        item.setId("menu-" + Messages.idOf(command));
        command.shortcut().ifPresent(item::setAccelerator);
        item.disableProperty().bind(stateOf(command).enabled.not());
        return item;
    }

    public Button button(Command command) {
        Button button = new Button();
        button.setOnAction(event -> run(command));
        return configure(button, command);
    }

    /** A button that shows its name beside its icon. */
    public Button labelledButton(Command command) {
        Button button = button(command);
        button.setText(Messages.textOr("button." + Messages.idOf(command), command.title()));
        return Controls.styled(button, "labelled");
    }

    public ToggleButton toggleButton(Command command) {
        ToggleButton button = new ToggleButton();
        button.setOnAction(follow(command, button.selectedProperty()));
        return configure(button, command);
    }

    private <T extends ButtonBase> T configure(T button, Command command) {
        Controls.tool(button, Messages.idOf(command), command.icon(), command.title());
        command.shortcut()
                .ifPresent(
                        keys -> button.setAccessibleHelp(text("command.tip", command.title(), keys.getDisplayText())));
        button.disableProperty().bind(stateOf(command).enabled.not());
        return button;
    }

    /**
     * Makes a control's tick follow the command's state, even if the command refuses to change. Returns the handler for
     * the control's action.
     */
    private EventHandler<ActionEvent> follow(Command command, BooleanProperty tick) {
        stateOf(command).ticked.subscribe(ticked -> tick.set(ticked));
        return event -> {
            run(command);
            tick.set(stateOf(command).ticked.get());
        };
    }
}
