package org.pitland.cli;

import java.io.IOException;
import org.pitland.document.Document;
import org.pitland.io.RefusedException;
import org.pitland.ops.maintain.Wipe;
import org.pitland.text.OptionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Destroy all files, or make the volume unrecognisable.",
            "This cannot be undone. Give either --files or --label."
        },
        footer = {
            "  pitland wipe --files --dry-run stick.img  # say what would be destroyed",
            "  pitland wipe --files --yes stick.img      # destroy it"
        })
final class WipeCommand extends ImageCommand {
    @Option(
            names = "--files",
            description = "Delete every file and overwrite its blocks with zeros. An empty volume remains.")
    boolean files;

    @Option(
            names = "--label",
            description = "Overwrite the descriptors by which systems recognise the volume. The files' data is not"
                    + " overwritten.")
    boolean label;

    @Option(
            names = {"-y", "--yes", "--force"},
            description = "Do not ask before destroying.")
    boolean yes;

    @Option(names = "--dry-run", description = "Say what would be destroyed, and change nothing.")
    boolean dryRun;

    @Override
    boolean writes() {
        return !dryRun;
    }

    @Override
    int run(Document document, Terminal terminal) throws IOException {
        OptionException.check(files != label, "--files or --label", "give one of the two");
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
