package org.pitland.ui.hex;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javafx.geometry.Point2D;
import javafx.scene.control.ToggleButton;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.ui.model.Addresses;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;

class HexTest extends WindowTest {
    private static final long ANCHOR = 256 * 2048;

    private HexView view() {
        return node("#hex", HexView.class);
    }

    private Point2D pointOfByte(long position) {
        eventually(() -> assertThat(view().page().has(position)).isTrue());
        return get(() -> view().screenPointOf(position));
    }

    private void goTo(String address, String unit) {
        menu(Command.GO_TO);
        enter("#address", address);
        choose("#unit", unit);
        accept();
    }

    private void awaitCaret(long position) {
        eventually(() -> assertThat(view().caret()).isEqualTo(position));
    }

    @Test
    void namesTheFieldUnderThePointerAndSelectsItOnAClick() throws IOException {
        openSample();
        menu(Command.SHOW_STRUCTURE);
        goTo("0x100", "Blocks of the image");
        awaitCaret(ANCHOR);
        jumpTo(pointOfByte(ANCHOR + 12));
        awaitWords(".status-label", "block 256 + 12", "Anchor Volume Descriptor Pointer › Tag Location: 256");
        click(pointOfByte(ANCHOR + 12));
        awaitWords("#fields .tree-table-row-cell:selected", "Tag Location");
        awaitWords("#structure-tree .tree-cell:selected", "sector 256");
        awaitWords("#inspector", "32 LE | 256", "32 BE | 65536");

        push(KeyCode.SHIFT, KeyCode.RIGHT);
        push(KeyCode.SHIFT, KeyCode.RIGHT);
        shortcut(Command.COPY);
        eventually(() -> assertThat(clipboard()).isEqualTo("00 01 00"));
    }

    @Test
    void goesToAddressesFindsAndKeepsBookmarks() throws IOException {
        Path image = openSample();
        goTo("3", "Blocks of Partition 0");
        awaitCaret(saved(
                image, volume -> volume.layout().spaceMaps().get(0).offsetOf(3).orElseThrow()));
        menu(Command.GO_TO);
        enter("#address", "99999999");
        click("#accept");
        awaitWords("#problem", "no such address");
        answer("Cancel");
        awaitNoDialog();

        goTo("100", "Bytes");
        awaitCaret(100);
        enter("#find", "NSR03");
        menu(Command.FIND_NEXT);
        awaitCaret(17 * 2048 + 1);
        contextMenu("#hex", "Copy as Text");
        eventually(() -> assertThat(clipboard()).isEqualTo("NSR03"));
        menu(Command.BOOKMARK);

        choose("#find-kind", "Text, 16");
        enter("#find", "Привет");
        menu(Command.FIND_NEXT);
        awaitWords("#inspector", "File Identifier", "Привет.txt");
        choose("#find-kind", "Hex");
        enter("#find", "DE AD BE EF 99");
        menu(Command.FIND_NEXT);
        awaitWords(".status-label", "Not found");

        menu(Command.CLOSE);
        open(image);
        click("#show-hex");
        click("#bookmarks");
        click(".context-menu", "0x8801  NSR Descriptor (NSR03)");
        awaitCaret(17 * 2048 + 1);
    }

    @Test
    void showsAFragmentedFileAsOneStream() throws IOException {
        openSample();
        openFolder("Recordings");
        selectFile("fragmented.bin");
        click("#show-hex");
        awaitWords("#inspector", "Data of /Recordings/fragmented.bin");
        eventually(() -> assertThat(view().source().size()).isEqualTo(240 << 10));
        long seam = get(() -> view().source().ranges().get(0).length());
        run(() -> {
            view().moveCaret(seam - 4, false);
            view().moveCaret(seam + 3, true);
        });
        awaitWords("#inspector", "8 B at");
        contextMenu("#hex", "Copy as Text");
        eventually(() -> {
            assertThat(clipboard()).isEqualTo("mentfrag");
            assertThat(view().page().offsetAt(seam)).isNotEqualTo(view().page().offsetAt(seam - 1) + 1);
        });
    }

    @Test
    void reachesTheEndOfAHugeImageAndCancelsASearchOfIt() throws IOException {

        Path image = folder.resolve("huge.img");
        org.pitland.testing.Pitland.run("format", "-b", 32768, "--size", "64G", image)
                .succeeded();
        open(image);
        shortcut(Command.SHOW_HEX);
        click("#hex-entry");
        shortcut(Command.SHOW_HEX);
        push(shortcutKey(), KeyCode.END);
        awaitWords("#inspector", "1 B at 0xFFFFFFFFF", "Anchor");

        enter("#find", "nowhere to be found");
        menu(Command.FIND_NEXT);
        awaitWords(".status-bar", "Finding");
        click("#cancel-work");
        eventually(() -> assertThat(all(".status-bar > * > .progress-bar")).isEmpty());
        awaitCaret((64L << 30) - 1);
    }

    @Test
    void switchesBetweenContentAndEntryAndLeavesTheFileListInPlace() throws IOException {
        openSample();
        openFolder("Documents");
        selectFile("report.txt");
        click("#show-hex");
        eventually(() -> assertThat(view().page().has(0) && view().page().byteAt(0) == 'A')
                .isTrue());

        click("#hex-entry");
        awaitWords("#inspector", "Extended File Entry of /Documents/report.txt");
        long entry = get(() -> view().caret());
        click(pointOfByte(entry + 36));
        awaitWords("#inspector", "Uid");
        awaitFiles("Letters", "note-again.txt", "report.txt");
    }

    @Test
    void thePanelDescribesTheBytesThatShowAfterADeleteAndAnUndo() throws IOException {
        openSample();
        selectFile("README.txt");
        click("#show-hex");
        click("#hex-entry");
        for (Command command : List.of(Command.DELETE, Command.UNDO)) {
            menu(command);
            awaitWords("#file-count", command == Command.DELETE ? "6 items" : "7 items");
            eventually(() -> assertThat(String.join(" | ", words("#inspector")))
                    .contains("at 0x" + Addresses.hex(view().caret()) + " |")
                    .doesNotContain("README"));
        }
    }

    @Test
    void savesARangeOfBlocks() throws IOException {
        Path image = openSample();
        menu(Command.SAVE_BLOCKS);
        enter("#last-block", "99999");
        awaitWords("#problem", "ends with block 4095");
        enter("#first-block", "16");
        enter("#last-block", "0x12");
        choices.add(folder.resolve("blocks.bin"));
        accept();
        awaitWords(".status-label", "Saved 6.0 KiB");
        assertThat(folder.resolve("blocks.bin"))
                .hasBinaryContent(Arrays.copyOfRange(Files.readAllBytes(image), 16 * 2048, 19 * 2048));
    }

    @Test
    void goingToAFilesDataDoesNotLightEntry() throws IOException {
        long data = saved(
                openSample(),
                volume -> volume.dataRanges(Lookup.entry(volume, EntryPath.parse("/Documents/report.txt")))
                        .get(0)
                        .start());
        goTo(Long.toString(data), "Bytes");
        awaitCaret(data);
        eventually(() ->
                assertThat(node("#hex-entry", ToggleButton.class).isSelected()).isFalse());
        click("#hex-entry");
        eventually(() ->
                assertThat(node("#hex-entry", ToggleButton.class).isSelected()).isTrue());
    }
}
