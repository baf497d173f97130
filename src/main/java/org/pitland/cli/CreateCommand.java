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

@Command(description = "Make an image from a folder, just large enough unless sized.")
final class CreateCommand extends NewVolumeCommand {
    @Parameters(
            index = "1",
            paramLabel = "FOLDER",
            description = "Its content becomes the root. One with BDMV or VIDEO_TS sets the medium.")
    Path folder = Path.of("");

    @Mixin
    final ExcludeOption exclude = new ExcludeOption();

    @Option(
            names = "--bios",
            order = 55,
            paramLabel = "PATH",
            description = "The BIOS loader within FOLDER, such as isolinux/isolinux.bin.")
    @Nullable
    String bios;

    @Option(
            names = {"--efi", "--uefi"},
            order = 56,
            paramLabel = "PATH",
            description = "The UEFI FAT image within FOLDER, or the folder to make one of.")
    @Nullable
    String uefi;

    @Option(
            names = "--hybrid-mbr",
            order = 57,
            paramLabel = "FILE",
            description = "Boot from a USB stick too, with this MBR code: isohdpfx.bin or boot_hybrid.img.")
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
