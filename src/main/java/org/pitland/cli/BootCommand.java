package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.io.RefusedException;
import org.pitland.ops.edit.BootEdits;
import org.pitland.text.OptionException;
import org.pitland.volume.Volume;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.report.Report.Fact;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Show, extract, set or remove the boot entries of a disc.",
        footer = {
            "  pitland boot windows.iso",
            "  pitland boot windows.iso --extract out",
            "  pitland boot windows.iso --uefi efi/microsoft/boot/efisys_noprompt.bin"
        })
final class BootCommand extends EditCommand {
    @Option(names = "--extract", paramLabel = "DIR", description = "Copy each boot image into this folder.")
    @Nullable
    Path folder;

    @Option(
            names = "--bios",
            paramLabel = "FILE",
            description = "Boot by BIOS with this loader. Pitland looks for FILE in the image first, and then on this"
                    + " computer.")
    @Nullable
    String bios;

    @Option(
            names = {"--uefi", "--efi"},
            paramLabel = "FILE",
            description =
                    "Boot by UEFI with this FAT image, or with one that Pitland makes from this EFI folder. FILE is"
                            + " looked for as with --bios.")
    @Nullable
    String uefi;

    @Option(
            names = "--hybrid-mbr",
            paramLabel = "FILE",
            description =
                    "Also boot from a USB stick, with the MBR code in FILE: isohdpfx.bin, boot_hybrid.img, or a hybrid"
                            + " ISO.")
    @Nullable
    Path hybridMbr;

    @Option(
            names = "--emulation",
            paramLabel = "KIND",
            description = "With --bios, the kind of drive that the BIOS emulates: none (the default), floppy or hd.")
    String emulation = "none";

    @Option(
            names = "--load-sectors",
            paramLabel = "N",
            description =
                    "With --bios, how many sectors of 512 bytes the BIOS loads. Default: 4, or all of etfsboot.com.")
    int loadSectors;

    @Option(
            names = "--info-table",
            description = "With --bios, write a boot info table into the loader. isolinux and GRUB get one without this"
                    + " option.")
    boolean infoTable;

    @Option(
            names = "--remove",
            paramLabel = "N|bios|uefi|all",
            description = "Remove the entry with this number, the entries of this kind, or all entries.")
    @Nullable
    String remove;

    @Mixin
    final Json json = new Json();

    @Override
    boolean changes() {
        return bios != null || uefi != null || hybridMbr != null || remove != null;
    }

    @Override
    void edit(Document document, Terminal terminal) throws IOException {
        OptionException.check(
                List.of("none", "floppy", "hd").contains(emulation), "--emulation", "must be none, floppy or hd");
        OptionException.check(loadSectors >= 0 && loadSectors <= 0xFFFF, "--load-sectors", "must be from 1 to 65535");
        if (folder != null) {
            for (Path file : dryRun ? BootEdits.filesIn(document, folder) : BootEdits.extract(document, folder)) {
                terminal.line((dryRun ? "Would write " : "") + file);
            }
        }
        if (remove != null) {
            remove(document, remove);
        }
        if (bios != null) {
            BootEdits.set(
                    document,
                    new BootEntry.Request(
                            BootEntry.Platform.BIOS, emulation.replace("hd", "hard disk"), loadSectors, infoTable),
                    bios);
        }
        if (uefi != null) {
            BootEdits.set(document, BootEntry.Request.of(BootEntry.Platform.UEFI), uefi);
        }
        if (hybridMbr != null) {
            BootEdits.makeHybrid(document, hybridMbr);
        }
        if (!changes() && folder == null) {
            show(document.outerVolume(), terminal);
        }
    }

    private static void remove(Document document, String which) throws IOException {
        List<BootEntry> entries = document.volume().bootEntries();
        for (int i = entries.size() - 1; i >= 0; i--) {
            if (List.of(
                            "all",
                            String.valueOf(i + 1),
                            Finding.codeOf(entries.get(i).platform()))
                    .contains(which.toLowerCase(Locale.ROOT))) {
                BootEdits.remove(document, i);
            }
        }
        if (!document.isModified()) {
            throw new RefusedException("there is no boot entry '" + which + "'");
        }
    }

    private void show(Volume volume, Terminal terminal) throws IOException {
        List<List<Fact>> rows = new ArrayList<>();
        for (BootEntry entry : volume.bootEntries()) {
            rows.add(List.of(
                    new Fact("entry", rows.size() + 1L),
                    new Fact("platform", Finding.codeOf(entry.platform())),
                    new Fact("bootable", entry.bootable()),
                    new Fact("emulation", entry.emulation()),
                    new Fact("loadsectors", (long) entry.loadSectors()),
                    new Fact("block", entry.image().start() / volume.blockSize()),
                    new Fact("size", entry.image().length()),
                    new Fact("infotable", entry.infoTable()),
                    new Fact("path", entry.path().map(EntryPath::toString).orElse(""))));
        }
        json.printRows(terminal, rows);
    }
}
