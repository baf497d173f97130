package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.ops.transfer.Comparison;
import org.pitland.ops.transfer.Notice;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.Finding;
import org.pitland.volume.report.Report;
import org.pitland.volumeset.SetFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        description = {
            "Compare the files of two images or folders.",
            "The exit status is 0 if they are the same, 1 if they differ, and 2 if they could not be compared."
        },
        footer = {
            "  pitland diff disc.iso photos                                   # an image with a folder",
            "  pitland diff --tree udf --other-tree joliet disc.iso disc.iso  # two trees of one image"
        })
final class DiffCommand extends Subcommand {
    @Parameters(
            index = "1",
            paramLabel = "OTHER",
            description = "The image or folder to compare with. IMAGE may be a folder too.")
    Path other = Path.of("");

    @Option(names = "--attributes", description = "Also compare permissions and times of modification.")
    boolean attributes;

    @Option(
            names = {"-q", "--brief"},
            description = "Print nothing, and only set the exit status.")
    boolean quiet;

    @Mixin
    final Json json = new Json();

    @Mixin
    final VolumeChoiceOptions choice = new VolumeChoiceOptions();

    private final VolumeChoiceOptions otherChoice = new VolumeChoiceOptions();
    private final List<Document> open = new ArrayList<>();

    @Spec
    void declareOtherChoice(CommandSpec command) {
        otherChoice.declareAs("--other-", "OTHER", command, name -> false);
    }

    @Override
    int failureStatus() {
        return Cli.USAGE;
    }

    @Override
    int run(Terminal terminal) throws IOException {
        List<Comparison.Difference> differences;
        List<Notice> notices = new ArrayList<>();
        try {
            Comparison.Tree first = treeOf(image, choice, terminal);
            // With a folder first, the plain options can only mean the other side.
            boolean plainForOther =
                    open.isEmpty() && otherChoice.choice().equals(VolumeChoice.NEWEST) && otherChoice.map == null;
            Comparison.Tree second = treeOf(other, plainForOther ? choice : otherChoice, terminal);
            notices.addAll(first.notices());
            notices.addAll(second.notices());
            differences = Comparison.between(first, second, attributes, terminal.progress());
        } finally {
            for (Document document : open) {
                document.close();
            }
        }
        if (json.wanted) {
            Json.printList(
                    terminal,
                    differences.stream()
                            .map(difference -> List.of(
                                    new Report.Fact("path", difference.path().toString()),
                                    new Report.Fact("difference", Finding.codeOf(difference.kind()))))
                            .toList());
        } else if (!quiet) {
            for (Comparison.Difference difference : differences) {
                terminal.line(words(difference.kind()) + ": " + difference.path());
            }
        }
        if (report(notices, terminal) != Cli.OK) {
            return failureStatus();
        }
        return differences.isEmpty() ? Cli.OK : Cli.FAILURE;
    }

    private Comparison.Tree treeOf(Path path, VolumeChoiceOptions options, Terminal terminal) throws IOException {
        if (Files.isDirectory(path) && !SetFolder.isSet(path)) {
            return Comparison.treeOf(path, terminal.progress());
        }
        open.add(Document.open(path, options.toOpen(true, terminal), clock(terminal)));
        return Comparison.treeOf(open.get(open.size() - 1), terminal.progress());
    }

    private String words(Comparison.Kind kind) {
        return switch (kind) {
            case ONLY_IN_FIRST -> "Only in " + image;
            case ONLY_IN_SECOND -> "Only in " + other;
            case TYPE -> "Type differs";
            case CONTENT -> "Content differs";
            case ATTRIBUTES -> "Attributes differ";
        };
    }
}
