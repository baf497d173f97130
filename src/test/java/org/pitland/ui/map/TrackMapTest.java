package org.pitland.ui.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.pitland.cbm.Disks;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;

class TrackMapTest extends WindowTest {
    private static final long FIRST_OF_TRACK_17 = 336;

    private MapView map() {
        return node("#map", MapView.class);
    }

    @Test
    void aDiskIsDrawnAndAddressedByTrackAndSector() throws IOException {
        open(Disks.sound(folder, "--commodore=d64"));
        click("#show-map");
        eventually(() -> assertThat(map().tileOf(FIRST_OF_TRACK_17).map(TileReader.Tile::state))
                .contains(BlockState.DATA));
        assertThat(get(() -> map().screenPointOf(FIRST_OF_TRACK_17 + 20).getX()))
                .isEqualTo(get(() -> map().screenPointOf(FIRST_OF_TRACK_17).getX()));

        click(get(() -> map().screenPointOf(FIRST_OF_TRACK_17)));
        awaitWords("#block-facts", "Block 17/0", "336", "Data of /a.prg");
        push(KeyCode.RIGHT);
        push(KeyCode.DOWN);
        awaitWords("#block-facts", "Block 18/1", "Directory of /");
        eventually(() -> assertThat(words(".legend")).contains("Data").doesNotContain("Wrong bit"));

        menu(Command.GO_TO);
        enter("#address", "17/10");
        accept();
        awaitWords("#block-facts", "Block 17/10", "a.prg");
    }
}
