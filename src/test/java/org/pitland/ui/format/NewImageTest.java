package org.pitland.ui.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import javafx.scene.control.Button;
import org.junit.jupiter.api.Test;
import org.pitland.document.Document;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.ops.create.Formatters;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.Summary;

class NewImageTest extends WindowTest {
    private Path saveAs(String name) {
        Path image = folder.resolve(name);
        choices.add(image);
        menu(Command.SAVE);
        awaitTitle(name + " – Pitland");
        return image;
    }

    @Test
    void validatesAsOneTypesAndSaysWhoCanUseTheResult() throws IOException {
        click("#start-new");
        awaitWords(
                "#layout-preview",
                "UDF 2.01, 512-byte blocks",
                "Linux 2.6.26 and later | reads and writes",
                "FreeBSD 5 and later | cannot read it");
        enter("#option-size", "lots");
        awaitWords("#problem", "Size: 'lots' is not a size");
        eventually(() -> assertThat(node("#accept", Button.class).isDisabled()).isTrue());

        choose("#purpose", "Rewritable Blu-ray");
        awaitWords(
                "#layout-preview",
                "UDF 2.50, 2048-byte blocks",
                "metadata partition",
                "Linux 2.6.26 and later | reads |");
        click("#advanced");
        choose("#option-udfrev", "1.02");
        awaitWords("#problem", "UDF revision: Blu-ray needs 2.50 or 2.60");
        choose("#option-udfrev", "2.60");
        enter("#option-size", "16M");
        enter("#option-label", "Archive");
        awaitWords("#layout-preview", "UDF 2.60", "16.0 MiB", "Anchors | 256, ");
        accept();

        awaitTitle("Archive – Pitland");
        Path image = saveAs("archive.iso");
        assertThat(saved(image, Volume::summary))
                .extracting(Summary::label, Summary::format)
                .containsExactly("Archive", "UDF 2.60");
        assertThat(image).hasSize(16 << 20);
    }

    @Test
    void makesAnImageJustLargeEnoughForAFolderAndSeesWhatItIsFor() throws IOException {
        Path film = folder.resolve("Film");
        Files.writeString(Files.createDirectories(film.resolve("BDMV")).resolve("index.bdmv"), "INDX0200");
        shortcut(Command.NEW);
        choices.add(film);
        click("#choose-folder");
        awaitWords("#layout-preview", "UDF 2.50", "just large enough");
        accept();

        awaitFiles("BDMV");
        awaitTitle("*Film – Pitland");
        Path image = saveAs("film.iso");
        assertThat(savedText(image, "BDMV/index.bdmv")).isEqualTo("INDX0200");
        assertThat(Files.size(image)).isLessThan(8 << 20);
    }

    @Test
    void everyPurposeGivesAVolumeThatTakesFiles() throws IOException {
        for (Purpose purpose : EnumSet.complementOf(EnumSet.of(Purpose.COMMODORE))) {
            try (Document made = new NewImageRequest(
                            OptionForm.settingsOf(Formatters.OPTIONS, purpose.presets()), Optional.empty())
                    .build(Clock.systemUTC(), Progress.NONE, notices -> {})) {
                ImportNode file = new ImportNode(
                        "a.bin",
                        EntryKind.FILE,
                        Attributes.of(0644, made.now()),
                        Content.of(new byte[5 << 20]),
                        "",
                        null,
                        List.of());
                Importer.add(made, List.of(file), EntryPath.ROOT, OnClash.REFUSE, Progress.NONE);
                assertThat(made.volume().list(made.volume().root()))
                        .as("%s", purpose)
                        .extracting(Entry::size)
                        .containsExactly(5L << 20);
            }
        }
    }

    @Test
    void relabelsAndProtectsAVolume() throws IOException {
        Path image = openSample();
        menu(Command.VOLUME_PROPERTIES);
        enter("#setting-uuid", "not hexadecimal");
        click("#accept");
        awaitWords("#problem", "uuid");
        enter("#setting-uuid", "0123456789abcdef");
        enter("#setting-label", "Renamed");
        choose("#protection", "Soft");
        accept();
        awaitWords("#read-only", "write-protected");
        awaitWords("#breadcrumb", "Renamed");
        eventually(() -> assertThat(menuItem(Command.ADD_FILES).isDisable()).isTrue());

        save(image);
        assertThat(saved(image, Volume::writeStatus).protection()).isEqualTo(Protection.SOFT);
        assertThat(saved(image, Volume::labelFields))
                .extracting(LabelField::value)
                .contains("Renamed", "0123456789abcdef");
    }

    @Test
    void aStickIsOfferedAsAnImgFile() {
        click("#start-new");
        enter("#option-size", "8M");
        enter("#option-label", "Stick");
        awaitWords("#layout-preview", "8.0 MiB");
        accept();
        awaitTitle("Stick – Pitland");
        choices.add(folder);
        menu(Command.SAVE);
        awaitTitle("Stick.img – Pitland");
    }
}
