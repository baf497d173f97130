package org.pitland.udf.allocation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.testing.Trees;
import org.pitland.udf.MemoryVolume;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.partition.FileCounts;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Vat;
import org.pitland.udf.partition.VirtualPartition;

class VirtualWriterTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"-m cdr -r 1.50", "-m dvdr", "-m bdr"})
    void unsavedEditsShareOneNewTableInTheLastSectorAndLeaveSavedSectorsAlone(String options) throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, options);
        long savedTable = disc.read().vat().orElseThrow().block();
        ByteRange saved = new ByteRange(0, disc.overlay().size());

        for (String name : List.of("a", "b", "c")) {
            disc.add(name, 5000);
        }

        LogicalVolume volume = disc.read();
        Vat vat = volume.vat().orElseThrow();
        assertThat(vat.generations(volume.dataPartition())).map(Vat::block).containsExactly(vat.block(), savedTable);
        assertThat(volume.dataPartition().sectorOf(vat.block()))
                .isEqualTo(volume.disc().last());
        assertThat(vat.counts()).contains(new FileCounts(3, 1));
        assertThat(disc.overlay().changedRanges(saved)).isEmpty();
        assertThat(disc.findingCodes()).isEmpty();
    }

    @Test
    void anImageThatEndedOnAPacketBoundaryDoesSoAgain() throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, "-m dvdr");
        disc.add("a", 100);
        assertThat(disc.read().disc().sectors() % 16).isZero();
    }

    @Test
    void aSavedBlockMovesWhenItIsWrittenAndAnUnsavedOneStays() throws IOException {
        EditContext context = MemoryVolume.formatted(folder, "-m cdr").startEdit();
        VirtualPartition partition =
                context.volume().first(VirtualPartition.class).orElseThrow();
        Bytes block = Bytes.of(Trees.noise(2048, 1));

        context.blocks().write(partition.address(0), block);
        long moved = partition.target(0);
        context.blocks().write(partition.address(0), block);

        assertThat(moved).isGreaterThan(partition.vat().block());
        assertThat(partition.target(0)).isEqualTo(moved);
    }

    @Test
    void closingASavedDiscFillsItsPartitionAndPutsAnAnchor256SectorsBeforeTheTable() throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, "-m cdr --size=2M");
        EditContext context = disc.startEdit();
        context.closeDisc();
        context.finish();

        LogicalVolume volume = disc.read();
        long last = volume.disc().last();
        assertThat(last).isEqualTo(volume.dataPartition().sectors().end() - 1);
        assertThat(volume.session().anchors()).map(SectorDescriptor::sector).containsExactly(256L, last - 256);
        assertThat(volume.isAppendable()).isFalse();
    }
}
