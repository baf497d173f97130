package org.pitland.udf.edit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.io.Content;
import org.pitland.udf.MemoryVolume;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.entry.EntryPath;

class UdfLimitsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"-m hd,100", "-m hd,70000", "-m dvd,100", "--strategy=4096,5000"})
    void aFileTakesWhatTheEstimatorSays(String options, int size) throws IOException {
        UdfEditor editor = MemoryVolume.formatted(folder, options).editor();
        Limits limits = editor.limits();
        long before = limits.freeBytes();

        editor.createFile(EntryPath.parse("a"), Content.of(new byte[size]), MemoryVolume.ATTRIBUTES);

        assertThat(before - limits.freeBytes()).isEqualTo(limits.sizeEstimator().ofFile(size));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a\0b"})
    void aLinkTargetThatCannotBeRecordedIsRefusedWithTheLinksPath(String target) {
        assertThatThrownBy(() -> UdfLimits.checkTarget(EntryPath.parse("link"), target))
                .isInstanceOfSatisfying(
                        FileSystemException.class, e -> assertThat(e.getFile()).isEqualTo("/link"));
    }
}
