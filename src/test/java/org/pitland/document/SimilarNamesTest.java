package org.pitland.document;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.testing.Pitland;

class SimilarNamesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"Setup.EXE, setup.exe, true", "caf\u00e9, cafe\u0301, true", "cafe, caf\u00e9, false"})
    void aNameThatWindowsOrMacosCannotTellFromItsNeighbourIsReported(String old, String added, boolean reported)
            throws IOException {
        Path image = Pitland.format(folder, "");
        Pitland.run("mkdir", image, old);

        assertThat(Pitland.run("mkdir", image, added).err().contains("only in case or Unicode form"))
                .isEqualTo(reported);
        assertThat(Pitland.run("mkdir", image, "other").err()).isEmpty();
    }

    @Test
    void changingTheCaseOfANameIsNotReported() throws IOException {
        Path image = Pitland.format(folder, "");
        Pitland.run("mkdir", image, "docs");

        assertThat(Pitland.run("mv", image, "docs", "Docs").err()).isEmpty();
    }
}
