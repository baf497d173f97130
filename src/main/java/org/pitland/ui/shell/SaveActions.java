package org.pitland.ui.shell;

import static org.pitland.ui.kit.Messages.text;

import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import org.pitland.document.Document;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.view.TargetChooser;

/** Saves an image, and asks about its unsaved edits before it closes. */
final class SaveActions {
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
                : text(
                        "save.suggestion",
                        state.name().replaceAll("[/\\\\:]", "-"),
                        state.summary().extension());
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
            document.renewChecksums(renew);
            document.verifyWrites(verify);
            save.apply(document, progress);
        };
        image.change(text("work.saving"), job, () -> {
            image.hint(
                    text(verify ? "save.verified" : "save.done", image.state().name()));
            then.run();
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
