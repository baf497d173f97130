package org.pitland.cli;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.pitland.document.Document;
import org.pitland.document.WayOut;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.volume.check.Finding;
import picocli.CommandLine.Mixin;

/** A command on an image that exists. */
abstract class ImageCommand extends Subcommand {
    /** More findings than this would bury the result. */
    private static final int MOST_WARNINGS = 10;

    @Mixin
    final VolumeChoiceOptions choice = new VolumeChoiceOptions();

    abstract int run(Document document, Terminal terminal) throws IOException;

    /** Whether this run may change the image. */
    boolean writes() {
        return false;
    }

    @Override
    final int run(Terminal terminal) throws IOException {
        try (Document document = Document.open(image, choice.toOpen(!writes(), terminal), clock(terminal))) {
            Set<Finding> atOpening = new LinkedHashSet<>(document.findings());
            int status = runAdvising(document, terminal);
            Set<Finding> all = new LinkedHashSet<>(atOpening);
            if (!writes()) {
                all.addAll(document.findings());
            }
            warn(all, terminal);
            // An error that turned up during the command may have spoiled its output, so a script must see a failure.
            all.removeAll(atOpening);
            boolean metDamage = all.stream().anyMatch(Finding::isError);
            if (metDamage || (status != Cli.OK && !writes() && WayOut.isNeeded(document))) {
                terminal.error(image + " is damaged; " + WayOut.of(document));
            }
            return status == Cli.OK && metDamage ? Cli.FAILURE : status;
        }
    }

    private int runAdvising(Document document, Terminal terminal) throws IOException {
        try {
            return run(document, terminal);
        } catch (UnreadableException e) {
            // A failure that wraps another is damage if that one is.
            boolean damage = e instanceof DamageException || e.getCause() instanceof DamageException;
            throw damage && !WayOut.isIn(String.valueOf(e.getMessage())) ? e.advising(WayOut.of(document)) : e;
        }
    }

    private static void warn(Set<Finding> findings, Terminal terminal) {
        List<Finding> shown = findings.stream()
                .filter(finding -> finding.severity() != Finding.Severity.NOTE)
                .toList();
        shown.stream().limit(MOST_WARNINGS).forEach(finding -> terminal.warn(finding.message()));
        if (shown.size() > MOST_WARNINGS) {
            terminal.warn("and " + (shown.size() - MOST_WARNINGS) + " more findings");
        }
    }
}
