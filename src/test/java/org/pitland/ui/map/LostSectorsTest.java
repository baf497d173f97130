package org.pitland.ui.map;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Dumps;
import org.pitland.testing.Masters;
import org.pitland.testing.Trees;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;

class LostSectorsTest extends WindowTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHurtFileIsMarkedAndItsSectorPainted(boolean large) throws IOException {
        Trees.file(folder.resolve("tree/sound"), 5000);
        Path hurt = Trees.file(folder.resolve("tree/hurt"), 50_000);
        Path image = Masters.base(hurt.getParent(), "");
        byte[] bytes = Files.readAllBytes(image);
        int sector = Dumps.offsetOf(bytes, hurt) / 2048 + 3;
        Dumps.mark(bytes, sector * 2048, sector);
        Files.write(image, bytes);
        if (large) {
            try (RandomAccessFile file = new RandomAccessFile(image.toFile(), "rw")) {
                file.setLength(65 << 20);
            }
        }
        open(image);
        if (large) {
            menu(Command.CHECK);
            awaitWords("#findings", "/hurt: 2048 of its 50000 bytes are lost");
        }
        awaitWords("#files", "2.0 KiB lost");
        selectFile("hurt");
        click("#show-map");
        eventually(() -> assertThat(node("#map", MapView.class).tileOf(sector))
                .map(TileReader.Tile::state)
                .contains(BlockState.LOST));
    }
}
