package org.pitland.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.pitland.ops.create.NewImage;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Make an empty volume, as mkudffs does; an extension such as .d64 makes a Commodore disk.")
final class FormatCommand extends NewVolumeCommand {
    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "BLOCKS",
            description = "The size in blocks; by default that of IMAGE, or of the disc.")
    @Nullable
    Long blocks;

    @Override
    int run(Terminal terminal) throws IOException {
        FormatSettings settings = settingsFor(image);
        if (blocks != null) {
            CommonOptions.SIZE.check(!settings.has(CommonOptions.SIZE), "cannot go with BLOCKS");
            settings = settings.with(CommonOptions.BLOCKS, blocks);
        }
        return make(NewImage.empty(settings, target(image, terminal), clock(terminal)), image, true, terminal);
    }
}
