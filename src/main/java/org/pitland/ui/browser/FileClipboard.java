package org.pitland.ui.browser;

import static org.pitland.ui.kit.Messages.text;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import org.jspecify.annotations.Nullable;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.entry.EntryPath;

/**
 * Holds the entries that are cut, copied or dragged within the window. The system's clipboard carries only a token that
 * identifies them.
 */
public final class FileClipboard {
    /** Entries of an image that are cut, copied or dragged. */
    record HeldEntries(OpenImage image, List<EntryPath> paths, String token) {
        HeldEntries(OpenImage image, List<EntryPath> paths) {
            this(image, paths, UUID.randomUUID().toString());
        }

        boolean isOn(Clipboard board) {
            return token.equals(board.getContent(TOKEN));
        }

        /**
         * Moves or copies the entries. Between images they are always copied, so nothing is lost if only one is saved.
         */
        void deliver(AddAction adding, EntryPath folder, boolean move) {
            if (move && image.equals(adding.image())) {
                adding.move(paths, folder);
            } else {
                adding.copy(image, paths, folder);
            }
        }
    }

    static final DataFormat TOKEN = new DataFormat("application/x-pitland-entries");

    private static final int MOST_AS_TEXT = 5000;

    private final Path stagingRoot = Path.of(System.getProperty("java.io.tmpdir"), "pitland-drag-" + UUID.randomUUID());
    private @Nullable HeldEntries held;
    private boolean cut;
    private @Nullable HeldEntries dragged;

    void put(OpenImage image, List<EntryPath> paths, boolean toMove) {
        held = new HeldEntries(image, paths);
        cut = toMove;
        List<EntryPath> listed = paths.size() > MOST_AS_TEXT ? List.of() : paths;
        String lines = listed.stream().map(EntryPath::toString).collect(Collectors.joining("\n"));
        Clipboard.getSystemClipboard().setContent(Map.of(TOKEN, held.token, DataFormat.PLAIN_TEXT, lines));
        image.tell(toMove ? text("clipboard.cut", paths.size()) : text("clipboard.copied", paths.size()));
    }

    void paste(AddAction adding, EntryPath folder) {
        Clipboard board = Clipboard.getSystemClipboard();
        if (held != null && held.isOn(board)) {
            held.deliver(adding, folder, cut);
            held = cut ? null : held;
        } else if (board.hasFiles()) {
            adding.fromDesktop(DroppedFiles.of(board), folder);
        } else {
            adding.image().tell(text("clipboard.empty"));
        }
    }

    /** What is being dragged from within the window. */
    Optional<HeldEntries> dragged() {
        return Optional.ofNullable(dragged);
    }

    public boolean isDragging() {
        return dragged != null;
    }

    void setDragged(@Nullable HeldEntries entries) {
        dragged = entries;
    }

    /** The folder that dragged entries are extracted to if the drag leaves the window. */
    Path stagingFolder(HeldEntries entries) {
        return stagingRoot.resolve(entries.token);
    }

    /** A new folder for the copy of a file that another program is to open. */
    Path newCopyFolder() throws IOException {
        prepareStaging();
        return Files.createTempDirectory(stagingRoot, "open");
    }

    /** Makes the parent of all staging folders, with access for the current user only. */
    synchronized void prepareStaging() throws IOException {
        if (!Files.isDirectory(stagingRoot)) {
            Files.move(Files.createTempDirectory("pitland-drag-"), stagingRoot);
        }
    }

    /** Drops the cut or copied entries of an image that is closing. */
    public void forget(OpenImage image) {
        held = held != null && held.image.equals(image) ? null : held;
    }

    /** Deletes what was extracted for drags and for other programs. */
    public void cleanUp() {
        delete(stagingRoot.toFile());
    }

    static void delete(File file) {
        if (Files.isDirectory(file.toPath(), LinkOption.NOFOLLOW_LINKS) && file.setWritable(true)) {
            Stream.ofNullable(file.listFiles()).flatMap(Arrays::stream).forEach(FileClipboard::delete);
        }
        file.delete();
    }
}
