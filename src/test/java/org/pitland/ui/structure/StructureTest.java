package org.pitland.ui.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Comparator;
import javafx.geometry.Point2D;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.pitland.ui.WindowTest;
import org.pitland.ui.kit.Command;

class StructureTest extends WindowTest {
    @Test
    void showsADescriptorsFieldsAndFollowsItsPointers() throws IOException {
        openSample();
        click("#show-structure");
        enter("#structure-filter", "anchor 256");
        click("#structure-matches", "Anchor Volume Descriptor Pointer");
        awaitWords("#descriptor-heading", "block 256");
        awaitWords("#verdicts", "Tag Checksum is correct", "Descriptor CRC is correct");
        awaitWords("#fields", "Main Volume Descriptor Sequence Extent", "ECMA-167");
        enter("#structure-filter", "");

        click(get(() -> all("#fields .hyperlink").stream()
                .map(link -> link.localToScreen(20, 6))
                .min(Comparator.comparingDouble(Point2D::getY))
                .orElseThrow()));
        awaitWords("#descriptor-heading", "Primary Volume Descriptor");
        awaitWords("#structure-tree .tree-cell:selected", "Primary Volume Descriptor");
        shortcut(Command.BACK);
        awaitWords("#descriptor-heading", "Anchor Volume Descriptor Pointer");
        shortcut(Command.FORWARD);
        awaitWords("#descriptor-heading", "Primary Volume Descriptor");

        click("#fields", "Volume Identifier");
        awaitWords("#inspector", "Volume Identifier", "Pitland sample", "32 B");
        click("#copy-json");
        eventually(() -> assertThat(clipboard()).contains("\"title\" : \"Primary Volume Descriptor\"", "\"clause\""));
        click("#copy-text");
        eventually(() ->
                assertThat(clipboard()).startsWith("Primary Volume Descriptor").contains("Volume Identifier"));
    }

    @Test
    void aFileLeadsToItsEntryAndBack() throws IOException {
        openSample();
        selectFile("README.txt");
        shortcut(Command.SHOW_STRUCTURE);
        awaitWords("#descriptor-heading", "Extended File Entry", "/README.txt");
        push(KeyCode.RIGHT);
        click("#structure-tree", "220 B, embedded");
        awaitWords("#extents", "Extent 1", "220 bytes");
        click("#descriptor-heading", "/README.txt");
        awaitWords("#files .table-row-cell:selected", "README.txt");
    }
}
