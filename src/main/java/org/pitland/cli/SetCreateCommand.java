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

@Command(description = "Spread a folder over the images of a new volume set, in the folder IMAGE.")
final class SetCreateCommand extends NewVolumeCommand {
    @Parameters(index = "1", paramLabel = "FOLDER", description = "Its content becomes the root.")
    Path folder = Path.of("");

    @Option(names = "--standalone", order = 0, description = "Make each member an ordinary volume, and split no file.")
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
