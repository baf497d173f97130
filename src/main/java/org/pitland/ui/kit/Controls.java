package org.pitland.ui.kit;

import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.event.EventHandler;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.SelectionModel;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.input.Clipboard;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.DataFormat;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.util.StringConverter;
import org.controlsfx.control.PopOver;
import org.controlsfx.control.textfield.CustomTextField;
import org.jspecify.annotations.Nullable;

/** Makes the small controls that all views use, each with its accessible name. */
public final class Controls {
    /** The height of a row in every table and tree. */
    public static final double ROW = 22;

    private Controls() {}

    public static Icon icon(String code, String... styles) {
        Icon icon = new Icon();
        icon.set(code, "");
        return styled(icon, styles);
    }

    public static Label label(String words, String... styles) {
        Label label = new Label(words);
        label.setMnemonicParsing(false);
        return styled(label, styles);
    }

    public static Label paragraph(String words, String... styles) {
        Label label = label(words, styles);
        label.setWrapText(true);
        label.setMinHeight(Region.USE_PREF_SIZE);
        return label;
    }

    public static Hyperlink link(String words, Runnable action) {
        Hyperlink link = new Hyperlink(words);
        link.setMnemonicParsing(false);
        link.setOnAction(event -> action.run());
        return link;
    }

    public static Button button(String id, String words, Runnable action) {
        Button button = new Button(words);
        button.setId(id);
        button.setMinWidth(Region.USE_PREF_SIZE);
        button.setOnAction(event -> action.run());
        return button;
    }

    /** A button that shows only an icon, and its name as a tip. */
    public static Button tool(String id, String icon, String name, Runnable action) {
        return tool(button(id, "", action), id, icon, name);
    }

    /** A row that stands above a view. */
    public static HBox bar(Node... children) {
        return styled(row(children), "bar");
    }

    /** Turns a button into one that shows an icon, and its name as a tip. */
    public static <T extends ButtonBase> T tool(T button, String id, String icon, String name) {
        button.setGraphic(icon(icon));
        tip(button, name);
        button.setMinWidth(Region.USE_PREF_SIZE);
        return named(styled(button, Styles.FLAT, "tool"), id, name);
    }

    /** Gives a node a tooltip. A tooltip is a costly window, so it is made when the pointer first enters the node. */
    public static void tip(Node node, String words) {
        node.setAccessibleHelp(words);
        node.addEventHandler(MouseEvent.MOUSE_ENTERED, new EventHandler<>() {
            @Override
            public void handle(MouseEvent event) {
                node.removeEventHandler(MouseEvent.MOUSE_ENTERED, this);
                Tooltip.install(node, new Tooltip(node.getAccessibleHelp()));
            }
        });
    }

    /** Runs an action as soon as a node is in a window. */
    static void whenInWindow(Node node, Runnable action) {
        if (node.getScene() != null) {
            action.run();
        } else {
            node.sceneProperty().addListener(new InvalidationListener() {
                @Override
                public void invalidated(Observable scene) {
                    scene.removeListener(this);
                    Platform.runLater(action);
                }
            });
        }
    }

    public static TextField field(String id, String prompt) {
        TextField field = new TextField();
        field.setPromptText(prompt);
        return named(field, id, prompt);
    }

    /** A field with a magnifier in it, which Escape empties. */
    public static TextField searchField(String id, String prompt) {
        CustomTextField field = new CustomTextField();
        field.setPromptText(prompt);
        field.setLeft(icon(Command.SEARCH.icon(), "muted"));
        field.setOnKeyPressed(event -> {
            if (event.getCode() == KeyCode.ESCAPE) {
                field.clear();
            }
        });
        return named(field, id, prompt);
    }

    /** Calls the action with each item that becomes selected. */
    public static <T> void onSelection(SelectionModel<T> model, Consumer<T> action) {
        model.selectedItemProperty().addListener((property, was, item) -> {
            if (item != null) {
                action.accept(item);
            }
        });
    }

