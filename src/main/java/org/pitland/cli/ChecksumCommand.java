package org.pitland.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.checksum.Algorithm;
import org.pitland.checksum.FileSums;
import org.pitland.checksum.SumLines;
import org.pitland.container.TextFiles;
import org.pitland.document.Document;
import org.pitland.host.HostFile;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.io.UnreadableException;
import org.pitland.ops.transfer.MissingMembers;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import org.pitland.text.Text;
import org.pitland.volume.Lookup;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Print the checksum of each file, or verify a list of checksums.",
        footer = {
            "  pitland checksum disc.iso                      # as sha256sum prints them",
            "  pitland checksum --check md5sum.txt linux.iso  # verify the disc's own list"
        })
final class ChecksumCommand extends ImageCommand {
    private static final long LONGEST_LIST = 1 << 28;

    @Parameters(
            index = "1..*",
            paramLabel = "PATH",
            description = "The files and folders in the image. Default: everything.")
    List<String> paths = new ArrayList<>();

    @Option(
            names = {"-a", "--algorithm"},
            paramLabel = "NAME",
            description = "The kind of checksum: md5, sha1, sha256 (the default) or sha512.")
    @Nullable
    String algorithm;

    @Option(
            names = {"-c", "--check"},
            paramLabel = "LIST",
            description =
                    "Verify the files against this list. Pitland looks for it on this computer first, and then in the"
                            + " image. - means standard input.")
    @Nullable
    String list;

    @Mixin
    final Json json = new Json();

    private final List<List<Report.Fact>> rows = new ArrayList<>();
    private int status = Cli.OK;

    @Override
    int run(Document document, Terminal terminal) throws IOException {
        Algorithm chosen = OptionException.parse("--algorithm", algorithm, Algorithm::parse, Algorithm.SHA256);
        if (list == null) {
            print(document.volume(), chosen, terminal);
        } else {
            verify(document.volume(), list, chosen, terminal);
        }
        if (json.wanted) {
            Json.printList(terminal, rows);
        }
        return status;
    }

    private void fail(Object subject, IOException cause, Terminal terminal) {
        terminal.error(cause instanceof FileSystemException ? Text.of(cause) : subject + ": " + Text.of(cause));
        status = Cli.FAILURE;
    }

    /** As with {@code find -type f}, a symbolic link is followed only where it is named. */
    private void print(Volume volume, Algorithm chosen, Terminal terminal) throws IOException {
        FileSums sums = new FileSums(volume);
        Map<EntryPath, FileSums.Sum> files = new LinkedHashMap<>();
        for (String text : paths.isEmpty() ? List.of("/") : paths) {
            Entry start = Lookup.target(volume, pathInImage(text));
            if (!start.isFolder()) {
                files.put(pathInImage(text), sums.add(start, chosen));
                continue;
            }
            status = Math.max(status, report(MissingMembers.of(volume), terminal));
            TreeWalk.below(volume, start, (folder, cause) -> fail(folder.path(), cause, terminal), entry -> {
                if (entry.kind() == EntryKind.FILE || entry.kind() == EntryKind.DAMAGED) {
                    files.put(entry.path(), sums.add(entry, chosen));
                }
                return true;
            });
        }
        sums.compute(terminal.progress());
        for (Map.Entry<EntryPath, FileSums.Sum> file : files.entrySet()) {
            String sum = sumOf(file.getKey(), file.getValue(), terminal).orElse(null);
            if (sum != null && json.wanted) {
                rows.add(factsOf(file.getKey(), chosen, sum));
            } else if (sum != null) {
                terminal.line(SumLines.format(
                        sum + "  ", String.join("/", file.getKey().names()), ""));
            }
        }
    }

    private Optional<String> sumOf(Object subject, FileSums.Sum sum, Terminal terminal) {
        try {
            return Optional.of(sum.get());
        } catch (IOException e) {
            fail(subject, e, terminal);
            return Optional.empty();
        }
    }

    private static List<Report.Fact> factsOf(EntryPath path, Algorithm algorithm, String sum) {
        return new ArrayList<>(List.of(
                new Report.Fact("path", path.toString()),
                new Report.Fact("algorithm", Finding.codeOf(algorithm)),
                new Report.Fact("sum", sum)));
    }

