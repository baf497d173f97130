package org.pitland.ui;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.geometry.Bounds;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Cell;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.Clipboard;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.DataFormat;
import javafx.scene.input.DragEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.Pane;
import javafx.stage.Stage;
import org.pitland.ui.kit.FrameSteps;
import org.testfx.api.FxRobot;

/** Finds, reads and works the controls of any window, and waits for conditions rather than for a time. */
public abstract class Driver {
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(Long.getLong("pitland.patience", 30));

    protected final FxRobot robot = new FxRobot();

    protected Stage stage;

    protected static <T> T get(Callable<T> read) {
        FutureTask<T> task = new FutureTask<>(read);
        Platform.runLater(task);
        try {
            return task.get(PATIENCE_NANOS, TimeUnit.NANOSECONDS);
        } catch (ExecutionException e) {
            throw new AssertionError(e.getCause().getMessage(), e.getCause());
        } catch (InterruptedException | TimeoutException e) {
            throw new IllegalStateException(e);
        }
    }

    protected static void run(Runnable action) {
        get(Executors.callable(action));
    }

    /** Repeats assertions on the JavaFX thread until they hold. */
    protected void eventually(Runnable assertions) {
        long start = System.nanoTime();
        while (true) {
            try {
                run(assertions);
                return;
            } catch (AssertionError notYet) {
                if (System.nanoTime() - start > PATIENCE_NANOS) {
                    throw new AssertionError(
                            notYet.getMessage() + "\nThe window says: " + get(() -> words(".root")), notYet);
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(15));
            }
        }
    }

    /** Everything that shows and matches a selector, the newest window first. For the JavaFX thread. */
    protected List<Node> all(String selector) {
        List<Node> found = new ArrayList<>();
        for (javafx.stage.Window window : List.copyOf(javafx.stage.Window.getWindows())) {
            Parent root = window.getScene().getRoot();
            root.applyCss();
            root.layout();
            found.addAll(
                    0, root.lookupAll(selector).stream().filter(Driver::shows).toList());
        }
        return found;
    }

    private static boolean shows(Node node) {
        return Stream.iterate(node, Objects::nonNull, Node::getParent).allMatch(Node::isVisible);
    }

    /** For the JavaFX thread. */
    protected <T> T node(String selector, Class<T> type) {
        List<Node> found = all(selector);
        assertThat(found).as(selector).isNotEmpty();
        return type.cast(found.get(0));
    }

    /** The words within whatever matches a selector, from top to bottom. For the JavaFX thread. */
    protected List<String> words(String selector) {
        // A look-up ignores pseudo-classes.
        return all(selector).stream()
                .filter(node -> !selector.endsWith(":selected") || (node instanceof Cell<?> cell && cell.isSelected()))
                .flatMap(Driver::labelled)
                .sorted(Comparator.comparingLong(label ->
                        Math.round(label.localToScene(label.getLayoutBounds()).getCenterY() / 8)))
                .map(Labeled::getText)
                .toList();
    }

    private static Stream<Labeled> labelled(Node node) {
        Stream<Labeled> own = node instanceof Labeled label
                        && label.getText() != null
                        && !label.getText().isEmpty()
                ? Stream.of(label)
                : Stream.empty();
        return node instanceof Parent parent
                ? Stream.concat(
                        own,
                        parent.getChildrenUnmodifiable().stream()
                                .filter(Node::isVisible)
                                .flatMap(Driver::labelled))
                : own;
    }

    protected void awaitWords(String selector, String... expected) {
        eventually(() -> assertThat(String.join(" | ", words(selector))).contains(expected));
    }

    protected void awaitNoDialog() {
        eventually(() -> assertThat(all(".dialog-pane")).isEmpty());
        run(stage::requestFocus);
    }

    /** The middle of an enabled control, once it is there. */
    protected Point2D pointOf(String selector) {
        return pointOf(() -> all(selector).stream(), selector);
    }

    /** The middle of what says exactly these words within an area, once it is there. */
    protected Point2D pointOf(String area, String words) {
        return pointOf(
                () -> all(area).stream()
                        .flatMap(Driver::labelled)
                        .filter(label -> label.getText().equals(words)),
                words);
    }

