package org.pitland.ui.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javafx.scene.control.ComboBox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.ops.create.Sample;
import org.pitland.testing.Masters;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.ui.model.Addresses;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.SpaceMap;

/** The Bitmap page, on each kind of record of free space. */
class BitmapTest extends WindowTest {
    private void awaitBlock(String block) {
        eventually(() -> assertThat(words("#bit-rows .current-block")).containsExactly(block));
    }

    @Test
    void aFilesFirstBlockLeadsToItsByteWhoseBitCanBeFlipped() throws IOException {
        Path image = openSample();
        long start = saved(image, volume -> volume.dataRanges(Lookup.entry(volume, Sample.FRAGMENTED)))
                .get(0)
                .start();
        SpaceMap.Bit bit = saved(image, volume -> {
            SpaceMap map = volume.layout().spaceMaps().get(0);
            return map.bitOf(map.blockAt(start).orElseThrow()).orElseThrow();
        });
        byte before = Files.readAllBytes(image)[(int) bit.offset()];
        openFolder("Recordings");
        selectFile("fragmented.bin");
        click("#card", "Show Its Bits");
        awaitBlock("" + start / 2048);
        awaitWords("#bit-rows", "Byte 0x" + Addresses.hex(bit.offset()) + " = 00", "Data of fragmented.bin");
        eventually(
                () -> assertThat(words("#bit-rows")).filteredOn("Flip"::equals).hasSize(8));

        click("#flip-" + bit.bit());
        answer("Turn On and Flip");
        awaitNoDialog();
        click("#next-free");
        click("#next-wrong");
        awaitBlock("" + start / 2048);
        save(image);

        assertThat(Files.readAllBytes(image)[(int) bit.offset()]).isEqualTo((byte) (before ^ (1 << bit.bit())));
    }

    @Test
    void aFollowedBitIsTheOneThatFlipsAndItsByteNamesItsEightBlocks() throws IOException {
        openSample();
        menu(Command.LOW_LEVEL);
        menu(Command.GO_TO);
        enter("#address", "342");
        accept();
        click("#show-map");
        click("#block-facts", "bit 5 of byte 0x80822");
        awaitBlock("342");
        click("#show-hex");
        awaitWords("#inspector", "Its bits are for | blocks 337–344", "Block 342");
        click("#inspector", "Flip");
        awaitWords(".status-label", "Flip bit 5 of the byte at 0x80822");

        menu(Command.GO_TO);
        enter("#address", "0x80824");
        choose("#unit", "Bytes");
        accept();
        awaitWords("#inspector", "blocks 353–360");
        eventually(() -> assertThat(words("#inspector")).doesNotContain("Flip"));
        click("#show-bitmap");
        awaitBlock("353");
        click(get(() -> node("#bitmap", BitmapView.class).screenPointOf(100)));
        awaitBlock("357");
        click("#bit-rows", "Data of fragmented.bin");
        awaitWords("#structure-tree .tree-cell:selected", "Data");
    }

    @ParameterizedTest
    @CsvSource({
        "a.img,--size=20M -m bdre,A 1 means free,metadata",
        "a.d64,'',A 1 means free,",
        "a.iso,'',has no bitmap,",
        "a.img,--size=2M --space=unalloctable,has no bitmap,"
    })
    void servesEveryKindOfRecord(String name, String options, String note, String area) throws IOException {
        Path image = folder.resolve(name);
        Pitland.run(
                "create",
                Pitland.options(options),
                image,
                Trees.file(folder.resolve("tree/a.prg"), 5000).getParent());
        open(image);
        click("#show-bitmap");
        awaitWords("#bitmap-note", note);
        if (area != null) {
            eventually(() -> assertThat(
                            node("#bitmap-scope", ComboBox.class).getValue().toString())
                    .contains(area));
        }
        selectFile(get(() -> words("#files .name").get(0)));
        awaitWords("#bit-rows", "in use", "a.prg");
        eventually(() -> assertThat(words("#bit-rows").contains("Flip")).isEqualTo(note.contains("means")));
    }

    @Test
    void theLegendExplainsItsColours() throws IOException {
        openSample();
        click("#thin-map");
        click("#explain-colours");
        awaitWords(".bubble", "Owned by nothing", "Set aside", "Recorded as free");
    }

    @Test
    void anIsoFilesBitIsThatOfItsData() throws IOException {
        Path image = open(Masters.genisoimage(
                Trees.file(folder.resolve("tree/data"), 9000).getParent(), "-R"));
        long start = saved(image, volume -> volume.dataRanges(Lookup.entry(volume, EntryPath.parse("data"))))
                .get(0)
                .start();
        selectFile("data");
        click("#card", "Show Its Bits");
        awaitBlock("" + start / 2048);
    }
}
