package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.ops.create.BootFiles;
import org.pitland.ops.create.NewImage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {"Make an image from a folder.", "Without --size, the image is just large enough for the files."},
        footer = {
            "  pitland create --label Photos new.iso photos                            # a data disc",
            "  pitland create -m bd new.iso film                                       # a Blu-ray",
            "  pitland create --iso9660 --bios isolinux/isolinux.bin new.iso unpacked  # a bootable disc"
        })
final class CreateCommand extends NewVolumeCommand {
    @Parameters(
            index = "1",
            paramLabel = "FOLDER",
            description = "The folder whose content goes into the image. If it holds BDMV or VIDEO_TS, the image is a"
                    + " Blu-ray or a video DVD.")
    Path folder = Path.of("");

    @Mixin
    final ExcludeOption exclude = new ExcludeOption();

    @Option(
            names = "--bios",
            order = 55,
            paramLabel = "PATH",
            description = "Boot by BIOS with this loader, such as isolinux/isolinux.bin. PATH is within FOLDER.")
    @Nullable
    String bios;

    @Option(
            names = {"--efi", "--uefi"},
            order = 56,
            paramLabel = "PATH",
            description =
                    "Boot by UEFI with this FAT image, or with one that Pitland makes from this EFI folder. PATH is"
                            + " within FOLDER.")
    @Nullable
    String uefi;

    @Option(
            names = "--hybrid-mbr",
            order = 57,
            paramLabel = "FILE",
            description =
                    "Also boot from a USB stick, with the MBR code in FILE: isohdpfx.bin, boot_hybrid.img, or a hybrid"
                            + " ISO.")
    @Nullable
    Path hybridMbr;

    @Override
    int run(Terminal terminal) throws IOException {
        BootFiles boot =
                new BootFiles(Optional.ofNullable(bios), Optional.ofNullable(uefi), Optional.ofNullable(hybridMbr));
        NewImage planned = NewImage.ofFolder(
                folder,
                exclude.parsed(),
                boot,
                settingsFor(image),
                target(image, terminal),
                clock(terminal),
                terminal.progress());
        BootFiles found = boot.isEmpty() ? BootFiles.foundIn(folder) : BootFiles.NONE;
        if (!found.isEmpty()) {
            terminal.warn(folder + " looks like an installer, but the image will not boot; to make it boot, add "
                    + found.asOptions());
        }
        return make(planned, image, false, terminal);
    }
}
