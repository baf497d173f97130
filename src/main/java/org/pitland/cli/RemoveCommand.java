package org.pitland.cli;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.ops.edit.Edits;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Delete files and folders.",
        footer = {"  pitland rm stick.img photos/beach.jpg", "  pitland rm -r stick.img photos"})
final class RemoveCommand extends EditCommand {
    @Parameters(index = "1..*", arity = "1..*", paramLabel = "PATH", description = "The files and folders to delete.")
    List<String> paths = new ArrayList<>();

    @Option(
            names = {"-r", "-R", "--recursive"},
            description = "Delete folders and everything in them.")
    boolean recursive;

    @Option(
            names = {"-f", "--force"},
            description = "Ignore paths that do not exist.")
    boolean force;

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        List<EntryPath> found = new ArrayList<>();
        for (String text : paths) {
            try {
                Entry entry = Lookup.entry(document.volume(), pathInImage(text));
                if (entry.isFolder() && !recursive) {
                    throw entry.path().refusal("this is a folder; use -r to delete it");
                }
                found.add(entry.path());
            } catch (NoSuchFileException e) {
                if (!force) {
                    throw e;
                }
            }
        }
        Edits.delete(document, found);
    }
}
