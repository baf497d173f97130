package org.pitland.udf.resize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.space.Extent;
import org.pitland.udf.MemoryVolume;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.edit.UdfEditor;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.edit.NoSpaceException;

class PartitionResizerTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"-m hd,4", "-m hd,20", "-m dvdram,20", "-m cdrw --sparspace=32,20", "--space=unalloctable,4"})
    void theTrailerFollowsThePartitionToTheNewEnd(String options, long mebibytes) throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, options);
        long oldLast = disc.read().disc().last();

        UdfEditor editor = disc.editor();
        editor.resize(mebibytes << 20, false);
        editor.finish();

        LogicalVolume volume = disc.read();
        long last = (mebibytes << 20) / volume.blockSize() - 1;
        Extent partition = volume.dataPartition().sectors();
        assertThat(volume.session().anchors()).map(SectorDescriptor::sector).containsExactly(256L, last - 256, last);
        assertThat(volume.session().reserve().firstExtent().start()).isBetween(last - 256, last);
        assertThat(partition.end()).isBetween(last - 256 - 96, last - 256);
        assertThat(partition.length() % 8).isZero();
        assertThat(volume.disc().descriptorAt(oldLast))
                .as("the old last anchor")
                .isEmpty();
        assertThat(disc.findingCodes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"-m dvd,true", "-m hd,false", "-m cdr,false", "-m worm,false"})
    void onlyAMasteredImageGrowsByItself(String options, boolean grows) throws IOException {
        assertThat(PartitionResizer.growsByItself(
                        MemoryVolume.formatted(folder, options).read()))
                .isEqualTo(grows);
    }

    @Test
    void aSizeThatWouldCutOffDataIsRefused() throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, "");
        disc.add("large", 3 << 20);
        UdfEditor editor = disc.editor();
        editor.resize(2 << 20, false);

        assertThatThrownBy(editor::finish).isInstanceOf(NoSpaceException.class);
    }
}
