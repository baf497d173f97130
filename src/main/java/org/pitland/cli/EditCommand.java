package org.pitland.cli;

import java.io.IOException;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.text.Sizes;
import picocli.CommandLine.Option;

/** A command that edits an image, and saves it only if every step succeeds. */
abstract class EditCommand extends ImageCommand {
    @Option(names = "--dry-run", order = 80, description = "Say what would change, and change nothing.")
    boolean dryRun;

    @Option(names = "--verify", order = 80, description = "Read back what is written.")
    boolean verify;

    abstract void edit(Document document, Terminal terminal) throws IOException;

    /** False where the command was asked only to show something. */
    boolean changes() {
        return true;
    }

    @Override
    final boolean writes() {
        return changes() && !dryRun;
    }

    @Override
    final int run(Document document, Terminal terminal) throws IOException {
        if (writes()) {
            document.checkWritable();
        }
        edit(document, terminal);
        if (document.isModified()) {
            document.volume().writeStatus().editWarning().ifPresent(terminal::warn);
        }
        if (writes()) {
            document.verifyWrites(verify);
            document.save(terminal.progress());
        } else if (changes()) {
            for (String step : document.history()) {
                terminal.line(step);
            }
            long bytes = ByteRange.totalLength(
                    document.unsavedIn(new ByteRange(0, document.bytes().size())));
            terminal.line("Would write " + Sizes.exact(bytes) + "; nothing was changed.");
        }
        return Cli.OK;
    }
}
