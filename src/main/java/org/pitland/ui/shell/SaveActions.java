package org.pitland.ui.shell;

import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import org.pitland.document.ChangedSources;
import org.pitland.document.Document;
import org.pitland.host.HostException;
import org.pitland.text.Text;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.view.TargetChooser;
import org.pitland.volume.entry.EntryPath;

/** Saves an image, and asks about its unsaved edits before it closes. */
final class SaveActions {
    private static final int MOST_NAMED = 8;

    private final OpenImage image;
    private final BooleanProperty renewing = new SimpleBooleanProperty(true);

    SaveActions(OpenImage image) {
        this.image = image;
    }

    /** Whether a save renews the image's own checksums. */
    BooleanProperty renewing() {
        return renewing;
    }

    void save(Runnable then) {
        if (image.state().file().isEmpty()) {
            saveAs(then);
        } else {
            write(Document::save, then);
        }
    }

    void saveAs(Runnable then) {
        ImageState state = image.state();
        String suggestion = state.file().isPresent()
                ? state.name()
                : text("save.suggestion", state.name().replaceAll("[/\\\\:]", "-"), state.extension());
        TargetChooser.choose(
                image,
                text("choose.save"),
                suggestion,
                (target, own) -> write((document, progress) -> document.saveAs(target, progress), then));
    }

    private void write(OpenImage.ChangeJob save, Runnable then) {
        boolean verify = image.app().verifying().get();
        boolean renew = renewing.get();
        OpenImage.ChangeJob job = (document, progress) -> {
            document.saver().renewChecksums(renew);
            document.saver().verifyWrites(verify);
            save.apply(document, progress);
        };
        image.change(
                text("work.saving"),
                job,
                () -> {
                    image.tell(text(
                            verify ? "save.verified" : "save.done",
                            image.state().name()));
                    then.run();
                },
                cause -> {
                    if (cause instanceof HostException) {
                        offerToResolve(cause);
                    } else {
                        image.failureOf(text("work.saving")).accept(cause);
                    }
                });
    }

    /** Finds all the sources that have changed, and not only the first that the save met. */
    private void offerToResolve(Throwable failure) {
        String title = text("work.saving");
        image.perform(title, (snapshot, progress) -> ChangedSources.in(snapshot.document()), changed -> {
            if (changed.isEmpty()) {
                image.failureOf(title).accept(failure);
                return;
            }
            image.tell(text("sources.unsaved"));
            image.changedSources().addAll(changed.keySet());
            String names = changed.values().stream()
                    .limit(MOST_NAMED)
                    .map(source -> Text.printable(source.toString()))
                    .collect(Collectors.joining("\n"));
            image.prompts()
                    .ask(
                            text("sources.question", changed.size()),
                            (changed.size() > MOST_NAMED
                                            ? names + "\n" + text("list.more", changed.size() - MOST_NAMED)
                                            : names)
                                    + "\n\n" + text("sources.explanation"),
                            new Prompts.Answer(text("sources.again"), () -> resolve(changed, true)),
                            new Prompts.Answer(text("sources.leave-out"), () -> resolve(changed, false)));
        });
    }

    private void resolve(Map<EntryPath, Path> changed, boolean again) {
        image.change(
                text("work.adding"), (document, progress) -> ChangedSources.resolve(document, changed, again), () -> {
                    image.changedSources().clear();
                    image.tellOfEdit(text(again ? "sources.added" : "sources.left-out", changed.size()));
                });
    }

    /** Runs an action once the user has saved or discarded the edits, and never if the user cancels. */
    void confirmClose(Runnable then) {
        if (image.hasUnsavedWork()) {
            image.prompts()
                    .ask(
                            text("close.question", image.state().name()),
                            text("close.explanation"),
                            new Prompts.Answer(Command.SAVE.title(), () -> save(then)),
                            new Prompts.Answer(text("close.discard"), then));
        } else {
            then.run();
        }
    }
}
