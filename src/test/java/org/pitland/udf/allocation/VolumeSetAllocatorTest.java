package org.pitland.udf.allocation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.document.Document;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.udf.UdfVolume;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.VolumeChoice;

class VolumeSetAllocatorTest {
    @TempDir
    Path folder;

    @Test
    void dataFillsTheMembersFromTheFirstAndEntriesStartOnTheLast() throws IOException {
        Trees.file(folder.resolve("tree/large"), 2_000_000);
        Path set = folder.resolve("set");
        Pitland.run("set", "create", "--size=1M", set, folder.resolve("tree"));

        try (Document document = Pitland.open(set)) {
            UdfVolume udf = (UdfVolume) document.volume();
            Session root = SessionSearch.find(udf.device(), VolumeChoice.NEWEST).orElseThrow();
            LogicalVolume volume = LogicalVolume.open(root, OptionalLong.empty());
            FileNode file = FileNode.read(
                    volume, BlockAddress.unpack(udf.list(udf.root()).get(0).id()));

            assertThat(file.address().partition()).isEqualTo(volume.partitions().size() - 1);
            assertThat(file.allocation(volume).extents())
                    .map(extent -> extent.start().partition())
                    .containsExactly(0, 1, 2, 3);
        }
    }
}
