package org.pitland.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.pitland.testing.BootPrograms;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** The images and folders that the manual's commands name. The installers are stand-ins, made by other programs. */
final class ManualInputs {
    private static final String MENU = """
        set timeout=30
        menuentry "Install" {
            linux /vmlinuz root=live:CDLABEL=LINUX
        }
        """;

    private static final String UEFI = " -eltorito-alt-boot -no-emul-boot -e ";

    private ManualInputs() {}

    static Path makeIn(Path folder) throws IOException {
        Path photos = folder.resolve("photos");
        for (String name : List.of("beach.jpg", "forest.jpg", "harbour.jpg")) {
            Trees.file(photos.resolve(name), 3_000_000);
        }
        Trees.file(folder.resolve("film/BDMV/index.bdmv"), 120);
        Trees.file(folder.resolve("film/BDMV/STREAM/00000.m2ts"), 100 * 6144);
        Trees.text(folder.resolve("autounattend.xml"), "<unattend/>\n");
        windows(folder);
        linux(folder);
        sticks(folder, photos);
        discs(folder, photos);
        Pitland.run("set", "create", "--size=8M", folder.resolve("archive"), photos);
        Pitland.run("format", "-m", "worm", "--size=2M", folder.resolve("worm.img"));
        return folder;
    }

    private static void windows(Path folder) throws IOException {
        Path tree = folder.resolve("setup-files");
        Trees.file(tree.resolve("boot/etfsboot.com"), 4096);
        Trees.file(tree.resolve("boot/bootfix.bin"), 1024);
        Trees.file(tree.resolve("sources/install.wim"), 300_000);
        BootPrograms.uefi(tree.resolve("efi/microsoft/boot/efisys.bin"), 1, 360);
        BootPrograms.uefi(tree.resolve("efi/microsoft/boot/efisys_noprompt.bin"), 2, 360);
        String options = "-udf -b boot/etfsboot.com -no-emul-boot" + UEFI + "efi/microsoft/boot/efisys.bin";
        Files.move(Masters.genisoimage(tree, options), folder.resolve("windows.iso"));
    }

    private static void linux(Path folder) throws IOException {
        Path tree = folder.resolve("unpacked");
        Path menu = Files.copy(Trees.text(tree.resolve("boot/grub/grub.cfg"), MENU), folder.resolve("grub.cfg"));
        Path efi = BootPrograms.uefi(tree.resolve("boot/grub/efi.img"), 3, 360);
        Peers.program("mcopy", "-i", efi, menu, "::EFI/BOOT/grub.cfg");
        Files.copy(
                Peers.installed("/usr/lib/ISOLINUX/isolinux.bin"),
                Files.createDirectories(tree.resolve("isolinux")).resolve("isolinux.bin"));
        Peers.program("sh", "-c", "cd \"$0\" && md5sum ./boot/grub/* >md5sum.txt", tree);
        String options =
                "-r -J -V LINUX -isohybrid-mbr /usr/lib/ISOLINUX/isohdpfx.bin -b isolinux/isolinux.bin -no-emul-boot"
                        + " -boot-load-size 4 -boot-info-table"
                        + UEFI + "boot/grub/efi.img -isohybrid-gpt-basdat";
        Files.move(Masters.xorriso(tree, options), folder.resolve("linux.iso"));
    }

    private static void sticks(Path folder, Path photos) throws IOException {
        for (String name : List.of("stick.img", "broken.img")) {
            Pitland.run("format", "--label=Stick", "--size=64M", folder.resolve(name));
            Pitland.run("add", folder.resolve(name), photos);
        }
        // These blocks hold the first anchor and the start of the bitmap.
        Peers.program(
                "dd",
                "if=/dev/zero",
                "of=" + folder.resolve("broken.img"),
                Pitland.options("bs=512 seek=256 count=3 conv=notrunc"));
    }

    /** Given a map with -H, ddrescue acts as if the drive could not read what that map leaves out. */
    private static void discs(Path folder, Path photos) throws IOException {
        Path disc = folder.resolve("disc.iso");
        Pitland.run("create", "--label=Photos", disc, photos);
        Path readable =
                Trees.text(folder.resolve("readable.map"), "0 +\n0 4096000 +\n4096000 20480 -\n4116480 99999999 +\n");
        Peers.program(
                "ddrescue",
                "-q",
                "-b2048",
                "-H",
                readable,
                disc,
                folder.resolve("scratched.iso"),
                folder.resolve("scratched.map"));
    }
}
