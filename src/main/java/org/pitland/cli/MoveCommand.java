package org.pitland.cli;

import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import org.pitland.document.Document;
import org.pitland.host.HostSystem;
import org.pitland.ops.edit.Edits;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Rename or move a file or folder.",
        footer = {
            "  pitland mv stick.img photos/beach.jpg photos/coast.jpg  # rename",
            "  pitland mv stick.img photos/forest.jpg /                # move to the top folder"
        })
final class MoveCommand extends EditCommand {
    @Parameters(index = "1", paramLabel = "FROM", description = "The file or folder to move.")
    String from = "";

    @Parameters(
            index = "2",
            paramLabel = "TO",
            description = "The new path, or a folder to move it into. A file that already has that path is replaced.")
    String to = "";

    @Option(
            names = {"-n", "--no-clobber"},
            description = "Fail instead of replacing a file.")
    boolean keep;

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        Entry source = Lookup.entry(document.volume(), pathInImage(from));
        if (HostSystem.CURRENT.withSlashes(to).endsWith("/") && !source.isFolder()) {
            Lookup.folder(document.volume(), pathInImage(to));
        }
        EntryPath target = Destination.of(document.volume(), to, source.name());
        Entry existing = document.volume().find(target).orElse(null);
        boolean replaces = existing != null
                && !keep
                && !existing.path().equals(source.path())
                && existing.isFolder() == source.isFolder();
        if (existing != null
                && replaces
                && existing.isFolder()
                && !document.volume().list(existing).isEmpty()) {
            throw new DirectoryNotEmptyException(target.toString());
        }
        if (replaces) {
            // One edit, so that a boot entry passes from the old file to the new.
            document.edit("Replace " + target.name(), editor -> {
                editor.delete(target);
                editor.move(source.path(), target);
            });
        } else {
            Edits.move(document, source.path(), target);
        }
    }
}