    public static <T> ComboBox<T> choice(String id, String name, List<T> options, Function<T, String> words) {
        ComboBox<T> choice = new ComboBox<>(FXCollections.observableArrayList(options));
        choice.setConverter(new StringConverter<>() {
            @Override
            public String toString(@Nullable T option) {
                return option == null ? "" : words.apply(option);
            }

            @Override
            public T fromString(String typed) {
                return choice.getValue();
            }
        });
        choice.setVisibleRowCount(16);
        choice.getSelectionModel().selectFirst();
        return named(choice, id, name);
    }

    public static MenuItem item(String words, Runnable action) {
        MenuItem item = new MenuItem(words);
        item.setMnemonicParsing(false);
        item.setOnAction(event -> action.run());
        return item;
    }

    /** Gives a node a context menu. The items are made at each request, so their shortcuts never reach the scene. */
    public static void contextMenu(Node node, Supplier<List<MenuItem>> items) {
        ContextMenu menu = new ContextMenu();
        node.setOnContextMenuRequested(event -> {
            menu.getItems().setAll(items.get());
            menu.show(node.getScene().getWindow(), event.getScreenX(), event.getScreenY());
            event.consume();
        });
        // On Linux the toolkit asks for no menu at the Menu key.
        node.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.CONTEXT_MENU || (event.getCode() == KeyCode.F10 && event.isShiftDown())) {
                Node near = Objects.requireNonNullElse(node.lookup(".indexed-cell:selected"), node);
                Point2D at = near.localToScreen(2 * ROW, ROW);
                node.fireEvent(new ContextMenuEvent(
                        ContextMenuEvent.CONTEXT_MENU_REQUESTED, 0, 0, at.getX(), at.getY(), true, null));
                event.consume();
            }
        });
    }

    /** Shows a note in a bubble that points at a node, until the user clicks elsewhere. */
    public static PopOver popOver(Node owner, Node content) {
        PopOver bubble = new PopOver(styled(content, "bubble"));
        bubble.setDetachable(false);
        bubble.setAnimated(false);
        bubble.setCornerRadius(0);
        bubble.setArrowLocation(PopOver.ArrowLocation.TOP_LEFT);
        bubble.getRoot().getStylesheets().add(Theme.stylesheet());
        bubble.show(owner);
        return bubble;
    }

    public static HBox row(Node... children) {
        return styled(new HBox(children), "row");
    }

    /** A scrolling panel of a fixed width, to stand beside a view. */
    public static ScrollPane sidePanel(Node content, double width) {
        ScrollPane panel = styled(new ScrollPane(content), "side-panel");
        panel.setFitToWidth(true);
        panel.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
        panel.setMinWidth(width);
        panel.setPrefWidth(width);
        return panel;
    }

    public static Region spacer() {
        return growing(new Region());
    }

    /** Lets a node take the spare room of the box that it is put in. */
    public static <T extends Node> T growing(T node) {
        HBox.setHgrow(node, Priority.ALWAYS);
        VBox.setVgrow(node, Priority.ALWAYS);
        return node;
    }

    public static <T extends Node> T styled(T node, String... styles) {
        node.getStyleClass().addAll(styles);
        return node;
    }

    public static <T extends Node> T named(T node, String id, String name) {
        node.setId(id);
        node.setAccessibleText(name);
        return node;
    }

    /** Shows a node only while a condition holds. A hidden node takes no space. */
    public static <T extends Node> T shownWhen(T node, ObservableValue<Boolean> shown) {
        node.visibleProperty().bind(shown);
        node.managedProperty().bind(shown);
        return node;
    }

    /** As {@link #shownWhen}, for a node that is slow to style: the node is added only when it first shows. */
    public static void addWhen(Pane parent, Node node, ObservableValue<Boolean> shown) {
        shownWhen(node, shown).visibleProperty().subscribe(visible -> {
            if (visible && node.getParent() == null) {
                parent.getChildren().add(node);
            }
        });
    }

    public static void copy(String words) {
        Clipboard.getSystemClipboard().setContent(Map.of(DataFormat.PLAIN_TEXT, words));
    }
}
