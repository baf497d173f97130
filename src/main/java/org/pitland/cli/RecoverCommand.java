package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.document.Document;
import org.pitland.io.RefusedException;
import org.pitland.ops.maintain.Recovery;
import org.pitland.ops.transfer.Notice;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.report.Report.Fact;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Copy deleted, lost and damaged files out of an image.",
            "It also finds the files of earlier sessions. The image is never changed."
        },
        footer = {
            "  pitland recover --dry-run stick.img rescued  # list what there is",
            "  pitland recover stick.img rescued            # copy it out"
        })
final class RecoverCommand extends Subcommand {
    @Parameters(index = "1", paramLabel = "DIR", description = "The folder to write into. Nothing in it is replaced.")
    Path folder = Path.of("");

    @Mixin
    final VolumeChoiceOptions choice = new VolumeChoiceOptions();

    @Option(names = "--dry-run", description = "List what is found, and write nothing.")
    boolean dryRun;

    @Mixin
    final Json json = new Json();

    @Override
    int run(Terminal terminal) throws IOException {
        try (Document document = Document.openAnyway(image, choice.toOpen(true, terminal), clock(terminal))) {
            List<RecoverableFile> recoverable = Recovery.search(document, terminal.progress());
            if (recoverable.isEmpty() && !document.holdsVolume()) {
                throw new RefusedException(
                        image + ": " + document.findings().get(0).message());
            }
            List<Recovery.Outcome> outcomes = dryRun
                    ? recoverable.stream()
                            .map(found -> new Recovery.Outcome(found, Optional.empty(), ""))
                            .toList()
                    : Recovery.write(recoverable, folder, terminal.progress());
            print(outcomes, terminal);
            Stream<Notice> absent = document.findings().stream()
                    .filter(finding -> finding.code().equals("member-missing"))
                    .map(finding -> new Notice("", finding.message() + ", and nothing of it can be recovered", true));
            Stream<Notice> failed = outcomes.stream()
                    .filter(outcome -> !outcome.failure().isEmpty())
                    .map(outcome -> new Notice(outcome.found().path().toString(), outcome.failure(), true));
            return report(Stream.concat(absent, failed).toList(), terminal);
        }
    }

    private void print(List<Recovery.Outcome> outcomes, Terminal terminal) throws IOException {
        if (json.wanted) {
            Json.printList(
                    terminal,
                    outcomes.stream()
                            .map(outcome -> List.of(
                                    new Fact("path", outcome.found().path().toString()),
                                    new Fact(
                                            "file",
                                            outcome.file().map(Path::toString).orElse("")),
                                    new Fact("size", outcome.found().content().size()),
                                    new Fact("whole", outcome.found().whole()),
                                    new Fact(
                                            "state",
                                            Finding.codeOf(
                                                    outcome.found().verdict().state())),
                                    new Fact("reason", outcome.found().verdict().reason()),
                                    new Fact("origin", outcome.found().origin())))
                            .toList());
            return;
        }
        for (Recovery.Outcome outcome : outcomes) {
            RecoverableFile found = outcome.found();
            String where =
                    outcome.file().map(Path::toString).orElse(found.path().toString());
            String reason = found.whole() ? "" : "; " + found.verdict().reason();
            terminal.line(String.format(
                            Locale.ROOT, "%-7s", Finding.codeOf(found.verdict().state()))
                    + Columns.right(found.content().size(), 13) + "  " + where + "  (" + found.origin() + reason + ")");
        }
        if (outcomes.isEmpty()) {
            terminal.line("Nothing was found to recover.");
        }
    }
}
