package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import org.pitland.io.RefusedException;
import org.pitland.ops.create.Formatters;
import org.pitland.ops.create.NewImage;
import org.pitland.ops.create.TargetFile;
import org.pitland.ops.transfer.Notice;
import org.pitland.text.Sizes;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.report.Report;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that makes a volume, with the options of mkudffs(8). Their order does not matter. */
abstract class NewVolumeCommand extends Subcommand {
    @Option(names = "--new-file", order = 60, description = "Fail if the image to be made already exists.")
    boolean newFile;

    @Option(
            names = {"-y", "--yes", "--force"},
            order = 61,
            description = "Overwrite without asking, and keep no copy of what was there.")
    boolean yes;

    @Option(
            names = {"-n", "--no-write", "--dry-run"},
            order = 62,
            description = "Describe the image that would be made, and write nothing.")
    boolean dryRun;

    @Option(names = "--verify", order = 63, description = "Read back what was written, and compare it.")
    boolean verify;

    @Mixin
    final Encoding encoding = new Encoding();

    @Mixin
    final Json json = new Json();

    final FormatArguments arguments = new FormatArguments();

    List<FormatOption<?>> table() {
        return Formatters.OPTIONS;
    }

    @Spec
    void declareOptions(CommandSpec command) {
        arguments.declare(table(), 1, command);
    }

    final FormatSettings settings() throws IOException {
        return FormatSettings.parse(table(), arguments.typed(encoding, FormatOption::name));
    }

    final FormatSettings settingsFor(Path target) throws IOException {
        return Formatters.forFileName(settings(), target);
    }

    /** The target, with the question about it already answered. */
    final TargetFile target(Path path, Terminal terminal) throws IOException {
        TargetFile.Overwrite existing = yes
                ? TargetFile.Overwrite.ALWAYS
                : terminal.canAsk() ? TargetFile.Overwrite.ASK : TargetFile.Overwrite.KEEP_OTHER_DATA;
        TargetFile target = new TargetFile(path, newFile ? TargetFile.Overwrite.NEVER : existing, terminal::confirm);
        return dryRun ? target : target.approved(Formatters.asksForLaterSession(settings()));
    }

    /** Writes the image unless this is a dry run, and returns the exit status. */
    final int make(NewImage planned, Path target, boolean alwaysReport, Terminal terminal) throws IOException {
        // What will be left out is said first, while the user can still stop.
        List<Notice> known = planned.notices();
        int status = report(known, terminal);
        Report report;
        try {
            report = dryRun ? planned.report(terminal.progress()) : planned.write(verify, terminal.progress());
        } catch (NoSpaceException full) {
            throw new RefusedException("there is no space for all the files: they need " + Sizes.exact(full.shortBy())
                    + " more than the new image has; choose a larger size, or leave some out");
        }
        if (alwaysReport || dryRun || json.wanted) {
            InfoCommand.print(report, target, json, encoding, terminal);
        }
        List<Notice> later = new ArrayList<>(planned.notices());
        later.removeAll(new HashSet<>(known));
        return Math.max(status, report(later, terminal));
    }
}
