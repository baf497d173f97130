package org.pitland.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Dumps;
import org.pitland.testing.Masters;
import org.pitland.testing.Outcome;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** Split and compressed images that are not as they should be, and containers that are only named. */
class PackedImagesTest {
    @TempDir
    Path folder;

    private Path plain;
    private byte[] volume;

    @BeforeEach
    void makeAVolume() throws IOException {
        Trees.text(folder.resolve("tree/a"), "first");
        plain = Masters.genisoimage(
                Trees.file(folder.resolve("tree/z"), 500_000).getParent(), "-R");
        volume = Files.readAllBytes(plain);
    }

    @Test
    void aMissingOrShortPartIsNamed() throws IOException {
        Path first = Dumps.split(volume, folder.resolve("disc.iso"), 200_000);
        Files.write(folder.resolve("disc.iso.002"), new byte[100]);
        Pitland.attempt("ls", first).failed(1, "disc.iso.002 is shorter");
        Files.delete(folder.resolve("disc.iso.002"));
        Pitland.attempt("ls", first).failed(1, "disc.iso.002 is missing");
    }

    @Test
    void aCompressedImageMayBeSplit() throws IOException {
        assertThat(Pitland.run(
                                "cat",
                                Dumps.split(Dumps.packed("gzip", plain), folder.resolve("disc.iso.gz"), 100_000),
                                "a")
                        .out())
                .isEqualTo("first");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "xz"})
    void aStreamThatIsCutOpensAsFarAsItGoesAndOneThatIsSpoiltDoesNot(String program) throws IOException {
        byte[] packed = Dumps.packed(program, plain);
        Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(packed, packed.length / 2));
        Outcome start = Pitland.run("cat", cut, "a");
        assertThat(start.out()).isEqualTo("first");
        assertThat(start.err()).contains("cut short");
        Pitland.attempt("cat", cut, "z").failed(1, "truncated");

        packed[packed.length / 2] ^= 1;
        Pitland.attempt("cat", Files.write(folder.resolve("spoilt"), packed), "z")
                .failed(1, program + " stream");
    }

    @Test
    void unpackingShowsProgressAndStopsAtTheLimit() throws IOException {
        Path packed = Files.write(folder.resolve("disc.gz"), Dumps.packed("gzip", plain));
        List<Long> done = new ArrayList<>();
        try (FileSource source = FileSource.open(packed, true)) {
            assertThatThrownBy(() -> new Compressed(300_000).open(source, (step, bytes, total) -> done.add(bytes)))
                    .hasMessageContaining("which is the limit");
        }
        assertThat(done).isSorted().last().isNotEqualTo(0L);
    }

    @ParameterizedTest
    @CsvSource({"32777,CDROM,High Sierra", "1024,BD,HFS", "0,MComprHD,CHD", "0,MEDIA DESCRIPTOR,MDS"})
    void whatIsNotReadIsNamed(int offset, String signature, String name) throws IOException {
        byte[] file = ByteBuffer.allocate(40_000)
                .put(offset, signature.getBytes(StandardCharsets.US_ASCII))
                .array();
        Pitland.attempt("ls", Files.write(folder.resolve("other"), file)).failed(1, name);
    }
}