    private Point2D pointOf(Supplier<Stream<? extends Node>> candidates, String what) {
        AtomicReference<Point2D> point = new AtomicReference<>();
        eventually(() -> {
            assertThat(FrameSteps.isBusy()).as("views are still being filled").isFalse();
            Node node = candidates
                    .get()
                    .filter(found -> !found.isDisabled())
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("nothing shows: " + what));
            Bounds bounds = node.localToScreen(node.getLayoutBounds());
            Point2D middle = new Point2D(bounds.getCenterX(), bounds.getCenterY());
            assertThat(point.getAndSet(middle)).as("%s has come to rest", what).isEqualTo(middle);
        });
        return point.get();
    }

    protected void click(Point2D point) {
        jumpTo(point);
        hand().pressMouse(MouseButton.PRIMARY);
        hand().releaseMouse(MouseButton.PRIMARY);
        settle();
    }

    /** Moving there step by step would take most of a test's time. */
    protected void jumpTo(Point2D point) {
        hand().moveMouse(point);
        settle();
    }

    /** The robot without its pauses; the tests wait for conditions instead. */
    protected org.testfx.robot.BaseRobot hand() {
        return robot.robotContext().getBaseRobot();
    }

    /** An input passes through the event queue up to three times before it is delivered. */
    static void settle() {
        for (int pass = 0; pass < 3; pass++) {
            run(() -> {});
        }
    }

    /** Presses keys together. */
    protected void push(KeyCode... keys) {
        Stream.of(keys).forEach(hand()::pressKeyboard);
        for (int i = keys.length - 1; i >= 0; i--) {
            hand().releaseKeyboard(keys[i]);
        }
        settle();
    }

    protected void click(String selector) {
        click(pointOf(selector));
    }

    protected void click(String area, String words) {
        click(pointOf(area, words));
    }

    /** Presses a button of the open dialog. */
    protected void answer(String words) {
        click(".dialog-pane .button-bar", words);
    }

    protected void enter(String selector, String value) {
        eventually(() -> node(selector, TextInputControl.class).setText(value));
    }

    @SuppressWarnings("unchecked") // Only the box's own items are handed back to it.
    protected void choose(String selector, String start) {
        eventually(() -> {
            ComboBox<Object> box = node(selector, ComboBox.class);
            box.setValue(box.getItems().stream()
                    .filter(item -> box.getConverter().toString(item).startsWith(start))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("no choice " + start)));
        });
    }

    protected static KeyCode shortcutKey() {
        return System.getProperty("os.name").startsWith("Mac") ? KeyCode.COMMAND : KeyCode.CONTROL;
    }

    /** Picks an item of the context menu at a point. */
    protected void contextMenu(String selector, String item) {
        Point2D point = pointOf(selector);
        run(() -> node(selector, Node.class)
                .fireEvent(new ContextMenuEvent(
                        ContextMenuEvent.CONTEXT_MENU_REQUESTED, 0, 0, point.getX(), point.getY(), false, null)));
        click(".context-menu", item);
    }

    /** Quick moves are merged, so the pointer stirs at each point until the window has seen the drag there. */
    protected void drag(Point2D from, Point2D... through) {
        dragUntil(() -> {}, from, through);
    }

    /** Lets go only once some assertions hold. */
    protected void dragUntil(Runnable assertions, Point2D from, Point2D... through) {
        AtomicReference<Point2D> seen = new AtomicReference<>(Point2D.ZERO);
        run(() -> stage.addEventFilter(
                DragEvent.DRAG_OVER, event -> seen.set(new Point2D(event.getScreenX(), event.getScreenY()))));
        jumpTo(from);
        hand().pressMouse(MouseButton.PRIMARY);
        eventually(() -> assertThat(stage.getScene().getRoot().isPressed()).isTrue());
        for (Point2D point :
                Stream.concat(Stream.of(from.add(30, 0)), Stream.of(through)).toList()) {
            for (int stir = 0; seen.get().distance(point) > 3; stir++) {
                assertThat(stir).as("moves before the drag is seen").isLessThan(200);
                jumpTo(point.add(stir % 2, 0));
            }
        }
        eventually(assertions);
        hand().releaseMouse(MouseButton.PRIMARY);
        settle();
    }

    /** Drags host files from a stand-in for the desktop. */
    protected void dropFromDesktop(Point2D target, Path... files) {
        Label source = get(() -> {
            Label label = new Label("desktop");
            label.setId("desktop");
            label.setManaged(false);
            label.resizeRelocate(600, 4, 100, 24);
            label.setOnDragDetected(event -> label.startDragAndDrop(TransferMode.COPY)
                    .setContent(Map.of(
                            DataFormat.FILES, Stream.of(files).map(Path::toFile).toList())));
            ((Pane) stage.getScene().getRoot()).getChildren().add(label);
            return label;
        });
        drag(pointOf("#desktop"), target);
        run(() -> ((Pane) stage.getScene().getRoot()).getChildren().remove(source));
    }

    protected static String clipboard() {
        return String.valueOf(Clipboard.getSystemClipboard().getString());
    }
}
