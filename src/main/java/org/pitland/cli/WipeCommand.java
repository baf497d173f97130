package org.pitland.cli;

import java.io.IOException;
import org.pitland.document.Document;
import org.pitland.io.RefusedException;
import org.pitland.ops.maintain.Wipe;
import org.pitland.text.OptionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Destroy the files, or the volume's label.")
final class WipeCommand extends ImageCommand {
    @Option(names = "--files", description = "Delete every file and zero its blocks, leaving an empty volume.")
    boolean files;

    @Option(names = "--label", description = "Zero the descriptors by which the volume is recognised.")
    boolean label;

    @Option(
            names = {"-y", "--yes", "--force"},
            description = "Do not ask first.")
    boolean yes;

    @Option(names = "--dry-run", description = "Say what would be destroyed, and change nothing.")
    boolean dryRun;

    @Override
    boolean writes() {
        return !dryRun;
    }

    @Override
    int run(Document document, Terminal terminal) throws IOException {
        OptionException.check(files != label, "--files or --label", "give exactly one");
        Wipe.check(document);
        String what = (files ? "every file on" : "the label of") + " the volume '"
                + document.volume().summary().label() + "'";
        if (dryRun) {
            terminal.line("Would destroy " + what + "; nothing was changed.");
        } else if (!yes && !terminal.confirm("Destroy " + what + "?")) {
            throw new RefusedException(image + " was left as it is");
        } else if (files) {
            Wipe.files(document, terminal.progress());
        } else {
            Wipe.label(document, terminal.progress());
        }
        return Cli.OK;
    }
}
