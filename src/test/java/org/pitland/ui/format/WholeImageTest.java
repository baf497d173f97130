package org.pitland.ui.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import javafx.scene.control.ComboBox;
import org.junit.jupiter.api.Test;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.ops.create.Formatters;
import org.pitland.ops.edit.Edits;
import org.pitland.testing.BootPrograms;
import org.pitland.text.Sizes;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.EntryPath;

class WholeImageTest extends WindowTest {
    @Test
    void asksBeforeGrowingAndShrinksAgain() throws IOException {
        Path image = openSample();
        choices.add(Files.write(folder.resolve("large.bin"), new byte[9 << 20]));
        menu(Command.ADD_FILES);
        awaitWords(".dialog-pane", "Let the image grow to", "It has 8.0 MiB now");
        String question = get(() -> words(".dialog-pane .question").get(0));
        answer("Grow");
        awaitNoDialog();
        awaitWords("#files .table-row-cell:selected", "large.bin");
        save(image);
        assertThat(Files.size(image)).isGreaterThan(9 << 20);
        assertThat(question).contains(Sizes.rounded(Files.size(image)));

        menu(Command.DELETE);
        awaitWords("#file-count", "7 items");
        menu(Command.RESIZE);
        enter("#new-size", "100K");
        click("#accept");
        awaitWords("#problem", "needs at least");
        click("#smallest-size");
        accept();
        awaitWords("#show-changes", "(2)");
        save(image);
        assertThat(Files.size(image)).isLessThan(3 << 20);
        assertThat(savedText(image, "Recordings/fragmented.bin")).isEqualTo("fragment".repeat(30 << 10));
    }

    @Test
    void convertsToABridgeWhoseTreesCanBeBrowsedAndCompared() throws IOException {
        Path original = openSample();
        Path copy = folder.resolve("copy.iso");
        menu(Command.CONVERT);
        choose("#option-media-type", "DVD-ROM");
        choose("#option-udfrev", "1.02");
        choose("#option-bridge", "yes");
        choices.add(copy);
        accept();
        awaitTitle("copy.iso – Pitland");
        awaitWords(".status-bar", "UDF 1.02");

        eventually(
                () -> node("#tree-choice", ComboBox.class).getSelectionModel().select(1));
        awaitWords(".status-bar", "Rock Ridge");
        awaitWords("#files", "README.txt");
        clickInBanner("Show the Tree That Can Be Edited");
        awaitWords(".status-bar", "UDF 1.02");
        selectFile("README.txt");
        menu(Command.DELETE);
        awaitTitle("*copy.iso – Pitland");
        choices.add(original);
        menu(Command.COMPARE_IMAGE);
        eventually(() ->
                assertThat(words("#differences .table-row-cell")).containsExactly("/README.txt", "Only in sample.iso"));
    }

    @Test
    void setsAndRemovesABootEntry() throws IOException {
        Path image = folder.resolve("boot.iso");
        Path source = Files.createDirectory(folder.resolve("files"));
        // UEFI takes only a FAT image.
        BootPrograms.uefi(source.resolve("loader.bin"), 12, 360);
        try (Document made = new NewImageRequest(
                        OptionForm.settingsOf(Formatters.OPTIONS, Map.of("--media-type", "dvd", "--bridge", "yes")),
                        Optional.of(source))
                .build(Clock.systemUTC(), Progress.NONE, notices -> {})) {
            made.saveAs(image, Progress.NONE);
        }
        open(image);
        selectFile("loader.bin");
        awaitWords("#card", "loader.bin");
        menu(Command.BOOT);
        click("#boot-set");
        awaitWords("#boot-entries", "BIOS | /loader.bin");
        choose("#boot-platform", "UEFI");
        click("#boot-set");
        awaitWords("#boot-entries", "UEFI | /loader.bin");
        click("#boot-entries", "BIOS");
        click("#boot-remove");
        eventually(() -> assertThat(words("#boot-entries")).doesNotContain("BIOS"));
        answer("Close");
        awaitNoDialog();
        save(image);
        assertThat(saved(image, Volume::bootEntries))
                .extracting(BootEntry::platform)
                .containsExactly(BootEntry.Platform.UEFI);
    }

    @Test
    void turnsToAnEarlierGenerationAndShowsBothAddressesOfAVirtualBlock() throws IOException {
        Path image = folder.resolve("appended.iso");
        try (Document made = new NewImageRequest(
                        OptionForm.settingsOf(Formatters.OPTIONS, Purpose.APPENDABLE_DVD.presets()), Optional.empty())
                .build(Clock.systemUTC(), Progress.NONE, notices -> {})) {
            Edits.newFolder(made, EntryPath.parse("First"));
            made.saveAs(image, Progress.NONE);
            Edits.newFolder(made, EntryPath.parse("Second"));
            made.save(Progress.NONE);
        }
        open(image);
        awaitFiles("First", "Second");
        click("#show-hex");
        awaitWords("#inspector", "(physical), block", "(virtual), block");
        eventually(
                () -> node("#tree-choice", ComboBox.class).getSelectionModel().select(1));
        awaitFiles("First");
        awaitWords("#read-only", "cannot be edited");
    }
}
