package org.pitland.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import org.pitland.volume.entry.EntryPath;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {"Copy files and folders into an image.", "Links, times, permissions and owners are kept."},
        footer = {
            "  pitland add windows.iso autounattend.xml                 # into the top folder",
            "  pitland add --replace --to boot/grub linux.iso grub.cfg  # replace a file",
            "  pitland add --exclude '*.bak' stick.img film/.           # what is in the folder film"
        })
final class AddCommand extends EditCommand {
    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "SOURCE",
            description = "The files and folders to add. Write FOLDER/. to add what is in a folder, without the folder"
                    + " itself.")
    List<String> sources = new ArrayList<>();

    @Option(
            names = "--to",
            paramLabel = "FOLDER",
            description = "Add to this folder of the image, which must exist. Default: the top folder.")
    String folder = "/";

    @Option(
            names = "--replace",
            description =
                    "Replace files that have the same name. Of two sources with one name the later is used, with a"
                            + " warning.")
    boolean replace;

    @Option(
            names = "--in-place",
            description = "Write each file over the blocks of the file that it replaces. Fail if that is not possible.")
    boolean inPlace;

    @Option(
            names = "--ignore-case",
            negatable = true,
            description = "Treat names that differ only in case as the same name. This is the default on images that"
                    + " Microsoft's tools wrote.")
    @Nullable
    Boolean ignoreCase;

    @Option(
            names = "--grow",
            description =
                    "Make the image larger if the files do not fit. Images of pressed discs grow without this option.")
    boolean grow;

    @Mixin
    final ExcludeOption exclude = new ExcludeOption();

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        document.checkEditable();
        HostScan scan = HostScan.ofTyped(sources, exclude.parsed(), document, terminal.progress());
        OnClash onClash = inPlace ? OnClash.REPLACE_IN_PLACE : replace ? OnClash.REPLACE : OnClash.REFUSE;
        if (replace) {
            warnOfRivals(document, scan, terminal);
        }
        Importer.add(
                document,
                scan.sources(),
                pathInImage(folder),
                new Importer.Options(onClash, grow, Optional.ofNullable(ignoreCase)),
                terminal.progress());
        report(scan.notices(), terminal);
    }

    /** One source may be laid over another on purpose, but what it hides must not go unmentioned. */
    private void warnOfRivals(Document document, HostScan scan, Terminal terminal) throws IOException {
        boolean oneName =
                ignoreCase != null ? ignoreCase : document.volume().limits().ignoresCase();
        if (!oneName && scan.sources().size() == 1) {
            return;
        }
        Set<EntryPath> replaced = new HashSet<>();
        for (Importer.Clash clash : Importer.clashes(document.volume(), scan.sources(), pathInImage(folder), oneName)) {
            if (clash.existing().isEmpty() || !replaced.add(clash.path())) {
                terminal.warn(clash.path() + ": two sources get this name, and the later one is used");
            }
        }
    }
}
