package org.pitland.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.NotAnImageException;

/** Images as they arrive. */
class ContainersTest {
    @TempDir
    Path folder;

    private Path tree;
    private byte[] volume;

    @BeforeEach
    void makeAVolume() throws IOException {
        tree = Trees.mixed(folder.resolve("tree"));
        Pitland.run("create", "-m", "dvdram", "--size=2M", folder.resolve("volume"), tree);
        volume = Files.readAllBytes(folder.resolve("volume"));
    }

    private void assertReadsAndTakesAFile(Path image) throws IOException {
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
        Pitland.run("add", image, Trees.file(tree.resolve("more"), 40_000));
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dos", "gpt"})
    void aVolumeInAPartitionIsEditedWithinIt(String table) throws IOException {
        Path disk = Trees.file(folder.resolve("DISK.RAW"), 6 << 20);
        Path script = Trees.text(folder.resolve("script"), "label: " + table + "\n2048,2048\n4096,4096\n");
        Peers.run(new ProcessBuilder(Peers.locate("sfdisk"), "-q", disk.toString()).redirectInput(script.toFile()))
                .succeeded();
        byte[] before = Files.readAllBytes(disk);
        System.arraycopy(volume, 0, before, 2 << 20, volume.length);
        Files.write(disk, before);
        assertReadsAndTakesAFile(disk);
        assertThat(Files.readAllBytes(disk))
                .startsWith(Arrays.copyOf(before, 2 << 20))
                .endsWith(Arrays.copyOfRange(before, 4 << 20, 6 << 20));
        Pitland.refuses(disk, List.of("resize", disk, "3M"), "partition");
    }

    @Test
    void paddingAfterTheEndIsKept() throws IOException {
        Path image = Files.write(folder.resolve("padded.Iso"), Arrays.copyOf(volume, volume.length + 700_001));
        assertReadsAndTakesAFile(image);
        assertThat(image).hasSize(volume.length + 700_001L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-m dvd", "-m cdr", "--bridge"})
    void aSessionWithoutItsLeadingBlocksIsEdited(String options) throws IOException {
        Path image = folder.resolve("session.img");
        Pitland.run("create", Pitland.options(options), "--startblock=11712", image, tree);
        assertThat(Pitland.run("info", image).facts()).containsEntry("startblock", "11712");
        assertReadsAndTakesAFile(image);
        assertThat(Files.size(image)).isLessThan(3 << 20);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void rawSectorsAreReadThroughACueSheetAndConverted(int mode) throws IOException {
        ByteBuffer raw = ByteBuffer.wrap(Trees.noise(volume.length / 2048 * 2352, 1));
        for (int sector = 0; sector < volume.length / 2048; sector++) {
            raw.put(sector * 2352, HexFormat.of().parseHex("00ffffffffffffffffffff00000200" + "0" + mode))
                    .put(sector * 2352 + 8 + 8 * mode, volume, sector * 2048, 2048);
        }
        Path bin = Files.write(folder.resolve("My Disc.bin"), raw.array());
        Path cue = Trees.text(
                folder.resolve("sheet.CUE"),
                "\uFEFFFILE \"C:\\rips\\MY DISC.BIN\" BINARY\r\n  TRACK 01 MODE" + mode
                        + "/2352\r\n    INDEX 01 00:00:00\r\n");
        assertThat(Manifests.ofImage(cue)).isEqualTo(Manifests.ofFolder(tree));
        Pitland.refuses(bin, List.of("mkdir", bin, "x"), "raw CD sectors", "convert");
        Pitland.run("convert", "--size=2M", bin, folder.resolve("cooked.iso"));
        assertReadsAndTakesAFile(folder.resolve("cooked.iso"));
    }

    @Test
    void aTruncatedIsoSaysHowMuchIsMissing() throws IOException {
        Path image = Masters.genisoimage(tree, "-J -R");
        Files.write(image, Arrays.copyOf(Files.readAllBytes(image), (int) Files.size(image) - 400_000));
        assertThat(Pitland.run("ls", image).err()).contains("truncated", "400000 bytes");
    }

    @Test
    void aCueSheetThatNamesItselfIsNoImage() throws IOException {
        Path cue = Trees.text(folder.resolve("loop.cue"), "FILE \"loop.cue\" BINARY\n");
        assertThatThrownBy(() -> Pitland.open(cue)).isInstanceOf(NotAnImageException.class);
    }
}
