package org.pitland.udf.disc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.io.FileDevice;
import org.pitland.layout.Bytes;
import org.pitland.overlay.Overlay;
import org.pitland.testing.Masters;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.Tag;

class PaddedAnchorsTest {
    /** genisoimage pads with anchors. One at sector 512 is where a volume of 4096-byte blocks has its first. */
    @Test
    void paddingIsNotTakenForASessionWithLargerBlocks(@TempDir Path folder) throws IOException {
        Path image =
                Masters.base(Trees.file(folder.resolve("tree/file"), 350_000).getParent(), "");
        try (FileDevice file = FileDevice.openForReading(image);
                Overlay device = new Overlay(file)) {
            assertThat(Tag.is(DescriptorType.ANCHOR, Bytes.read(device, 512 * 2048, 2048)))
                    .isTrue();

            assertThat(UdfProbe.bytesMissingAtStart(device)).isEmpty();
        }
    }
}
