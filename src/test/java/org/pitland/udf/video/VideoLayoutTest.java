package org.pitland.udf.video;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;

class VideoLayoutTest {
    private static final int SECTOR = 2048;

    @TempDir
    Path folder;

    private static ByteBuffer ifo(String signature, int sectors, int lastOfSet, int menu, int titles) {
        return ByteBuffer.allocate(sectors * SECTOR)
                .put(signature.getBytes(US_ASCII))
                .putInt(0x0C, lastOfSet)
                .putInt(0x1C, sectors - 1)
                .putInt(0xC0, menu)
                .putInt(0xC4, titles);
    }

    private Path dvd(int titleSetStart) throws IOException {
        Path video = Files.createDirectories(folder.resolve("dvd/VIDEO_TS"));
        ByteBuffer manager = ifo("DVDVIDEO-VMG", 3, 34, 0, 1)
                .putShort(SECTOR, (short) 1)
                .put(SECTOR + 14, (byte) 1)
                .putInt(SECTOR + 16, titleSetStart);
        ByteBuffer titles = ifo("DVDVIDEO-VTS", 2, 101, 16, 40);
        for (String extension : List.of("IFO", "BUP")) {
            Files.write(video.resolve("VIDEO_TS." + extension), bytesOf(manager));
            Files.write(video.resolve("VTS_01_0." + extension), bytesOf(titles));
        }
        Trees.file(video.resolve("VTS_01_0.VOB"), 5 * SECTOR);
        Trees.file(video.resolve("VTS_01_1.VOB"), 20 * SECTOR);
        Trees.file(video.resolve("VTS_01_2.VOB"), 7 * SECTOR);
        return video.getParent();
    }

    @Test
    void dvdFilesLieWhereTheirIfoFilesExpectThem() throws IOException {
        Path image = folder.resolve("dvd.iso");
        Path tree = dvd(48);
        Pitland.run("create", image, tree);
        assertThat(Pitland.run("info", image).facts())
                .containsEntry("udfrev", "1.02")
                .containsEntry("accesstype", "readonly");
        Surgery surgery = new Surgery(image);
        long origin = surgery.firstExtent("VIDEO_TS/VIDEO_TS.IFO").start().block();
        Map<String, Integer> expected = Map.of(
                "VIDEO_TS.BUP",
                32,
                "VTS_01_0.IFO",
                48,
                "VTS_01_0.VOB",
                64,
                "VTS_01_1.VOB",
                88,
                "VTS_01_2.VOB",
                108,
                "VTS_01_0.BUP",
                148);
        for (Map.Entry<String, Integer> file : expected.entrySet()) {
            assertThat(surgery.firstExtent("VIDEO_TS/" + file.getKey()))
                    .isEqualTo(FileExtent.recorded(
                            Files.size(tree.resolve("VIDEO_TS").resolve(file.getKey())),
                            new BlockAddress(0, origin + file.getValue())));
        }
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
    }

    @Test
    void ifoFilesThatOverlapAreRefused() throws IOException {
        Pitland.attempt("create", folder.resolve("dvd.iso"), dvd(20))
                .failed(1, "VTS_01_0.IFO should start at sector 20");
    }

    @Test
    void bluRayStreamsAreRealTimeFilesOnClusterBoundaries() throws IOException {
        Trees.file(folder.resolve("bd/BDMV/index.bdmv"), 100);
        for (int i = 1; i <= 3; i++) {
            Trees.file(folder.resolve("bd/BDMV/STREAM/0000" + i + ".m2ts"), 6144 * (10 + i));
        }
        Path image = folder.resolve("bd.iso");
        Pitland.run("create", image, folder.resolve("bd"));
        assertThat(Pitland.run("inspect", image).out()).contains("Metadata Mirror");
        Surgery surgery = new Surgery(image);
        for (int i = 1; i <= 3; i++) {
            String path = "BDMV/STREAM/0000" + i + ".m2ts";
            assertThat(IcbTag.FILE_TYPE.get(IcbTag.of(surgery.read(surgery.entry(path)))))
                    .isEqualTo(249);
            assertThat((surgery.partitionStart()
                                    + surgery.firstExtent(path).start().block())
                            % 32)
                    .isZero();
        }
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(folder.resolve("bd")));
    }

    private static byte[] bytesOf(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.capacity()];
        buffer.get(0, bytes);
        return bytes;
    }
}
