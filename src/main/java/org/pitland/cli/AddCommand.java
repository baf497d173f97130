package org.pitland.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Add files and folders, as cp -a would.")
final class AddCommand extends EditCommand {
    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "SOURCE",
            description = "Each goes in under its own name; FOLDER/. adds a folder's content.")
    List<String> sources = new ArrayList<>();

    @Option(names = "--to", paramLabel = "FOLDER", description = "The folder in the image; the root by default.")
    String folder = "/";

    @Option(names = "--replace", description = "Replace files of the same name.")
    boolean replace;

    @Option(names = "--in-place", description = "Replace each file in the blocks that it has, or fail.")
    boolean inPlace;

    @Option(
            names = "--ignore-case",
            negatable = true,
            description =
                    "Treat names that differ only in case as one. Default: on images that Microsoft's tools wrote.")
    @Nullable
    Boolean ignoreCase;

    @Option(names = "--grow", description = "Let a volume of fixed size grow, as a mastered one always does.")
    boolean grow;

    @Mixin
    final ExcludeOption exclude = new ExcludeOption();

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        document.checkEditable();
        HostScan scan = HostScan.ofTyped(sources, exclude.parsed(), document, terminal.progress());
        OnClash onClash = inPlace ? OnClash.REPLACE_IN_PLACE : replace ? OnClash.REPLACE : OnClash.REFUSE;
        Importer.add(
                document,
                scan.sources(),
                pathInImage(folder),
                new Importer.Options(onClash, grow, Optional.ofNullable(ignoreCase)),
                terminal.progress());
        report(scan.notices(), terminal);
    }
}
