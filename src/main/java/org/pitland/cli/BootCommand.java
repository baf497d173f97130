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

@Command(description = "Show, extract, set or remove El Torito boot entries.")
final class BootCommand extends EditCommand {
    @Option(names = "--extract", paramLabel = "DIR", description = "Write each boot image into a folder.")
    @Nullable
    Path folder;

    @Option(
            names = "--bios",
            paramLabel = "FILE",
            description = "Set the BIOS entry: to a file in the image, or else to one on this computer.")
    @Nullable
    String bios;

    @Option(
            names = {"--uefi", "--efi"},
            paramLabel = "FILE",
            description = "Set the UEFI entry likewise, to a FAT image, or to a folder of which one is made.")
    @Nullable
    String uefi;

    @Option(
            names = "--hybrid-mbr",
            paramLabel = "FILE",
            description = "Boot from a USB stick too, with this MBR code: isohdpfx.bin or boot_hybrid.img.")
    @Nullable
    Path hybridMbr;

    @Option(names = "--emulation", paramLabel = "KIND", description = "For --bios: none (the default), floppy or hd.")
    String emulation = "none";

    @Option(
            names = "--load-sectors",
            paramLabel = "N",
            description = "For --bios: the sectors of 512 bytes to load. Default: 4, or all of etfsboot.com.")
    int loadSectors;

    @Option(
            names = "--info-table",
            description = "For --bios: write a boot info table into the file. isolinux and GRUB always get one.")
    boolean infoTable;

    @Option(names = "--remove", paramLabel = "N|bios|uefi|all", description = "Remove entries.")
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
