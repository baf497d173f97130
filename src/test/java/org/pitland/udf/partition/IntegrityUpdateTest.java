package org.pitland.udf.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.udf.MemoryVolume;

class IntegrityUpdateTest {
    @TempDir
    Path folder;

    @Test
    void uniqueIdsSkipTheFirstSixteenOfEveryLowHalf() throws IOException {
        IntegrityUpdate update =
                new IntegrityUpdate(MemoryVolume.formatted(folder, "").read());
        assertThat(update.takeUniqueId()).isEqualTo(16);

        update.skipTo(0xFFFF_FFFFL);
        assertThat(update.takeUniqueId()).isEqualTo(0xFFFF_FFFFL);
        assertThat(update.takeUniqueId()).isEqualTo(0x1_0000_0010L);
    }

    @Test
    void countsThatWereTooLowNeverFallBelowAnEmptyRoot() throws IOException {
        IntegrityUpdate update =
                new IntegrityUpdate(MemoryVolume.formatted(folder, "").read());
        update.count(true, -1);
        update.count(false, -1);
        assertThat(update.counts()).isEqualTo(new FileCounts(0, 1));
    }

    @ParameterizedTest
    @CsvSource({"-m hd,0", "-m worm,1"})
    void theDescriptorIsRewrittenInPlaceUnlessTheMediumIsWriteOnce(String options, int step) throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, options);
        LogicalVolume saved = MemoryVolume.formatted(folder, options).read();
        IntegrityUpdate update = new IntegrityUpdate(disc.read());
        update.count(false, 1);

        update.write(MemoryVolume.NOW, saved, false);

        long before = saved.integrity().current().orElseThrow().sector();
        assertThat(disc.read().integrity().current().orElseThrow().sector()).isEqualTo(before + step);
        assertThat(disc.read().counts()).contains(new FileCounts(1, 1));
    }
}
