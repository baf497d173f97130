package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.css.PseudoClass;
import javafx.event.EventHandler;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Cell;
import javafx.scene.control.Label;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableView;
import javafx.scene.input.ClipboardContent;
import javafx.scene.input.DragEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.Pane;
import javafx.scene.robot.Robot;
import org.jspecify.annotations.Nullable;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.entry.EntryPath;

/**
 * Handles drags into, within and out of the browser. A drop goes to the folder under the pointer, or else to the open
 * folder.
 */
final class DragAndDrop {
    private static final PseudoClass TARGET = PseudoClass.getPseudoClass("drop-target");

    /** A drag with more entries than this offers no files to the desktop. */
    private static final int MOST_EXPORTED = 5000;

    /** A drag of more bytes than this offers none either, since nobody would hold on until they are extracted. */
    private static final long MOST_EXPORTED_BYTES = 256 << 20;

    /** Matches names that could lead out of the staging folder: empty, only dots, or with a separator or a zero. */
    private static final String NO_FILE_NAME = "(?s)\\.{0,2}|.*[/\\\\\\x00].*";

    private static final long AT_ONCE_NANOS = 200_000_000;

    private final OpenImage image;
    private final Browser browser;
    private final AddAction adding;
    private final FileClipboard clipboard;
    private final Label hint = Controls.label("", "drag-hint");
    private @Nullable Node marked;

    /** Whether a drag is over the browser, and has neither left nor been dropped. */
    private boolean hovering;

    private Runnable dragEnded = () -> {};

    /** Is told whether the drag ended with the pointer over the window. */
    private Consumer<Boolean> afterDrag = overWindow -> {};

    DragAndDrop(OpenImage image, Browser browser, AddAction adding, FileClipboard clipboard) {
        this.image = image;
        this.browser = browser;
        this.adding = adding;
        this.clipboard = clipboard;
    }

    void install(TableView<FileRow> table) {
        table.setOnDragDetected(event -> {
            if (Tables.rowUnder(event.getPickResult()).isPresent() && event.getButton() == MouseButton.PRIMARY) {
                start(table, browser.table().selectedPaths());
            }
        });
        table.setOnDragDone(event -> {
            clipboard.setDragged(null);
            dragEnded.run();
            afterDrag.accept(isPointerOver(table.getScene()));
            afterDrag = overWindow -> {};
        });
    }

    /** Escape ends a drag with the same events as leaving the window does, and only the pointer's place tells them apart. */
    private static boolean isPointerOver(Scene scene) {
        Node root = scene.getRoot();
        return root.localToScreen(root.getLayoutBounds()).contains(new Robot().getMousePosition());
    }

    /** Takes drops anywhere on a node, and on the folders shown within it. */
    void acceptOn(Pane area) {
        hint.setManaged(false);
        hint.setMouseTransparent(true);
        area.setOnDragOver(event -> {
            hovering = true;
            EntryPath folder = folderUnder(event);
            Optional<FileClipboard.HeldEntries> entries = clipboard.dragged();
            boolean own =
                    entries.filter(dragged -> dragged.image().equals(image)).isPresent();
            boolean accepted = own
                    ? entries.get().paths().stream().noneMatch(folder::startsWith)
                    : entries.isPresent() || event.getDragboard().hasFiles();

            if (accepted) {
                // A drop from the desktop is never a move, which would delete files that Save has yet to read.
                event.acceptTransferModes(own && mayMove(event) ? TransferMode.MOVE : TransferMode.COPY);
            }
            String words = accepted ? wordsFor(event, folder, own && mayMove(event)) : "";
            // While GTK asks another program what is dragged, it delivers further events, and the drop may be one.
            if (hovering) {
                mark(accepted ? folderNodeUnder(event).orElse(browser.focusTarget()) : null);
                showHint(area, words);
            }
            event.consume();
        });
        area.setOnDragExited(event -> endHover(area));
        // The pointer's own events come only when no drag is going on.
        area.addEventFilter(MouseEvent.MOUSE_MOVED, event -> endHover(area));
        area.setOnDragDropped(event -> {
            EntryPath folder = folderUnder(event);
            endHover(area);
            afterDrag = overWindow -> {};
            clipboard
                    .dragged()
                    .ifPresentOrElse(
                            entries -> entries.deliver(adding, folder, mayMove(event)),
                            () -> adding.fromDesktop(DroppedFiles.of(event.getDragboard()), folder));
            image.navigator().showPage(Command.SHOW_FILES);
            area.getScene().getWindow().requestFocus();
            event.setDropCompleted(true);
            event.consume();
        });
    }

    private void endHover(Pane area) {
        hovering = false;
        mark(null);
        showHint(area, "");
    }

