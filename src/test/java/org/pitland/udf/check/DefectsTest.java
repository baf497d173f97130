package org.pitland.udf.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.udf.MemoryVolume;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.volume.check.Finding;

class DefectsTest {
    @TempDir
    Path folder;

    private Defects defectsOf(String options) throws IOException {
        return new Defects(MemoryVolume.formatted(folder, options).read());
    }

    @Test
    void ofTwoFindingsOfOneKindAtOnePlaceTheOneWithAFixIsKept() throws IOException {
        Defects defects = defectsOf("");
        defects.add(UdfProblem.DESCRIPTOR_CRC.at(512, "by a reader"));
        defects.add(UdfProblem.DESCRIPTOR_CRC.at(512, "by a pass"), "seal it", Phase.ENTRIES, editor -> {});
        defects.add(UdfProblem.DESCRIPTOR_CRC.at(512, "by a reader again"));
        defects.add(UdfProblem.FIELD_VALUE.at(512, "one field"));
        defects.add(UdfProblem.FIELD_VALUE.at(512, "another field"));

        assertThat(defects.findings()).map(Finding::message).containsExactly("by a pass", "one field", "another field");
    }

    @ParameterizedTest
    @CsvSource({"-m hd,1", "-m worm,0", "-m cdr,0"})
    void sectorsAreNeverRewrittenOnAWriteOnceVolume(String options, int fixes) throws IOException {
        Defects defects = defectsOf(options);
        defects.addRaw(UdfProblem.ANCHOR_DAMAGED.at(0, "damaged"), "restore it", now -> {});

        assertThat(defects.rawFixes).hasSize(fixes);
        assertThat(defects.findings())
                .hasSize(1)
                .filteredOn(finding -> finding.fix().isPresent())
                .hasSize(fixes);
    }
}
