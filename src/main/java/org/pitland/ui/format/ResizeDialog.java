package org.pitland.ui.format;

import static org.pitland.ui.kit.Messages.text;

import javafx.scene.control.TextField;
import org.pitland.ops.maintain.Resize;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.model.OpenImage;

/** Asks for an image's new size. */
public final class ResizeDialog {
    private ResizeDialog() {}

    public static void show(OpenImage image) {
        String title = text("resize.title");
        image.perform(title, (snapshot, progress) -> Resize.smallestSize(snapshot.document()), smallest -> {
            FormGrid form = new FormGrid();
            form.fact(text("resize.now"), Sizes.exact(image.state().size()));
            TextField size = form.field("new-size", text("resize.new"), "");
            size.setPromptText(text("resize.prompt"));
            form.line(
                            text("resize.smallest"),
                            Controls.link(Sizes.exact(smallest), () -> size.setText(smallest.toString())))
                    .setId("smallest-size");
            image.prompts().form(title, form, title).show(dialog -> {
                long bytes = Sizes.parse(size.getText());
                if (bytes < smallest) {
                    throw new IllegalArgumentException(text("resize.too-small", Sizes.exact(smallest)));
                }
                dialog.close();
                image.change(title, (document, progress) -> Resize.to(document, bytes, progress));
            });
        });
    }
}
