package org.pitland.ui.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.pitland.testing.Trees;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;
import org.pitland.volume.Volume;
import org.pitland.volume.report.Summary;

class CommodoreFormatTest extends WindowTest {
    @Test
    void makesADiskFromAFolderAndConvertsIt() throws IOException {
        Path source = Trees.text(folder.resolve("games/intro.prg"), "intro").getParent();
        click("#start-new");
        choose("#purpose", "Commodore");
        awaitWords("#layout-preview", "Commodore D64", "664 BLOCKS FREE");
        enter("#option-tracks", "50");
        awaitWords("#problem", "Tracks: a D64 has 35 to 42");
        enter("#option-tracks", "40");
        choices.add(source);
        click("#choose-folder");
        awaitWords("#layout-preview", "GAMES", "749 BLOCKS FREE");
        accept();
        awaitFiles("intro.prg");
        awaitWords(".status-bar", "748 of 749 blocks free");

        Path copy = folder.resolve("copy.d81");
        menu(Command.CONVERT);
        choose("#option-commodore", "D81");
        choices.add(copy);
        accept();
        awaitTitle("copy.d81 – Pitland");
        assertThat(savedText(copy, "intro.prg")).isEqualTo("intro");
        assertThat(saved(copy, Volume::summary))
                .extracting(Summary::label, Summary::format)
                .containsExactly("GAMES", "Commodore D81");
    }
}
