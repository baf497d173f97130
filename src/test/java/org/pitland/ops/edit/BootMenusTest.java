package org.pitland.ops.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

class BootMenusTest {
    private static final String MENU =
            "search --no-floppy --set=root -l 'Old Disc'\nlinux /vmlinuz inst.stage2=hd:LABEL=Old\\x20Disc quiet\n";
    private static final String NEW_MENU =
            "search --no-floppy --set=root -l 'A Longer Name'\nlinux /vmlinuz inst.stage2=hd:LABEL=A\\x20Longer\\x20Name quiet\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "root=live:CDLABEL=OLD rd.live=hd:LABEL=OLD:/x | root=live:CDLABEL=My\\x20Disc rd.live=hd:LABEL=My\\x20Disc:/x",
                "search --label OLD --set root | search --label 'My Disc' --set root",
                "search -l \"OLD\" | search -l \"My Disc\"",
                "archisolabel=OLD | archisolabel=My\\x20Disc",
                "root=/dev/disk/by-label/OLD | root=/dev/disk/by-label/My\\x20Disc",
                "LABEL=OLDER menuentry 'Install OLD' | LABEL=OLDER menuentry 'Install OLD'",
                "label OLD | label OLD"
            })
    void onlyALabelThatIsSearchedForIsRewritten(String before, String after) {
        assertThat(BootMenus.rewrite(before, "OLD", "My Disc")).isEqualTo(after);
    }

    /** The menu in the EFI image ends just before a cluster does, so it needs another one for the longer label. */
    @ParameterizedTest
    @CsvSource({"true, -F 12 -s 1, 1440", "false, -F 16 -s 1, 4096", "false, -F 32 -s 1, 34000"})
    void labelNamesEachMenuAndRewritesThemOnRequest(boolean named, String fat, int kilobytes) throws IOException {
        Path tree = Trees.text(folder.resolve("tree/isolinux/isolinux.cfg"), MENU)
                .getParent()
                .getParent();
        Path esp = (named ? tree : folder).resolve("efi.img");
        String padding = "#".repeat(510 - MENU.length()) + "\n";
        Peers.program("mkfs.vfat", Pitland.options(fat), "-C", esp, kilobytes);
        Peers.program("mmd", "-i", esp, "::EFI", "::EFI/BOOT");
        Peers.program("mcopy", "-i", esp, Trees.text(folder.resolve("BOOT.conf"), padding + MENU), "::EFI/BOOT");
        Peers.program("mcopy", "-i", esp, Trees.file(folder.resolve("loader.efi"), 5000), "::EFI/BOOT");
        Path image = folder.resolve("installer.iso");
        String entry = named
                ? "-e efi.img -no-emul-boot -efi-boot-part --efi-boot-image"
                : "-append_partition 2 0xef " + esp + " -e --interval:appended_partition_2:all:: -no-emul-boot";
        Peers.program(
                "xorriso", "-as", "mkisofs", "-r", "-J", "-V", "Old Disc", Pitland.options(entry), "-o", image, tree);

        assertThat(Pitland.run("label", Files.copy(image, folder.resolve("copy.iso")), "New")
                        .err())
                .contains("/isolinux/isolinux.cfg looks for", "/EFI/BOOT/BOOT.conf in", "--update-boot");
        assertThat(Pitland.run("label", "--update-boot", image, "A Longer Name").err())
                .contains("changed the label in /isolinux/isolinux.cfg")
                .doesNotContain("warning");

        assertThat(Peers.program("bsdtar", "-xOf", image, "isolinux/isolinux.cfg")
                        .out())
                .isEqualTo(NEW_MENU);
        Path out = Files.createDirectory(folder.resolve("out"));
        Peers.program("xorriso", "-osirrox", "on", "-indev", image, "-extract_boot_images", out + "/");
        Path partition = out.resolve(named ? "gpt_part2_efi.img" : "mbr_part2_efi.img");
        Peers.program("fsck.vfat", "-n", partition);
        assertThat(Peers.program("mtype", "-i", partition, "::EFI/BOOT/BOOT.conf")
                        .out())
                .isEqualTo(padding + NEW_MENU);
        assertThat(Peers.program("mtype", "-i", partition, "::EFI/BOOT/loader.efi")
                        .bytes())
                .isEqualTo(Files.readAllBytes(folder.resolve("loader.efi")));
    }
}
