package org.pitland.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.container.FileSource;
import org.pitland.document.Document;
import org.pitland.io.RefusedException;
import org.pitland.ops.maintain.Check;
import org.pitland.volume.check.Finding;
import org.pitland.volume.report.Report.Fact;
import org.pitland.volume.structure.Addressing;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Check an image for damage, and repair it on request.",
            "The exit status is 0 if there are no errors, 1 if the image was repaired, 4 if errors remain, and 8 if it"
                    + " could not be checked."
        },
        footer = {
            "  pitland check stick.img                     # changes nothing",
            "  pitland check --repair --dry-run stick.img  # says what a repair would do",
            "  pitland check --repair stick.img"
        })
final class CheckCommand extends Subcommand {
    private static final int REPAIRED = 1;
    private static final int ERRORS_LEFT = 4;
    private static final int COULD_NOT_CHECK = 8;
    private static final int MISUSED = 16;

    @Mixin
    final VolumeChoiceOptions choice = new VolumeChoiceOptions();

    @Option(names = "--repair", description = "Repair what can be repaired.")
    boolean repair;

    @Option(
            names = "--dry-run",
            description = "With --repair, say what a repair would do and what would remain, and change nothing.")
    boolean dryRun;

    @Option(names = "--verify", description = "Read back what was written, and compare it.")
    boolean verify;

    @Option(
            names = "--no-checksums",
            order = 80,
            description = "Do not update the image's own checksums, such as md5sum.txt, after a repair.")
    boolean keepChecksums;

    @Mixin
    final Json json = new Json();

    @Override
    int failureStatus() {
        return COULD_NOT_CHECK;
    }

    @Override
    int usageStatus() {
        return MISUSED;
    }

    @Override
    int run(Terminal terminal) throws IOException {
        try (Document document =
                Document.openAnyway(image, choice.toOpen(!repair || dryRun, terminal), clock(terminal))) {
            if (!document.holdsVolume()) {
                throw new RefusedException(
                        image + ": " + document.findings().get(0).message());
            }
            List<Finding> found = Check.findings(document, terminal.progress());
            boolean changed = repair
                    && found.stream().anyMatch(finding -> finding.fix().isPresent())
                    && Check.repair(document, terminal.progress());
            List<Finding> left = new ArrayList<>(changed ? Check.findings(document, terminal.progress()) : found);
            // Opening the image for writing has undone such a save.
            left.removeIf(finding -> repair && finding.code().equals(FileSource.SAVE_INTERRUPTED));
            if (changed && !dryRun) {
                List<String> renewed =
                        keepChecksums ? List.of() : document.saver().staleChecksums();
                document.saver().warnings().forEach(terminal::warn);
                document.saver().verifyWrites(verify);
                document.saver().renewChecksums(!keepChecksums);
                document.save(terminal.progress());
                renewed.forEach(title -> terminal.error("renewed " + title));
            }
            print(found, left, changed, document.volume().layout().addressing(), terminal);
            boolean saved = changed && !dryRun;
            return (saved ? left : found).stream().anyMatch(Finding::isError) ? ERRORS_LEFT : saved ? REPAIRED : Cli.OK;
        }
    }

    private void print(
            List<Finding> found, List<Finding> left, boolean changed, Addressing addressing, Terminal terminal)
            throws IOException {
        if (json.wanted) {
            Json.print(terminal, out -> {
                out.writeStartObject();
                write(out, "findings", found, addressing);
                out.writeBooleanField("repaired", changed && !dryRun);
                write(out, "remaining", left, addressing);
                out.writeEndObject();
            });
            return;
        }
        for (Finding finding : found) {
            String fix = repair ? finding.fix().map(words -> "; fix: " + words).orElse("") : "";
            terminal.line(line(finding, addressing) + fix);
        }
        terminal.line(image + ": " + tally(found) + (repair ? "" : offerOfRepair(found)));
        if (changed) {
            for (Finding finding : left) {
                terminal.line("left: " + line(finding, addressing));
            }
            terminal.line(image + (dryRun ? ": after a repair it would be: " : ": repaired; now: ") + tally(left));
        }
    }

    private static String offerOfRepair(List<Finding> found) {
        List<Finding> faults = found.stream()
                .filter(finding -> finding.severity() != Finding.Severity.NOTE)
                .toList();
        long mendable =
                faults.stream().filter(finding -> finding.fix().isPresent()).count();
        if (mendable == 0) {
            return "";
        }
        return "; --repair can mend "
                + (mendable < faults.size() ? mendable + " of them" : mendable == 1 ? "it" : "them");
    }

    private static String line(Finding finding, Addressing addressing) {
        String clause = finding.clause().isEmpty() ? "" : " [" + finding.clause() + "]";
        return Finding.codeOf(finding.severity()) + " " + finding.code() + " at block "
                + addressing.nameAt(finding.offset()) + ": " + finding.message() + clause;
    }

    private static String tally(List<Finding> findings) {
        long errors = findings.stream().filter(Finding::isError).count();
        long warnings = findings.stream()
                .filter(finding -> finding.severity() == Finding.Severity.WARNING)
                .count();
        return errors + warnings == 0
                ? "clean"
                : errors
                        + (errors == 1 ? " error, " : " errors, ")
                        + warnings
                        + (warnings == 1 ? " warning" : " warnings");
    }

    private static void write(JsonGenerator out, String key, List<Finding> findings, Addressing addressing)
            throws IOException {
        out.writeArrayFieldStart(key);
        for (Finding finding : findings) {
            Json.writeObject(
                    out,
                    List.of(
                            new Fact("code", finding.code()),
                            new Fact("severity", Finding.codeOf(finding.severity())),
                            new Fact("block", finding.offset() / addressing.blockSize()),
                            new Fact("address", addressing.nameAt(finding.offset())),
                            new Fact("offset", finding.offset()),
                            new Fact("clause", finding.clause()),
                            new Fact("message", finding.message()),
                            new Fact("fix", finding.fix().orElse(""))));
        }
        out.writeEndArray();
    }
}
