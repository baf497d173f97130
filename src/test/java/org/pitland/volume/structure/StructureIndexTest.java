package org.pitland.volume.structure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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
}
