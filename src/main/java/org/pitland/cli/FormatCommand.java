package org.pitland.cli;

import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.pitland.ops.create.Filling;
import org.pitland.ops.create.Formatting;
import org.pitland.text.OptionException;
import org.pitland.udf.format.FormatOptions;
import org.pitland.volume.format.Medium;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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

    @Mixin
    final CommodoreOptions commodore = new CommodoreOptions();

    @Override
    int run(Terminal terminal) throws IOException {
        OptionException.check(blocks == null || size == null, "--size", "cannot go with BLOCKS");
        if (commodore.areMeant(this)) {
            return commodore.make(this, blocks, Filling.NOTHING, terminal);
        }
        Instant now = clock(terminal).instant();
        FormatOptions options = options(Medium.HD, now);
        options.blocks = blocks;
        Formatting formatting = new Formatting(image, options, now);
        if (!dryRun) {
            confirmOverwriting(options, terminal);
            formatting.write(terminal.progress());
        }
        InfoCommand.print(formatting.report(), image, json, identifiers.encoding, terminal);
        return Cli.OK;
    }
}
