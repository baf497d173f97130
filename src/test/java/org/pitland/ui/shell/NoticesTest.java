package org.pitland.ui.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;

/** What an edit means for the disc shows before it is saved. */
class NoticesTest extends WindowTest {
    private Path openInstaller() throws IOException {
        Path tree =
                Trees.text(folder.resolve("tree/grub.cfg"), "search -l OLD\n").getParent();
        Trees.text(tree.resolve("md5sum.txt"), "0".repeat(32) + "  ./grub.cfg\n");
        Path image = folder.resolve("installer.iso");
        Pitland.run("create", "-l", "OLD", image, tree);
        return open(image);
    }

    @Test
    void aNewLabelGoesIntoTheBootMenuAndTheChecksumsAreRenewed() throws IOException {
        Path image = openInstaller();
        menu(Command.VOLUME_PROPERTIES);
        enter("#setting-label", "NEW");
        accept();
        awaitWords("#checksums", "md5sum.txt");

        save(image);

        assertThat(savedText(image, "grub.cfg")).isEqualTo("search -l NEW\n");
        assertThat(savedText(image, "md5sum.txt")).startsWith("99946adac7ad1617164c263eac77933d");
        eventually(() -> assertThat(all("#checksums")).isEmpty());
    }

    @Test
    void aBootMenuThatKeepsTheOldLabelIsNamedUntilTheEditIsUndone() throws IOException {
        openInstaller();
        menu(Command.VOLUME_PROPERTIES);
        enter("#setting-label", "NEW");
        click("#update-boot");
        accept();
        awaitWords("#warnings", "/grub.cfg looks for the disc by its old label");

        menu(Command.UNDO);

        eventually(() -> assertThat(all("#warnings")).isEmpty());
    }

    @Test
    void theChecksumsCanBeLeft() throws IOException {
        Path image = openInstaller();
        menu(Command.VOLUME_PROPERTIES);
        enter("#setting-label", "NEW");
        accept();
        clickInBanner("Renew when saving");

        save(image);

        assertThat(savedText(image, "md5sum.txt")).startsWith("0".repeat(32));
    }
}