    private void verify(Volume volume, String name, Algorithm chosen, Terminal terminal) throws IOException {
        SumLines parsed = SumLines.parse(TextFiles.read(contentOf(volume, name, terminal)));
        List<SumLines.Line> lines = parsed.lines().stream()
                .filter(line -> algorithm == null || line.algorithm() == chosen)
                .filter(line -> paths.isEmpty()
                        || paths.stream()
                                .map(Subcommand::pathInImage)
                                .anyMatch(EntryPath.parse(line.name())::startsWith))
                .toList();
        if (lines.isEmpty()) {
            throw new RefusedException(name + " has no " + (algorithm == null ? "" : chosen + " ") + "sum"
                    + (paths.isEmpty() ? "s; each line should be a sum and a name" : " for these paths"));
        }
        FileSums sums = new FileSums(volume);
        Map<SumLines.Line, FileSums.Sum> found = new HashMap<>();
        for (SumLines.Line line : lines) {
            try {
                found.put(line, sums.add(fileNamed(volume, line.name()), line.algorithm()));
            } catch (FileSystemException | UnreadableException e) {
                fail(line.name(), e, terminal);
            }
        }
        sums.compute(terminal.progress());
        int failed = 0;
        for (SumLines.Line line : lines) {
            Optional<String> sum =
                    Optional.ofNullable(found.get(line)).flatMap(each -> sumOf(line.name(), each, terminal));
            boolean matches = sum.equals(Optional.of(line.sum()));
            failed += matches ? 0 : 1;
            if (json.wanted) {
                List<Report.Fact> facts = factsOf(EntryPath.parse(line.name()), line.algorithm(), sum.orElse(""));
                facts.addAll(List.of(new Report.Fact("expected", line.sum()), new Report.Fact("ok", matches)));
                rows.add(facts);
            } else {
                terminal.line(SumLines.format(
                        "", line.name(), matches ? ": OK" : sum.isPresent() ? ": FAILED" : ": FAILED open or read"));
            }
        }
        if (!parsed.malformed().isEmpty()) {
            terminal.error(name + ": line " + parsed.malformed().get(0) + " is not a sum and a name"
                    + (parsed.malformed().size() > 1
                            ? ", nor are " + (parsed.malformed().size() - 1) + " more"
                            : ""));
        }
        if (failed > 0) {
            terminal.error(failed + " of " + Text.count(lines.size(), "file") + " did not match " + name);
        }
        status = failed > 0 || !parsed.malformed().isEmpty() ? Cli.FAILURE : status;
    }

    /** The list may be a pipe, as the shell's {@code <(...)} gives. */
    private static Content contentOf(Volume volume, String name, Terminal terminal) throws IOException {
        Content content;
        if (name.equals("-")) {
            content = Content.of(System.in.readNBytes((int) LONGEST_LIST + 1));
        } else if (!Files.exists(Path.of(name))
                && volume.find(EntryPath.parse(name)).isPresent()) {
            content = volume.content(Lookup.target(volume, EntryPath.parse(name)));
            terminal.error("checking against " + EntryPath.parse(name) + " in the image");
        } else if (Files.isRegularFile(Path.of(name)) || Files.isDirectory(Path.of(name))) {
            content = HostFile.of(Path.of(name));
            terminal.error("checking against " + name + " on this computer"
                    + (holds(volume, name) ? ", not against " + EntryPath.parse(name) + " in the image" : ""));
        } else {
            try (InputStream in = Files.newInputStream(Path.of(name))) {
                content = Content.of(in.readNBytes((int) LONGEST_LIST + 1));
            }
        }
        if (content.size() > LONGEST_LIST) {
            throw new RefusedException(
                    name + " is too large for a list of sums, which has at most " + Sizes.rounded(LONGEST_LIST));
        }
        return content;
    }

    private static boolean holds(Volume volume, String name) throws IOException {
        try {
            return volume.find(EntryPath.parse(name)).isPresent();
        } catch (FileSystemException | UnreadableException notThere) {
            return false;
        }
    }

    /** A list from Windows has backslashes between its names, and an editor may have left spaces at a line's end. */
    private static Entry fileNamed(Volume volume, String name) throws IOException {
        EntryPath exact = EntryPath.parse(name);
        EntryPath tidied = EntryPath.parse(name.strip().replace('\\', '/'));
        EntryPath path = exact.equals(tidied) || volume.find(exact).isPresent() ? exact : tidied;
        Entry entry = Lookup.target(volume, path);
        if (entry.isFolder()) {
            throw path.refusal("this is a folder");
        }
        return entry;
    }
}
