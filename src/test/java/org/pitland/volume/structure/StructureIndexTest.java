package org.pitland.volume.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pitland.io.ByteRange;

class StructureIndexTest {
    @Test
    void aStepReadsOnlyAFewLargeFolders() {
        AtomicInteger read = new AtomicInteger();
        List<Structure> folders = Stream.generate(() -> new Structure(null, "Folder").withChildren(folder -> {
                    read.incrementAndGet();
                    return Stream.generate(() -> new Structure(folder, "File"))
                            .limit(500)
                            .toList();
                }))
                .limit(100)
                .toList();
        StructureIndex index = new StructureIndex(folders);

        index.step(2000);
        assertThat(read.get()).isBetween(4, 5);

        while (!index.isComplete()) {
            index.step(2000);
        }
        assertThat(read.get()).isEqualTo(100);
    }

    @Test
    void rangesAreFoundAcrossPagesAndBehindALongOne() {
        RangeIndex index = new RangeIndex();
        for (int i = 20_000; i > 0; i--) {
            index.add(List.of(new ByteRange(10L * i, i == 7000 ? 50_000 : 5)), i, BlockUse.DATA);
        }

        assertThat(index.overlapping(new ByteRange(118_004, 20)))
                .map(RangeIndex.Item::owner)
                .containsExactly(7000, 11_800, 11_801, 11_802);
        assertThat(ByteRange.totalLength(index.union(Set.of(BlockUse.DATA)))).isEqualTo(50_000 + 5 * 15_000);
        assertThat(index.union(Set.of(BlockUse.ENTRY))).isEmpty();
    }
}
