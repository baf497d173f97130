package org.pitland.udf.allocation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.udf.MemoryVolume;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.partition.MetadataPartition;

class MetadataWriterTest {
    @TempDir
    Path folder;

    @Test
    void aFullPartitionGrowsByWholeUnitsStaysInOnePieceAndKeepsItsMirrorInStep() throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, "-r 2.50 --duplicate-metadata --metadata-blocks=32");
        for (int i = 0; i < 40; i++) {
            disc.add("file" + i, 3000);
        }

        MetadataPartition partition = disc.read().first(MetadataPartition.class).orElseThrow();
        MetadataPartition mirror = partition.duplicate().orElseThrow();
        assertThat(partition.length()).isEqualTo(64);
        assertThat(partition.files().get(0).allocation().extents()).hasSize(1);
        for (long block = 0; block < partition.length(); block++) {
            BlockAddress address = partition.address(block);
            assertThat(mirror.offsetOf(address)).isNotEqualTo(partition.offsetOf(address));
            assertThat(mirror.read(address).toArray())
                    .isEqualTo(partition.read(address).toArray());
        }
        assertThat(disc.findingCodes()).isEmpty();
    }
}
