package org.pitland.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Processes;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;

@Slow
class FuzzTest {
    @TempDir
    Path folder;

    /** Inputs that once failed. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "07a7fea90b0280ff8dfea9a8f10238c201",
                "b680f05d70a18a65bef6c00df5b2a9ffca",
                "049461520091017fa29e617ff0ff7fea7fa079280000264001980d51970204ff80",
                "01e1daa000ff914088fae8d3da55027f7f225fba77adff7f01738f540001ff205f"
            })
    @Timeout(60)
    void aFormerFindIsAnswered(String input) {
        assertThat(catchThrowable(
                        () -> ImageFuzzer.fuzzerTestOneInput(HexFormat.of().parseHex(input))))
                .isNull();
    }

    @Test
    @Timeout(120)
    void seededChangesOfDumpsAreAnswered() {
        for (int seed = 0; seed < 200; seed++) {
            byte[] input = Trees.noise(5 + seed % 3 * 4, seed);
            input[0] = (byte) seed;
            assertThat(catchThrowable(() -> DumpFuzzer.fuzzerTestOneInput(input)))
                    .as(HexFormat.of().formatHex(input))
                    .isNull();
        }
    }

    /** {@code -Dpitland.fuzz=-max_total_time=600} makes it a long run, and {@code -Dpitland.fuzzer=DumpFuzzer} one of dumps. */
    @Test
    void jazzerFindsNothingInAShortSeededRun() throws IOException {
        Path corpus = Files.createDirectory(folder.resolve("corpus"));
        for (int seed = 0; seed < 64; seed++) {
            byte[] input = Trees.noise(17, seed);
            input[0] = (byte) seed;
            Files.write(corpus.resolve("seed-" + seed), input);
        }
        Outcome run = Peers.run(Processes.java(
                "256m",
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + ImageFuzzer.class.getPackageName() + "."
                        + System.getProperty("pitland.fuzzer", "ImageFuzzer"),
                "--instrumentation_includes=org.pitland.**",
                "--hooks=true",
                "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.FilePathTraversal",
                "--reproducer_path=" + folder,
                "-artifact_prefix=" + folder + "/",
                "-max_len=49",
                "-timeout=60",
                "-rss_limit_mb=0",
                Pitland.options(System.getProperty("pitland.fuzz", "-seed=1 -runs=400")),
                corpus));
        assertThat(run.succeeded().err()).containsPattern("Done \\d+ runs");
    }
}
