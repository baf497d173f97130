package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.ops.transfer.Extractor;
import org.pitland.ops.transfer.OnClash;
import org.pitland.volume.entry.EntryPath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {"Copy files out of an image.", "Links, times and permissions are kept."},
        footer = {
            "  pitland extract disc.iso out             # everything",
            "  pitland extract linux.iso out boot/grub  # makes out/boot/grub"
        })
final class ExtractCommand extends ImageCommand {
    @Parameters(
            index = "1",
            paramLabel = "DIR",
            description = "The folder to write into. It is made if it does not exist.")
    Path folder = Path.of("");

    @Parameters(
            index = "2..*",
            paramLabel = "PATH",
            description = "The files and folders to extract. Each keeps its full path below DIR. Default: everything.")
    List<String> paths = new ArrayList<>();

    @Option(
            names = {"--replace", "-f", "--force"},
            description = "Replace files in DIR that have the same name and different content.")
    boolean replace;

    @Override
    int run(Document document, Terminal terminal) throws IOException {
        List<EntryPath> chosen = paths.isEmpty()
                ? List.of(EntryPath.ROOT)
                : paths.stream().map(Subcommand::pathInImage).toList();
        Extractor extractor =
                Extractor.plan(document, chosen, folder, Extractor.Placement.FULL_PATH, terminal.progress());
        return report(extractor.run(replace ? OnClash.REPLACE : OnClash.REFUSE, terminal.progress()), terminal);
    }
}
