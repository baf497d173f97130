package org.pitland.boot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.testing.BootPrograms;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;

/** The images in three of Debian's packages get new loaders among other edits, and boot those. */
@Slow
class PackagedImagesTest {
    @TempDir
    Path folder;

    private Path image;

    private void editAround(String packaged, String loaderPath, byte[] loader) throws IOException {
        image = Files.copy(Peers.installed(packaged), folder.resolve("image.iso"));
        Path source = Files.write(folder.resolve(Path.of(loaderPath).getFileName()), loader);
        Pitland.run(
                "add",
                image,
                Trees.file(folder.resolve("extra/large"), 3_000_000).getParent());
        Pitland.run("add", "--replace", "--to", Path.of(loaderPath).getParent(), image, source);
        Pitland.run("add", image, Trees.file(folder.resolve("small"), 70_000));
        Pitland.run("label", image, "EDITED");
    }

    private void shrinkAndBoot(int biosMark, int uefiMark) throws IOException {
        Pitland.run("rm", "-r", image, "extra");
        Pitland.run("resize", image, "min");
        Pitland.run("check", image);
        assertThat(Peers.program("bsdtar", "-xOf", image, "small").bytes())
                .isEqualTo(Files.readAllBytes(folder.resolve("small")));
        BootPrograms.assertBoots(image, "cdrom", biosMark, uefiMark);
        BootPrograms.assertBoots(image, "disk", biosMark, uefiMark);
    }

    @Test
    void memtest() throws IOException {
        editAround("/usr/lib/memtest86+/memtest86+x64.iso", "/boot/floppy.img", BootPrograms.floppyLoader(21));
        Pitland.run("boot", image, "--uefi", BootPrograms.uefi(folder.resolve("esp.img"), 22, 720));
        shrinkAndBoot(21, 22);
    }

    @Test
    void ipxe() throws IOException {
        editAround("/usr/lib/ipxe/ipxe.iso", "/isolinux.bin", BootPrograms.hybridLoader(31, 50_000, false));
        Pitland.run("add", "--replace", image, BootPrograms.uefi(folder.resolve("efi.img"), 32, 2880));
        shrinkAndBoot(31, 32);
    }

    @Test
    void grubRescue() throws IOException {
        editAround(
                "/usr/lib/grub-rescue/grub-rescue-cdrom.iso",
                "/boot/grub/i386-pc/eltorito.img",
                BootPrograms.hybridLoader(41, 50_000, true));
        shrinkAndBoot(41, 0);
    }
}
