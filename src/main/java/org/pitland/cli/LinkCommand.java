package org.pitland.cli;

import java.io.IOException;
import org.pitland.document.Document;
import org.pitland.ops.edit.Edits;
import org.pitland.volume.entry.EntryPath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Make a hard or symbolic link.",
        footer = {
            "  pitland ln stick.img photos/beach.jpg cover.jpg  # a second name for the file",
            "  pitland ln -s stick.img photos latest            # a symbolic link"
        })
final class LinkCommand extends EditCommand {
    @Parameters(
            index = "1",
            paramLabel = "TARGET",
            description = "The file to link to. With -s it does not have to exist.")
    String target = "";

    @Parameters(index = "2", paramLabel = "PATH", description = "The path of the new link, or a folder to make it in.")
    String path = "";

    @Option(
            names = {"-s", "--symbolic"},
            description = "Make a symbolic link instead of a hard link.")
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
