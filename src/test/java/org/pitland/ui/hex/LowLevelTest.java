package org.pitland.ui.hex;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.EntryPath;

class LowLevelTest extends WindowTest {
    private void showAnchor() {
        menu(Command.GO_TO);
        enter("#address", "256");
        accept();
        menu(Command.SHOW_STRUCTURE);
        awaitWords("#descriptor-heading", "Anchor");
    }

    private void typeAt(long offset, KeyCode... keys) {
        menu(Command.SHOW_HEX);
        run(() -> node("#hex", HexView.class).moveCaret(offset, false));
        Stream.of(keys).forEach(this::push);
    }

    @Test
    void overtypesOnlyBehindTheSwitchAndKeepsChecksumsUnlessToldNotTo() throws IOException {
        Path image = openSample();
        long reserved = 256 * 2048 + 100;
        showAnchor();
        typeAt(reserved, KeyCode.A, KeyCode.B);
        awaitWords(".status-label", "turn on");
        awaitTitle("sample.iso – Pitland");

        click("#low-level");
        typeAt(reserved, KeyCode.A, KeyCode.B);
        eventually(() -> {
            HexPage page = node("#hex", HexView.class).page();
            assertThat(page.has(reserved) && page.byteAt(reserved) == 0xAB && page.isUnsaved(reserved))
                    .isTrue();
        });
        awaitWords("#verdicts", "Tag Checksum is correct", "Descriptor CRC is correct");

        clickInBanner("Keep Checksums Valid");
        typeAt(reserved, KeyCode.C, KeyCode.D);
        awaitWords("#show-findings", "(1)");
        awaitWords("#verdicts", "Descriptor CRC is wrong");
        shortcut(Command.UNDO);
        awaitWords("#worst-finding", "Not checked");
        save(image);
        assertThat(Files.readAllBytes(image)[(int) reserved]).isEqualTo((byte) 0xAB);
        assertThat(saved(image, Volume::findings)).isEmpty();
    }

    @Test
    void editsAFieldByItsTypeInTheSameHistoryAsFileEdits() throws IOException {
        Path image = openSample();
        selectFile("Empty");
        push(KeyCode.DELETE);
        awaitWords("#file-count", "6 items");
        selectFile("README.txt");
        menu(Command.LOW_LEVEL);
        menu(Command.SHOW_STRUCTURE);
        click("#fields", "Uid");
        push(KeyCode.F2);
        enter("#field-value", "many");
        click("#accept");
        awaitWords("#problem", "number");
        enter("#field-value", "0x3E8");
        accept();
        awaitWords("#fields .tree-table-row-cell:selected", "Uid", "1000");

        click("#show-changes");
        awaitWords("#changes", "Delete Empty", "Change Uid | 1 block", "Extended File Entry of /README.txt");
        eventually(() -> assertThat(all("#before-and-after Text"))
                .extracting(line -> ((javafx.scene.text.Text) line).getText())
                .anyMatch(line -> line.matches(".*FF FF FF FF.*E8 03 00 00.*")));
        save(image);
        assertThat(saved(image, volume -> Lookup.entry(volume, EntryPath.parse("README.txt")))
                        .attributes()
                        .uid())
                .isEqualTo(1000);
    }

    @Test
    void aFlippedBitStandsOutInTheMap() throws IOException {
        openSample();
        selectFile("README.txt");
        menu(Command.LOW_LEVEL);
        menu(Command.SHOW_MAP);
        awaitWords("#block-facts", "README.txt", "0, which means in use");
        click("#block-facts", "Flip");
        awaitWords("#block-facts", "1, which means free", "Wrong bits | 1; show the next");
        awaitWords(".legend", "Wrong bit");
        shortcut(Command.UNDO);
        eventually(() -> assertThat(words(".legend")).doesNotContain("Wrong bit"));
    }
}
