package org.pitland.cli;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.io.UnreadableException;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Write a file's content to standard output.",
        footer = {"  pitland cat linux.iso boot/grub/grub.cfg"})
final class CatCommand extends ImageCommand {
    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "PATH",
            description = "The files in the image. Symbolic links are followed.")
    List<String> paths = new ArrayList<>();

    @Option(
            names = "--stream",
            paramLabel = "NAME",
            description = "Write this named stream instead of the file's content.")
    @Nullable
    String stream;

    @Override
    int run(Document document, Terminal terminal) throws IOException {
        Volume volume = document.volume();
        for (String text : paths) {
            EntryPath path = pathInImage(text);
            try {
                volume.content(source(volume, Lookup.target(volume, path))).writeTo(terminal.out());
            } catch (UnreadableException e) {
                throw e.about(path);
            }
        }
        return Cli.OK;
    }

    private Entry source(Volume volume, Entry entry) throws IOException {
        if (stream != null) {
            return volume.streams(entry).stream()
                    .filter(candidate -> candidate.name().equals(stream))
                    .findFirst()
                    .orElseThrow(() -> new NoSuchFileException(
                            entry.path().toString(), null, "it has no stream '" + stream + "'"));
        }
        if (entry.isFolder()) {
            throw entry.path().refusal("this is a folder; use ls or extract");
        }
        return entry;
    }
}
