package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.pitland.document.Document;
import org.pitland.ops.create.NewImage;
import org.pitland.volume.check.Finding;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        description = {
            "Copy an image's files into a new, compact image.",
            "The new image can have another format, medium, UDF revision or block size."
        },
        footer = {
            "  pitland convert stick.img new.iso               # a disc with the same files",
            "  pitland convert --udfrev 1.02 disc.iso new.iso  # for older systems"
        })
final class ConvertCommand extends NewVolumeCommand {
    @Parameters(
            index = "1",
            paramLabel = "TARGET",
            description =
                    "The new image. It keeps the settings of IMAGE, except those that options change. Plain ISO 9660"
                            + " gets UDF too, unless you give --iso9660.")
    Path target = Path.of("");

    private final VolumeChoiceOptions choice = new VolumeChoiceOptions();

    @Spec
    void declareChoice(CommandSpec command) {
        choice.declareAs(
                "--source-",
                "IMAGE",
                command,
                name -> table().stream().noneMatch(option -> option.name().equals(name)));
    }

    @Override
    int run(Terminal terminal) throws IOException {
        try (Document source = Document.open(image, choice.toOpen(true, terminal), clock(terminal))) {
            NewImage planned =
                    NewImage.ofImage(source, settingsFor(target), target(target, terminal), terminal.progress());
            int status = make(planned, target, false, terminal);
            source.findings().stream().filter(Finding::isError).forEach(finding -> terminal.warn(finding.message()));
            return status;
        }
    }
}
