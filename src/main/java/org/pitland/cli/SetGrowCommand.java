package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.ops.sets.SetGrowth;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import org.pitland.volume.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Label a new member of the volume set in the folder IMAGE, and make it the root.")
final class SetGrowCommand extends Subcommand {
    @Option(names = "--size", paramLabel = "SIZE", description = "The new member's size. Default: the old root's.")
    @Nullable
    String size;

    @Option(names = "--dry-run", description = "Name the new member, and write nothing.")
    boolean dryRun;

    @Option(names = "--verify", description = "Read back what is written.")
    boolean verify;

    @Mixin
    final Json json = new Json();

    @Override
    int run(Terminal terminal) throws IOException {
        OptionalLong bytes = size == null
                ? OptionalLong.empty()
                : OptionalLong.of(OptionException.parse("--size", size, Sizes::parse));
        Path member = SetGrowth.grow(image, bytes, dryRun, verify, clock(terminal), terminal.progress());
        json.printFacts(terminal, List.of(new Report.Fact("file", member.toString())));
        return Cli.OK;
    }
}
