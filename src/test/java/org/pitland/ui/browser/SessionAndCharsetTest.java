package org.pitland.ui.browser;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.pitland.testing.Peers;
import org.pitland.testing.Trees;
import org.pitland.text.CodePages;
import org.pitland.ui.WindowTest;

class SessionAndCharsetTest extends WindowTest {
    @Test
    void anEarlierSessionIsShownInTheCodePageThatWasChosen() throws IOException {
        Path disc = folder.resolve("grown.iso");
        Peers.program("xorriso", "-dev", disc, "-map", Trees.text(folder.resolve("AAAA"), "a"), "/AAAA");
        Peers.program("xorriso", "-dev", disc, "-map", folder.resolve("AAAA"), "/later");
        String recorded = new String("日本".getBytes(CodePages.parse("Shift_JIS")), StandardCharsets.ISO_8859_1);
        Files.writeString(
                disc,
                Files.readString(disc, StandardCharsets.ISO_8859_1).replace("AAAA", recorded),
                StandardCharsets.ISO_8859_1);
        open(disc);
        choose("#charset-choice", "Names in Shift_JIS");
        awaitFiles("later", "日本");
        choose("#tree-choice", "Session at sector 32");
        awaitFiles("日本");
    }
}
