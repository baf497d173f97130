package org.pitland.cli;

import java.io.IOException;
import org.pitland.document.Document;
import org.pitland.ops.edit.Edits;
import org.pitland.volume.entry.EntryPath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Make a hard or symbolic link.")
final class LinkCommand extends EditCommand {
    @Parameters(index = "1", paramLabel = "TARGET", description = "A file in the image, or with -s any text.")
    String target = "";

    @Parameters(index = "2", paramLabel = "PATH", description = "The new link, or a folder to make it in.")
    String path = "";

    @Option(
            names = {"-s", "--symbolic"},
            description = "Make a symbolic link.")
    boolean symbolic;

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        EntryPath link =
                Destination.of(document.volume(), path, pathInImage(target).name());
        if (symbolic) {
            Edits.symbolicLink(document, link, target);
        } else {
            Edits.hardLink(document, link, pathInImage(target));
        }
    }
}
