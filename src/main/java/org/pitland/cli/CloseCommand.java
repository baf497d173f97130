package org.pitland.cli;

import java.io.IOException;
import org.pitland.document.Document;
import org.pitland.ops.edit.Edits;
import picocli.CommandLine.Command;

@Command(
        description = {
            "Close a write-once disc, so that nothing more can be added.",
            "An image with a virtual allocation table (VAT) is padded to the full size of its partition."
        },
        footer = {"  pitland close worm.img"})
final class CloseCommand extends EditCommand {
    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        Edits.closeDisc(document);
    }
}
