package org.pitland.cli;

import java.io.IOException;
import org.pitland.document.Document;
import org.pitland.ops.edit.Edits;
import picocli.CommandLine.Command;

@Command(description = "Close a write-once disc, which ends appending. One with a VAT is padded to its size.")
final class CloseCommand extends EditCommand {
    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        Edits.closeDisc(document);
    }
}
