package org.pitland.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.ops.edit.Edits;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Make folders.",
        footer = {"  pitland mkdir -p stick.img backup/2026/may"})
final class MakeFolderCommand extends EditCommand {
    @Parameters(index = "1..*", arity = "1..*", paramLabel = "PATH", description = "The new folders.")
    List<String> paths = new ArrayList<>();

    @Option(
            names = {"-p", "--parents"},
            description = "Also make any missing folders above them, and do not fail if a folder exists.")
    boolean parents;

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        for (String text : paths) {
            EntryPath path = pathInImage(text);
            if (!parents) {
                Edits.newFolder(document, path);
                continue;
            }
            EntryPath at = EntryPath.ROOT;
            for (String name : path.names()) {
                at = at.child(name);
                if (document.volume().find(at).isEmpty()) {
                    Edits.newFolder(document, at);
                }
                at = Lookup.folder(document.volume(), at).path();
            }
        }
    }
}
