package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.ops.create.Formatters;
import org.pitland.ops.sets.SetCreation;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Spread a folder over several images, which form a volume set.",
            "IMAGE is the folder that will hold the images, and --size is the size of each one. Other commands accept"
                    + " that folder in place of an image."
        },
        footer = {
            "  pitland set create --standalone -m dvd --size dvd --dry-run discs photos  # count the discs",
            "  pitland set create --size 8M discs photos"
        })
final class SetCreateCommand extends NewVolumeCommand {
    @Parameters(index = "1", paramLabel = "FOLDER", description = "The folder whose content goes into the set.")
    Path folder = Path.of("");

    @Option(
            names = "--standalone",
            order = 0,
            description = "Make each image an ordinary volume that can be read alone. No file is split.")
    boolean standalone;

    @Override
    List<FormatOption<?>> table() {
        return Formatters.UDF_OPTIONS;
    }

    @Override
    int run(Terminal terminal) throws IOException {
        target(image, terminal).checkNew();
        SetCreation creation =
                new SetCreation(image, folder, settings(), standalone, clock(terminal), terminal.progress());
        try (Document built = creation.build(terminal.progress())) {
            if (!dryRun) {
                creation.write(built, verify, terminal.progress());
            }
            json.printFacts(terminal, List.of(new Report.Fact("members", (long)
                    SetCreation.membersOf(built).size())));
        }
        return report(creation.notices(), terminal);
    }
}