    /** Says what a drop would do, in large letters near the area's lower edge. Empty text ends that. */
    private void showHint(Pane area, String words) {
        if (words.equals(hint.getText())) {
            return;
        }
        hint.setText(words);
        area.getChildren().remove(hint);
        if (!words.isEmpty()) {
            area.getChildren().add(hint);
            hint.applyCss();
            hint.setMaxWidth(area.getWidth());
            hint.autosize();
            hint.relocate(
                    Math.floor((area.getWidth() - hint.getWidth()) / 2),
                    area.getHeight() - hint.getHeight() - 3 * Controls.ROW);
        }
    }

    /** Some desktops do not tell what is dragged until it is dropped. */
    private String wordsFor(DragEvent event, EntryPath folder, boolean moves) {
        String place = printable(folder.toString());
        if (!image.editable().get()) {
            return text("drag.read-only");
        }
        Optional<FileClipboard.HeldEntries> entries = clipboard.dragged();
        int count = entries.map(held -> held.paths().size())
                .orElseGet(() -> Objects.requireNonNullElse(event.getDragboard().getFiles(), List.of())
                        .size());
        return text(moves ? "drag.move" : "drag.add", count, place);
    }

    /** Goes by the modes that the drag allows, since on Linux the proposed mode is always a copy. */
    private static boolean mayMove(DragEvent event) {
        return event.getDragboard().getTransferModes().contains(TransferMode.MOVE);
    }

    private void start(Node source, List<EntryPath> paths) {
        if (paths.isEmpty()) {
            return;
        }
        FileClipboard.HeldEntries entries = new FileClipboard.HeldEntries(image, paths);
        clipboard.setDragged(entries);
        Path staging = clipboard.stagingFolder(entries);
        ClipboardContent content = new ClipboardContent();
        content.put(FileClipboard.TOKEN, entries.token());
        List<String> names = paths.stream().map(EntryPath::name).toList();
        boolean offered = names.size() <= MOST_EXPORTED
                && browser.selectedBytes() <= MOST_EXPORTED_BYTES
                && names.stream().noneMatch(name -> name.matches(NO_FILE_NAME));
        if (offered) {
            content.putFiles(
                    names.stream().map(name -> new File(staging.toFile(), name)).toList());
        }
        extractOnLeaving(source.getScene(), paths, offered ? Optional.of(staging) : Optional.empty());
        source.startDragAndDrop(TransferMode.COPY_OR_MOVE).setContent(content);
    }

    /**
     * The desktop takes only files that exist, so the entries are extracted, but only once the drag leaves the window.
     */
    private void extractOnLeaving(Scene scene, List<EntryPath> paths, Optional<Path> staging) {
        EventHandler<DragEvent> leaving = event -> {
            if (scene.equals(event.getTarget())
                    && !event.isDropCompleted()
                    && clipboard.dragged().isPresent()) {
                dragEnded.run();
                AtomicBoolean ended = new AtomicBoolean();
                ExtractAction extraction = new ExtractAction(image);
                staging.ifPresent(folder -> extraction.stage(paths, clipboard, folder, ended));
                long left = System.nanoTime();
                afterDrag = overWindow -> {
                    // After a longer time, the pointer may be on another program's window that covers this one.
                    boolean givenUp = overWindow && System.nanoTime() - left < AT_ONCE_NANOS;
                    if (!ended.getAndSet(true) && !givenUp) {
                        image.prompts()
                                .ask(
                                        text("drag.too-large", AddAction.itemsText(paths)),
                                        text("drag.too-large-why"),
                                        new Prompts.Answer(Command.EXTRACT.title(), () -> extraction.ask(paths)));
                    }
                };
            }
        };
        scene.addEventFilter(DragEvent.DRAG_EXITED, leaving);
        EventHandler<DragEvent> landing = event -> dragEnded.run();
        scene.addEventFilter(DragEvent.DRAG_DROPPED, landing);
        dragEnded = () -> {
            scene.removeEventFilter(DragEvent.DRAG_EXITED, leaving);
            scene.removeEventFilter(DragEvent.DRAG_DROPPED, landing);
        };
    }

    private EntryPath folderUnder(DragEvent event) {
        return folderNodeUnder(event).flatMap(DragAndDrop::folderOf).orElse(browser.folder());
    }

    /** The row or the breadcrumb's button under the pointer, if it stands for a folder. */
    private static Optional<Node> folderNodeUnder(DragEvent event) {
        return Stream.iterate(event.getPickResult().getIntersectedNode(), Objects::nonNull, Node::getParent)
                .filter(node -> !(node instanceof TableCell) && folderOf(node).isPresent())
                .findFirst();
    }

    private static Optional<EntryPath> folderOf(Node node) {
        Object value = node instanceof Cell<?> cell ? cell.getItem() : node.getUserData();
        if (value instanceof FileRow row && row.entry().isFolder()) {
            return Optional.of(row.path());
        }
        return value instanceof EntryPath path ? Optional.of(path) : Optional.empty();
    }

    private void mark(@Nullable Node target) {
        if (marked != null) {
            marked.pseudoClassStateChanged(TARGET, false);
        }
        marked = target;
        if (target != null) {
            target.pseudoClassStateChanged(TARGET, true);
        }
    }
}
