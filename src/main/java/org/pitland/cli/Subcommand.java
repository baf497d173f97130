package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import org.pitland.host.Clocks;
import org.pitland.host.HostSystem;
import org.pitland.ops.transfer.Notice;
import org.pitland.volume.entry.EntryPath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What all commands share. picocli fills the annotated fields before {@link #run}. A command's footer holds its examples, one to a line. The help, the man page and docs/commands.md are all made from these declarations. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        descriptionHeading = "%n",
        parameterListHeading = "%n",
        footerHeading = "%nExamples:%n")
abstract class Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "IMAGE",
            description = "The image file, the device, or the folder of a volume set.")
    Path image = Path.of("");

    @Option(
            names = "--verbose",
            order = 98,
            description = "Log what Pitland does, and show the stack trace of a failure.")
    boolean verbose;

    @Option(
            names = {"-h", "--help"},
            order = 99,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** Returns the exit status. */
    abstract int run(Terminal terminal) throws IOException;

    int failureStatus() {
        return Cli.FAILURE;
    }

    int usageStatus() {
        return Cli.USAGE;
    }

    static Clock clock(Terminal terminal) {
        return Clocks.from(terminal.environment());
    }

    static EntryPath pathInImage(String typed) {
        return EntryPath.parse(HostSystem.CURRENT.withSlashes(typed));
    }

    /** Prints notices, and returns a failure if anything was lost. */
    static int report(List<Notice> notices, Terminal terminal) {
        for (Notice notice : notices) {
            if (notice.lost()) {
                terminal.error(notice.toString());
            } else {
                terminal.warn(notice.toString());
            }
        }
        return notices.stream().anyMatch(Notice::lost) ? Cli.FAILURE : Cli.OK;
    }
}
