package org.pitland.cli;

import java.io.IOException;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.text.Sizes;
import picocli.CommandLine.Option;

/** A command that edits an image, and saves it only if every step succeeds. */
abstract class EditCommand extends ImageCommand {
    @Option(names = "--dry-run", order = 80, description = "Say what would change, and change nothing.")
    boolean dryRun;

    @Option(names = "--verify", order = 80, description = "Read back what was written, and compare it.")
    boolean verify;

    @Option(
            names = "--no-checksums",
            order = 80,
            description = "Do not update the image's own checksums, such as md5sum.txt.")
    boolean keepChecksums;

    abstract void edit(Document document, Terminal terminal) throws IOException;

    /** Lines to print once the image is saved. */
    List<String> remarks() {
        return List.of();
    }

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
            document.saver().checkWritable();
        }
        edit(document, terminal);
        if (document.isModified()) {
            document.volume().writeStatus().editWarning().ifPresent(terminal::warn);
        }
        document.saver().warnings().forEach(terminal::warn);
        List<String> renewed = keepChecksums ? List.of() : document.saver().staleChecksums();
        if (writes()) {
            document.saver().verifyWrites(verify);
            document.saver().renewChecksums(!keepChecksums);
            document.save(terminal.progress());
            remarks().forEach(terminal::error);
            renewed.forEach(title -> terminal.error("renewed " + title));
        } else if (changes()) {
            for (String step : document.history()) {
                terminal.line(step);
            }
            for (String title : renewed) {
                terminal.line("Renew " + title);
            }
            long bytes = ByteRange.totalLength(
                    document.unsavedIn(new ByteRange(0, document.bytes().size())));
            terminal.line("Would write " + Sizes.exact(bytes) + "; nothing was changed.");
        }
        return Cli.OK;
    }
}
