package org.pitland.ui.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.pitland.testing.BootPrograms;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;

class InstallerWindowTest extends WindowTest {
    private void startFrom(Path source) {
        shortcut(Command.NEW);
        choices.add(source);
        click("#choose-folder");
    }

    private Path saveAs(String name) {
        choices.add(folder.resolve(name));
        menu(Command.SAVE);
        awaitTitle(name + " – Pitland");
        return folder.resolve(name);
    }

    @Test
    void anUnpackedInstallerBecomesABootableImageWhoseEfiTreeIsEdited() throws IOException {
        Path tree = folder.resolve("Installer");
        BootPrograms.uefi(tree.resolve("boot/grub/efi.img"), 12, 360);
        Files.write(
                Files.createDirectories(tree.resolve("isolinux")).resolve("isolinux.bin"),
                BootPrograms.hybridLoader(11, 6000, false));
        Peers.installed("/usr/lib/ISOLINUX/isohdpfx.bin");
        startFrom(tree);
        eventually(
                () -> assertThat(node("#boot-uefi", TextField.class).getText()).isEqualTo("boot/grub/efi.img"));
        enter("#boot-bios", "missing.bin");
        awaitWords("#problem", "missing.bin");
        enter("#boot-bios", "isolinux/isolinux.bin");
        eventually(() -> assertThat(node("#accept", Button.class).isDisabled()).isFalse());
        accept();
        awaitFiles("boot", "isolinux");

        choose("#tree-choice", "EFI boot image");
        awaitFiles("EFI");
        choices.add(Trees.file(folder.resolve("grub.cfg"), 500_000));
        menu(Command.ADD_FILES);
        awaitFiles("EFI", "grub.cfg");

        Path image = saveAs("installer.iso");

        assertThat(Pitland.run("ls", "--tree", "efi", image).lines()).containsExactly("EFI", "grub.cfg");
        BootPrograms.assertBoots(image, "disk", 11, 0);
    }

    @Test
    void aSeedGetsItsLabelAndItsHashesAreCompared() throws IOException {
        Path data = Trees.text(folder.resolve("seed/user-data"), "#cloud-config\n");
        Trees.text(folder.resolve("seed/meta-data"), "");
        startFrom(data.getParent());
        awaitWords("#layout-preview", "ISO 9660, with Joliet");
        eventually(() -> assertThat(node("#accept", Button.class).isDisabled()).isFalse());
        accept();
        awaitFiles("meta-data", "user-data");
        Path image = saveAs("seed.iso");
        assertThat(Pitland.run("info", image).facts())
                .containsEntry("format", "iso9660")
                .containsEntry("label", "cidata");

        selectFile("user-data");
        menu(Command.PROPERTIES);
        enter("#hash-expected", Peers.program("md5sum", data).out().strip().toUpperCase(Locale.ROOT));
        awaitWords("#hash-verdict", "the same");
        enter("#hash-expected", "0".repeat(64));
        awaitWords("#hash-verdict", "differ");
        accept();

        menu(Command.VOLUME_PROPERTIES);
        enter("#hash-expected", Peers.program("sha256sum", "--tag", image).out().strip());
        awaitWords("#hash-verdict", "the same");
    }

    @Test
    void enterSetsABootEntryAndConvertTakesTheWholeDiscFromTheEfiTree() throws IOException {
        Path tree = folder.resolve("tree");
        BootPrograms.uefi(tree.resolve("efi.img"), 12, 360);
        Trees.text(tree.resolve("notes.xml"), "<a/>");
        Path image = open(Masters.genisoimage(tree, "-R"));
        selectFile("notes.xml");
        menu(Command.BOOT);
        eventually(
                () -> assertThat(node("#boot-file", TextField.class).getText()).isEmpty());
        choose("#boot-platform", "UEFI");
        enter("#boot-file", "efi.img");
        click("#boot-file");
        push(KeyCode.ENTER);
        awaitWords("#boot-entries", "/efi.img");
        click("#dismiss");
        awaitNoDialog();
        save(image);

        choose("#tree-choice", "EFI boot image");
        awaitWords("#card", "EFI boot image", "Part of");
        Path copy = folder.resolve("copy.iso");
        choices.add(copy);
        menu(Command.CONVERT);
        click("#accept");
        awaitTitle("copy.iso – Pitland");
        assertThat(Pitland.run("ls", copy).lines()).contains("efi.img", "notes.xml");
        assertThat(Pitland.run("ls", "--tree", "efi", copy).lines()).containsExactly("EFI");
    }
}
