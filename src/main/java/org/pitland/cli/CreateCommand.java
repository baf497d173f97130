package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;
import org.pitland.ops.create.Creation;
import org.pitland.ops.create.Filling;
import org.pitland.udf.format.FormatOptions;
import org.pitland.volume.format.Medium;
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
    final CommodoreOptions commodore = new CommodoreOptions();

    @Override
    int run(Terminal terminal) throws IOException {
        Clock clock = clock(terminal);
        if (commodore.areMeant(this)) {
            return commodore.make(
                    this, null, Filling.ofFolder(folder, Optional.of(image), clock, terminal.progress()), terminal);
        }
        Medium evident = Creation.mediumFor(folder);
        FormatOptions options =
                options(Boolean.TRUE.equals(bridge) && evident == Medium.HD ? Medium.DVD : evident, clock.instant());
        return make(new Creation(folder, Optional.of(image), options, clock, terminal.progress()), options, terminal);
    }
}
