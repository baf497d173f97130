package org.pitland.ui.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.layout.FieldValue;
import org.pitland.ops.edit.RawEdits;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.ui.model.Addresses;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

class MapTest extends WindowTest {
    private TileReader.Tile tile(long block) {
        return node("#map", MapView.class)
                .tileOf(block)
                .orElseThrow(() -> new AssertionError("block " + block + " is not drawn"));
    }

    private void pick(long block) {
        eventually(() -> tile(block));
        click(get(() -> node("#map", MapView.class).screenPointOf(block)));
    }

    private static List<ByteRange> extentsOf(Volume volume, String path) throws IOException {
        return volume.layout()
                .structureOf(Lookup.entry(volume, EntryPath.parse(path)))
                .children()
                .get(0)
                .blocks();
    }

    @Test
    void aBitTellsItsBlockItsByteAndItsOwner() throws IOException {
        Path image = openSample();
        long offset = saved(image, volume -> extentsOf(volume, "Documents/report.txt"))
                .get(0)
                .start();
        SpaceMap.Bit bit = saved(image, volume -> {
            SpaceMap map = volume.layout().spaceMaps().get(0);
            return map.bitOf(map.blockAt(offset).orElseThrow()).orElseThrow();
        });
        long block = offset / 2048;
        click("#show-map");
        awaitWords("#block-facts", "Free");
        zoomToBits();
        eventually(() -> assertThat(tile(block).bit()).isZero());
        pick(block);

        String stored = "bit " + bit.bit() + " of byte 0x" + Addresses.hex(bit.offset());
        awaitWords("#block-facts", "Block " + block, "Data of /Documents/report.txt", "0, which means in use", stored);
        awaitWords("#files .table-row-cell:selected", "report.txt");
        push(KeyCode.RIGHT);
        awaitWords("#block-facts", "Block " + (block + 1));
        push(KeyCode.LEFT);
        click("#block-facts", stored);
        awaitWords("#bit-rows .current-block", "" + block);
        click("#show-hex");
        awaitWords("#inspector", "1 B at 0x" + Addresses.hex(bit.offset()), "Block " + block);
        click("#show-map");
        eventually(() -> assertThat(tile(block).selected())
                .as("the byte lights up the blocks that it stands for")
                .isTrue());
    }

    @Test
    void lightsUpAFilesExtentsAndMarksUnsavedBlocks() throws IOException {
        Path image = openSample();
        List<ByteRange> extents = saved(image, volume -> extentsOf(volume, "Recordings/fragmented.bin"));
        click("#show-map");
        openFolder("Recordings");
        selectFile("fragmented.bin");
        awaitWords("#block-facts", "1 of 8 files");
        eventually(() -> assertThat(extents)
                .hasSizeGreaterThan(1)
                .allMatch(extent -> tile(extent.start() / 2048).selected()));
        eventually(() -> assertThat(words(".legend")).contains("Data", "Free").doesNotContain("Wrong bit", "Unsaved"));

        push(KeyCode.DELETE);
        awaitWords(".legend", "Unsaved");
        eventually(() ->
                assertThat(tile(extents.get(0).start() / 2048 + 8).state()).isEqualTo(BlockState.FREE));
    }

    @Test
    void showsThePaddingBitsOfAPartition() throws IOException {
        Path image = sampleFile("odd.iso");
        long blocks = saved(image, volume -> volume.layout().spaceMaps().get(0).blocks()) - 3;
        try (Document document = Document.open(image, OpenOptions.EDIT, Clock.systemUTC())) {
            StructureIndex index = StructureIndex.complete(document.volume().layout());
            for (Structure descriptor :
                    index.descriptorsIn(new ByteRange(0, document.bytes().size()))) {
                for (FieldValue field : descriptor.fields()) {
                    if (Set.of("Partition Length", "Number of Bits").contains(field.name())) {
                        RawEdits.setField(document, descriptor, field, Long.toString(blocks), index);
                    }
                }
            }
            document.save(Progress.NONE);
        }
        open(image);
        click("#show-map");
        choose("#map-scope", "Partition 0");
        zoomToBits();
        menu(Command.SHOW_MAP);
        push(KeyCode.END);
        eventually(() -> assertThat(tile(blocks).state()).isEqualTo(BlockState.PADDING));
        pick(blocks);
        awaitWords("#block-facts", "Bit " + blocks % Byte.SIZE + " of the bitmap’s last byte");
    }

    private void zoomToBits() {
        eventually(() -> node("#map", MapView.class).zoomTo(Zoom.BITS));
    }
}
