package org.pitland.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.pitland.ops.create.NewImage;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Make an empty volume in a file or on a device.",
            "The volume is UDF, unless the name ends like a Commodore disk's, as in .d64. A device must not be mounted."
        },
        footer = {
            "  pitland format --label Backup --size 64M new.img  # an image of a disk",
            "  pitland format -m dvdr new.img                    # a DVD-R that can be added to",
            "  pitland format --label GAMES games.d64            # a Commodore disk"
        })
final class FormatCommand extends NewVolumeCommand {
    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "BLOCKS",
            description = "The size in blocks. Default: the size that IMAGE has, or else that of the disc named by -m.")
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
