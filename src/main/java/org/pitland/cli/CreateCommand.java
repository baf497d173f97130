package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.pitland.ops.create.NewImage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Make an image from a folder, just large enough unless sized.")
final class CreateCommand extends NewVolumeCommand {
    @Parameters(
            index = "1",
            paramLabel = "FOLDER",
            description = "Its content becomes the root. One with BDMV or VIDEO_TS sets the medium.")
    Path folder = Path.of("");

    @Mixin
    final ExcludeOption exclude = new ExcludeOption();

    @Override
    int run(Terminal terminal) throws IOException {
        NewImage planned = NewImage.ofFolder(
                folder,
                exclude.parsed(),
                settingsFor(image),
                target(image, terminal),
                clock(terminal),
                terminal.progress());
        return make(planned, image, false, terminal);
    }
}
