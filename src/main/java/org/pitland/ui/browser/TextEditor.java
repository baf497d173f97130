package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.Optional;
import javafx.scene.control.Label;
import javafx.scene.control.TextArea;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.VBox;
import org.pitland.io.Content;
import org.pitland.ops.edit.Edits;
import org.pitland.text.EditableText;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormDialog;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;

/** Edits a text file in a dialog. The result is an ordinary edit, in the file's own encoding and line ends. */
final class TextEditor {
    /** The toolkit's text area stalls on much more than this. */
    private static final int LARGEST = 512 << 10;

    private TextEditor() {}

    static Optional<EditableText> textOf(Content content) throws IOException {
        return content.size() > LARGEST ? Optional.empty() : EditableText.of(content.read(0, (int) content.size()));
    }

    static void show(OpenImage image, EntryPath path) {
        String name = printable(path.name());
        image.perform(
                text("work.opening", name),
                (snapshot, progress) -> textOf(snapshot.volume().content(Lookup.target(snapshot.volume(), path))),
                found -> found.ifPresentOrElse(
                        file -> edit(image, path, file),
                        () -> image.prompts()
                                .tell(
                                        text("editor.no-text", name),
                                        text("editor.no-text-why", Sizes.rounded(LARGEST)))));
    }

    private static void edit(OpenImage image, EntryPath path, EditableText file) {
        String name = printable(path.name());
        String before = file.shown();
        TextArea area = Controls.named(Controls.styled(new TextArea(before), "code"), "text-editor", name);
        area.setPrefSize(760, 400);
        area.setEditable(image.editable().get());
        Label encoding = Controls.label(file.describe(), "muted");
        String title = text("editor.title", name);
        FormDialog dialog =
                image.prompts().form(title, new VBox(6, Controls.growing(area), encoding), text("dialog.apply"));
        dialog.blocked().set(!area.isEditable());
        image.state().readOnlyReason().ifPresent(reason -> dialog.showProblem(text("image.read-only", reason)));
        area.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (event.isShortcutDown() && event.getCode() == KeyCode.S) {
                dialog.submit();
            }
        });
        dialog.guard(
                () -> !area.getText().equals(before),
                () -> image.prompts()
                        .askToDiscard(
                                text("editor.discard", name),
                                "",
                                new Prompts.Answer(text("close.discard"), dialog::close)));
        dialog.show(open -> {
            if (area.getText().equals(before)) {
                open.close();
                return;
            }
            Content edited = Content.of(file.bytesOf(area.getText()));
            image.change(
                    title,
                    (document, progress) -> Edits.replaceContent(document, path, edited),
                    () -> {
                        open.close();
                        image.tellOfEdit(text("done.edited", name));
                    },
                    open::refuse);
        });
    }
}
