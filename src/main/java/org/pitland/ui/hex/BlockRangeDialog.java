package org.pitland.ui.hex;

import static org.pitland.ui.kit.Messages.text;

import java.util.List;
import java.util.function.Consumer;
import javafx.scene.control.TextField;
import org.pitland.io.ByteRange;
import org.pitland.ops.transfer.BlockExport;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.OpenImage;

/** Asks for a range of blocks, and saves it as a file. */
final class BlockRangeDialog {
    private BlockRangeDialog() {}

    /** The range starts as the blocks of the first selected bytes. */
    static void show(OpenImage image, List<ByteRange> selected) {
        int blockSize = image.state().blockSize();
        long size = image.state().size();
        ByteRange start = selected.isEmpty() ? new ByteRange(0, 1) : selected.get(0);
        FormGrid form = new FormGrid();
        TextField first = form.field("first-block", text("blocks.first"), Long.toString(start.start() / blockSize));
        TextField last = form.field(
                "last-block", text("blocks.last"), Long.toString(Math.max(start.start(), start.end() - 1) / blockSize));
        Consumer<String> inImage = typed -> {
            if (Addresses.parse(typed) > (size - 1) / blockSize) {
                throw new IllegalArgumentException(text("blocks.outside", (size - 1) / blockSize));
            }
        };
        String title = text("blocks.title");
        image.prompts()
                .form(title, form, text("blocks.verb"))
                .validate(first, inImage)
                .validate(last, inImage)
                .show(dialog -> {
                    long from = Addresses.parse(first.getText());
                    long to = Addresses.parse(last.getText());
                    if (to < from) {
                        throw new IllegalArgumentException(text("blocks.backwards"));
                    }
                    ByteRange range = ByteRange.between(from * blockSize, Math.min(size, (to + 1) * blockSize));
                    dialog.close();
                    image.choosers()
                            .target(title, text("blocks.suggestion", from, to))
                            .ifPresent(target -> image.perform(
                                    title,
                                    (snapshot, progress) -> {
                                        BlockExport.write(snapshot.document(), range, target, progress);
                                        return target;
                                    },
                                    written -> image.tell(text(
                                            "blocks.done", Sizes.rounded(range.length()), Messages.nameOf(written)))));
                });
    }
}
