package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.animation.PauseTransition;
import javafx.beans.binding.Bindings;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import javafx.util.Duration;
import org.pitland.host.FileStamp;
import org.pitland.host.HostFile;
import org.pitland.host.HostNames;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.ops.edit.Edits;
import org.pitland.ops.transfer.HostWriter;
import org.pitland.ui.kit.Banner;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** Opens a file of the image in the system's program, from a temporary copy, and offers to put the copy back if it changes. */
final class OpenFileAction {
    /** What became of a request to open a file. */
    private record Outcome(EntryPath path, boolean isProgram, boolean isText, Optional<Copy> copy) {}

    private record Copy(EntryPath path, Path file, FileStamp stamp) {}

    private static final Duration WATCH_INTERVAL = Duration.seconds(1);

    private final OpenImage image;
    private final FileClipboard clipboard;
    private final Map<Path, Copy> watched = new HashMap<>();
    private final ObservableList<Copy> changed = FXCollections.observableArrayList();
    private final PauseTransition pause = new PauseTransition(WATCH_INTERVAL);

    OpenFileAction(OpenImage image, FileClipboard clipboard, Pane banners) {
        this.image = image;
        this.clipboard = clipboard;
        // The worker of a closed image answers no more, which ends the watch.
        pause.setOnFinished(event -> look());
        Label words = Controls.paragraph("");
        words.setId("copy-changed");
        changed.subscribe(() -> words.setText(
                changed.isEmpty()
                        ? ""
                        : text("copy.changed", printable(changed.get(0).path.name()))));
        Hyperlink putBack = Controls.link(text("copy.put-back"), this::putBack);
        putBack.disableProperty().bind(image.editable().not());
        Banner.add(
                banners,
                Bindings.isNotEmpty(changed),
                Command.EDIT_TEXT.icon(),
                "accent",
                words,
                putBack,
                Controls.link(text("copy.ignore"), () -> changed.remove(0)));
    }

    void open(EntryPath path) {
        image.perform(
                text("work.opening", printable(path.name())),
                (snapshot, progress) -> open(snapshot, path, progress),
                outcome -> {
                    String name = printable(outcome.path.name());
                    if (outcome.copy.isPresent()) {
                        watched.put(outcome.copy.get().file, outcome.copy.get());
                        pause.playFromStart();
                        image.tell(text("copy.opened", name));
                    } else if (outcome.isText) {
                        TextEditor.show(image, outcome.path);
                    } else {
                        String why = outcome.isProgram ? "copy.program" : "copy.no-program";
                        image.prompts()
                                .ask(
                                        text(why, name),
                                        text(why + "-why"),
                                        new Prompts.Answer(
                                                Command.EXTRACT.title(),
                                                () -> new ExtractAction(image).ask(List.of(outcome.path))));
                    }
                });
    }

    private Outcome open(DocumentSnapshot snapshot, EntryPath path, Progress progress) throws IOException {
        Entry entry = Lookup.target(snapshot.volume(), path);
        Content content = snapshot.volume().content(entry);
        String name = new HostNames(Path.of(System.getProperty("java.io.tmpdir"))).map(entry.name());
        boolean isProgram = Programs.isProgram(name, content);
        Optional<Copy> copy = Optional.empty();
        if (!isProgram) {
            // The copy gets none of the file's own permissions, so it is never executable.
            Path file = clipboard.newCopyFolder().resolve(name);
            new HostWriter(file).writeFile(file, content, progress);
            Copy made = new Copy(entry.path(), file, FileStamp.of(file));
            if (image.app().opener().open(file)) {
                copy = Optional.of(made);
            } else {
                Files.delete(file);
            }
        }
        return new Outcome(
                entry.path(),
                isProgram,
                copy.isEmpty() && TextEditor.textOf(content).isPresent(),
                copy);
    }

    private void look() {
        List<Copy> copies = List.copyOf(watched.values());
        image.read(
                snapshot -> {
                    List<Copy> saved = new ArrayList<>();
                    for (Copy copy : copies) {
                        if (Files.exists(copy.file) && !copy.stamp.matches(copy.file)) {
                            saved.add(new Copy(copy.path, copy.file, FileStamp.of(copy.file)));
                        }
                    }
                    return saved;
                },
                saved -> {
                    for (Copy copy : saved) {
                        watched.put(copy.file, copy);
                        changed.removeIf(earlier -> earlier.file.equals(copy.file));
                        changed.add(copy);
                    }
                    pause.playFromStart();
                },
                beingReplaced -> pause.playFromStart());
    }

    /** The other program may save again before the image is saved, so the edit refers to a copy of the copy. */
    private void putBack() {
        Copy copy = changed.get(0);
        image.change(
                text("work.replacing"),
                (document, progress) -> {
                    Path kept = Files.copy(copy.file, clipboard.newCopyFolder().resolve("content"));
                    Edits.replaceContent(document, copy.path, HostFile.of(kept));
                },
                () -> {
                    changed.remove(copy);
                    image.tellOfEdit(text("done.edited", printable(copy.path.name())));
                });
    }
}
