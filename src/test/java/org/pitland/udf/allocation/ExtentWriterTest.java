package org.pitland.udf.allocation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.space.Extent;
import org.pitland.udf.MemoryVolume;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;

class ExtentWriterTest {
    @TempDir
    Path folder;

    @Test
    void aLongRunIsCutBelowAGibibyteAtAMultipleOfTheUnit() {
        long blocks = 524_256;
        List<Extent> run = List.of(new Extent(10, 600_000));

        assertThat(ExtentWriter.split(FileExtent.Type.RECORDED, 1, run, blocks * 2048 + 5, 2048, 96))
                .containsExactly(
                        FileExtent.recorded(blocks * 2048, new BlockAddress(1, 10)),
                        FileExtent.recorded(5, new BlockAddress(1, 10 + blocks)));
    }

    /** The entry has room for 37 descriptors, and a continuation for 61, of which one points to the next. */
    @ParameterizedTest
    @CsvSource({"37,0", "38,1", "97,1", "98,2"})
    void extentsThatOverflowTheEntryAreReadBackThroughContinuations(int count, int continuations) throws IOException {
        EditContext context = MemoryVolume.formatted(folder, "").startEdit();
        NodeWriter nodes = context.nodes();
        FileNode node =
                nodes.create(0, FileEntry.EXTENDED, FileType.FILE, IcbTag.STRATEGY_4, 16, MemoryVolume.ATTRIBUTES);
        List<FileExtent> extents = IntStream.range(0, count)
                .mapToObj(i -> FileExtent.recorded(512, new BlockAddress(0, 1000 + 2L * i)))
                .toList();

        nodes.setExtents(node, extents, count * 512L);
        nodes.write(node);

        Allocation allocation = FileNode.read(context.volume(), node.address()).allocation(context.volume());
        assertThat(allocation.extents()).isEqualTo(extents);
        assertThat(allocation.continuations()).hasSize(continuations);
    }
}
