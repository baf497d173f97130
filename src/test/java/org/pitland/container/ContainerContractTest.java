package org.pitland.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.io.TruncatedException;
import org.pitland.testing.Dumps;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** What every container must do. A new container adds a constant to {@link Wrapping}. */
@ParameterizedClass
@EnumSource(ContainerContractTest.Wrapping.class)
class ContainerContractTest {
    enum Wrapping {
        RAW_SECTORS,
        RAW_SECTORS_WITH_SUBCHANNELS,
        RAW_SECTORS_AFTER_A_PREGAP,
        CUE_SHEET,
        CUE_SHEET_OF_RAW_SECTORS,
        MODE_2_SECTORS,
        NRG_OF_RAW_SECTORS,
        NRG_AFTER_AUDIO,
        CSO,
        CSO_OF_LARGE_BLOCKS,
        GZIP,
        XZ,
        SPLIT;

        /** Whether the container holds nothing but the image, which a copy then holds plainly. */
        boolean isOnlyPacking() {
            return compareTo(CSO) >= 0;
        }
    }

    private final Wrapping wrapping;

    @TempDir
    Path folder;

    private byte[] volume;
    private Path data;
    private Path opened;

    ContainerContractTest(Wrapping wrapping) {
        this.wrapping = wrapping;
    }

    @BeforeEach
    void wrapAVolume() throws IOException {
        Pitland.run("create", "-m", "dvd", folder.resolve("plain"), Trees.mixed(folder.resolve("tree")));
        volume = Files.readAllBytes(folder.resolve("plain"));
        data = Files.write(
                folder.resolve("disc.bin"),
                switch (wrapping) {
                    case RAW_SECTORS, CUE_SHEET_OF_RAW_SECTORS -> raw(2352, 0);
                    case RAW_SECTORS_WITH_SUBCHANNELS -> raw(2448, 0);
                    case RAW_SECTORS_AFTER_A_PREGAP -> raw(2352, 150);
                    case CUE_SHEET, SPLIT -> volume;
                    case MODE_2_SECTORS -> Dumps.mode2(volume);
                    case NRG_OF_RAW_SECTORS -> Dumps.nrgAtOnce(Dumps.raw(volume, 1, 0), 2352, 5);
                    case NRG_AFTER_AUDIO -> Dumps.nrgAfterAudio(volume);
                    case CSO -> Dumps.cso(volume, 2048, 0);
                    case CSO_OF_LARGE_BLOCKS -> Dumps.cso(volume, 16384, 2);
                    case GZIP -> Dumps.packed("gzip", folder.resolve("plain"));
                    case XZ -> Dumps.packed("xz", folder.resolve("plain"));
                });
        data = wrapping == Wrapping.SPLIT ? Dumps.split(volume, data, 300_001) : data;
        opened = wrapping.name().startsWith("CUE")
                ? Trees.text(folder.resolve("disc.cue"), "FILE \"disc.bin\" BINARY\n")
                : data;
    }

    private byte[] raw(int stride, int pregap) {
        int sectors = pregap + volume.length / 2048;
        ByteBuffer raw = ByteBuffer.allocate(sectors * stride);
        for (int sector = 0; sector < sectors; sector++) {
            raw.put(sector * stride, HexFormat.of().parseHex("00ffffffffffffffffffff0000020001"));
            if (sector >= pregap) {
                raw.put(sector * stride + 16, volume, (sector - pregap) * 2048, 2048);
            }
        }
        return raw.array();
    }

    @Test
    void anyRangeReadsAsInThePlainImage() throws IOException {
        try (Document document = Pitland.open(opened)) {
            assertThat(document.bytes().size()).isEqualTo(volume.length);
            Random random = new Random(1);
            for (int i = 0; i < 200; i++) {
                int start = random.nextInt(volume.length - 9000);
                int length = random.nextInt(9000);
                assertThat(document.bytes().read(start, length))
                        .isEqualTo(Arrays.copyOfRange(volume, start, start + length));
            }
            assertThatThrownBy(() -> document.bytes().read(volume.length - 1L, 2))
                    .isInstanceOf(TruncatedException.class);
        }
    }

    @Test
    void itsFilesAreThoseOfThePlainImage() throws IOException {
        assertThat(Manifests.ofImage(opened)).isEqualTo(Manifests.ofFolder(folder.resolve("tree")));
    }

    @Test
    void anEditIsSavedOrRefusedWithTheWayOut() throws IOException {
        if (wrapping == Wrapping.CUE_SHEET) {
            Pitland.run("mkdir", opened, "new");
            assertThat(Pitland.run("ls", data).lines()).contains("new");
        } else {
            Pitland.refuses(data, List.of("mkdir", opened, "new"), "convert it");
        }
    }

    @Test
    void saveAsCopiesTheFileAndNoticesAChange() throws IOException {
        try (Document first = Pitland.open(opened);
                Document second = Pitland.open(opened)) {
            first.saveAs(folder.resolve("copy"), Progress.NONE);
            assertThat(folder.resolve("copy"))
                    .hasSameBinaryContentAs(wrapping.isOnlyPacking() ? folder.resolve("plain") : data);

            Files.setLastModifiedTime(data, FileTime.fromMillis(0));
            assertThatThrownBy(() -> second.saveAs(folder.resolve("late"), Progress.NONE))
                    .hasMessageContaining("another program has changed");
        }
    }
}
