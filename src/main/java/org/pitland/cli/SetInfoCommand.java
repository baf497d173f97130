package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.text.Text;
import org.pitland.volume.FileSet;
import org.pitland.volume.Volume;
import org.pitland.volume.check.Finding;
import org.pitland.volume.report.Report;
import org.pitland.volumeset.SetFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = {
            "Show the members of a volume set, or the history of a WORM image.",
            "For a volume set, IMAGE is its folder."
        },
        footer = {"  pitland set info archive", "  pitland set info worm.img"})
final class SetInfoCommand extends Subcommand {
    /** The facts of {@code info} that hold for a whole set. */
    private static final Set<String> OF_THE_VOLUME =
            Set.of("label", "impid", "blocksize", "udfrev", "integrity", "accesstype");

    @Mixin
    final Json json = new Json();

    private final List<Report.Fact> facts = new ArrayList<>();
    private final List<List<Report.Fact>> members = new ArrayList<>();
    private final List<List<Report.Fact>> fileSets = new ArrayList<>();

    @Override
    int run(Terminal terminal) throws IOException {
        SetFolder set = Files.isDirectory(image) ? SetFolder.in(image) : null;
        if (set != null) {
            describe(set);
        }
        int status = Cli.OK;
        try (Document document = set == null
                ? Document.open(image, OpenOptions.READ, clock(terminal))
                : Document.open(set, OpenOptions.READ, clock(terminal))) {
            describe(document.volume());
            document.findings().stream().filter(Finding::isError).forEach(finding -> terminal.warn(finding.message()));
        } catch (IOException withoutItsRoot) {
            if (set == null) {
                throw withoutItsRoot;
            }
            terminal.error(Text.of(withoutItsRoot));
            status = Cli.FAILURE;
        }
        print(terminal);
        return status;
    }

    private void describe(SetFolder set) {
        List<SetFolder.Image> images = set.images();
        facts.addAll(List.of(
                new Report.Fact("fullvsid", set.identifier()),
                new Report.Fact("kind", set.isStandalone() ? "standalone" : "spanning"),
                new Report.Fact("members", (long) images.size()),
                new Report.Fact("root", (long) images.get(images.size() - 1).number()),
                new Report.Fact("complete", set.isComplete() ? "yes" : "no")));
        for (SetFolder.Image member : images) {
            members.add(List.of(
                    new Report.Fact("member", (long) member.number()),
                    new Report.Fact("label", member.label()),
                    new Report.Fact("state", member.file().isPresent() ? "present" : "missing"),
                    new Report.Fact("file", member.file().map(Path::toString).orElse(""))));
        }
    }

    private void describe(Volume volume) throws IOException {
        volume.report().facts().stream()
                .filter(fact -> OF_THE_VOLUME.contains(fact.key()))
                .forEach(facts::add);
        facts.add(new Report.Fact(
                "protection", Finding.codeOf(volume.writeStatus().protection())));
        for (FileSet fileSet : volume.history().fileSets()) {
            fileSets.add(List.of(
                    new Report.Fact("fileset", fileSet.number()),
                    new Report.Fact("name", fileSet.name()),
                    new Report.Fact("recorded", fileSet.recorded().toString()),
                    new Report.Fact("writer", fileSet.writer()),
                    new Report.Fact("protection", Finding.codeOf(fileSet.protection()))));
        }
    }

    private void print(Terminal terminal) throws IOException {
        if (!json.wanted) {
            json.printFacts(terminal, facts);
            json.printRows(terminal, members);
            json.printRows(terminal, fileSets);
            return;
        }
        Json.print(terminal, out -> {
            out.writeStartObject();
            Json.writeFacts(out, facts);
            for (String key : List.of("images", "filesets")) {
                out.writeArrayFieldStart(key);
                for (List<Report.Fact> row : key.equals("images") ? members : fileSets) {
                    Json.writeObject(out, row);
                }
                out.writeEndArray();
            }
            out.writeEndObject();
        });
    }
}
