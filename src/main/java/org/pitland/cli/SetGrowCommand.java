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

@Command(
        description = {"Add an empty member to a volume set.", "IMAGE is the folder of the set."},
        footer = {"  pitland set grow archive"})
final class SetGrowCommand extends Subcommand {
    @Option(
            names = "--size",
            paramLabel = "SIZE",
            description = "The size of the new member. Default: the size of the last member.")
    @Nullable
    String size;

    @Option(names = "--dry-run", description = "Print the new member's file name, and write nothing.")
    boolean dryRun;

    @Option(names = "--verify", description = "Read back what was written, and compare it.")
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
