package org.pitland.udf.free;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.layout.Bytes;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.Tag;
import org.pitland.volume.report.Report;

/** Data that no file names survives edits of mastered images, and the space of deleted files is still used again. */
class UnnamedDataTest {
    private static final int SECTOR = 2048;

    @TempDir
    Path folder;

    private Path source(String name, int length, long seed) throws IOException {
        return Files.write(Files.createDirectories(folder.resolve("new")).resolve(name), Trees.noise(length, seed));
    }

    private static void put(Path image, long offset, byte[] data) throws IOException {
        try (FileChannel channel = FileChannel.open(image, StandardOpenOption.WRITE)) {
            channel.write(ByteBuffer.wrap(data), offset);
        }
    }

    private static byte[] at(Path image, long offset, int length) throws IOException {
        return Arrays.copyOfRange(Files.readAllBytes(image), (int) offset, (int) offset + length);
    }

    private static long offsetOf(Path image, byte[] data) throws IOException {
        return new String(Files.readAllBytes(image), ISO_8859_1).indexOf(new String(data, ISO_8859_1));
    }

    private static Report.Region partition(Path image) throws IOException {
        try (Document document = Pitland.open(image)) {
            return document.volume().report().regions().stream()
                    .filter(region -> region.type().equals("PSPACE"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"A.WAD", "M.WAD", "Z.WAD"})
    void hiddenFilesAndDataInTheTrailerSurviveAHistory(String hidden) throws IOException {
        Path tree = folder.resolve("tree");
        Trees.file(tree.resolve("B.BIN"), 50_000);
        Trees.file(tree.resolve("Y.BIN"), 60_000);
        // Blank sectors at its start and in its middle belong to the data too.
        byte[] data = Trees.noise(100 * SECTOR, 7);
        Arrays.fill(data, 0, 20 * SECTOR, (byte) 0);
        Arrays.fill(data, 40 * SECTOR, 70 * SECTOR, (byte) 0);
        Files.write(tree.resolve(hidden), data);
        Path image = Masters.genisoimage(tree, "-udf -J -hide " + hidden);

        long offset = offsetOf(image, Arrays.copyOfRange(data, 20 * SECTOR, 21 * SECTOR)) - 20 * SECTOR;
        unname(image, offset / SECTOR, hidden);
        byte[] late = Trees.noise(SECTOR, 8);
        long lateOffset = Files.size(image) - 20 * SECTOR;
        put(image, lateOffset, late);

        Map<String, Path> files = new TreeMap<>(Map.of("B.BIN", tree.resolve("B.BIN"), "Y.BIN", tree.resolve("Y.BIN")));
        Random random = new Random(hidden.hashCode());
        for (int step = 0; step < 16; step++) {
            String name = List.of("Y.BIN", "B.BIN", "C.BIN").get(step == 0 ? 0 : random.nextInt(3));
            if (files.containsKey(name) && (step == 0 || random.nextBoolean())) {
                Pitland.run("rm", image, name);
                files.remove(name);
            } else {
                files.put(name, source(name, 1 + random.nextInt(90_000), step));
                Pitland.run("add", "--replace", image, files.get(name));
            }
            if (step % 5 == 4) {
                Pitland.run("mkdir", image, "D" + step);
            }
            assertThat(at(image, offset, data.length)).as("step %d", step).isEqualTo(data);
            assertThat(at(image, lateOffset, SECTOR)).as("step %d", step).isEqualTo(late);
        }
        for (Map.Entry<String, Path> file : files.entrySet()) {
            assertThat(file.getValue())
                    .hasBinaryContent(Peers.program("7zz", "x", "-so", "-tudf", image, file.getKey())
                            .bytes())
                    .hasBinaryContent(Peers.program("isoinfo", "-J", "-x", "/" + file.getKey(), "-i", image)
                            .bytes());
        }
        Pitland.run("check", image);
    }

    /** Makes a file empty in UDF and Joliet, so that its data stays without a name. */
    private static void unname(Path image, long sector, String name) throws IOException {
        long size = 100 * SECTOR;
        byte[] bytes = Files.readAllBytes(image);
        Bytes all = Bytes.of(bytes);
        for (int at = 0; at < sector * SECTOR; at += SECTOR) {
            Bytes entry = all.slice(at, SECTOR);
            if (FileEntry.formOf(entry).isPresent() && FileEntry.PLAIN.informationLength.get(entry) == size) {
                Stream.of(
                                FileEntry.PLAIN.informationLength,
                                FileEntry.PLAIN.blocksRecorded,
                                FileEntry.PLAIN.descriptorsLength)
                        .forEach(field -> field.set(entry, 0));
                Tag.seal(entry, Tag.LOCATION.get(entry));
            }
        }
        long identifier = offsetOf(image, name.getBytes(StandardCharsets.UTF_16BE));
        DirectoryRecord.SIZE.set(all.from(identifier - DirectoryRecord.LAYOUT.size()), 0);
        Files.write(image, bytes);
    }

    @Test
    void dataBeforeThePartitionAndDeepInALongGapSurvives() throws IOException {
        Path image = folder.resolve("x.iso");
        Pitland.run(
                "create",
                "--size=16M",
                image,
                Trees.file(folder.resolve("tree/a"), 10).getParent());
        byte[] data = Trees.noise(SECTOR, 1);
        List<Long> offsets = List.of((partition(image).start() - 12) * SECTOR, 6L << 20);
        for (long offset : offsets) {
            put(image, offset, data);
        }
        for (int i = 0; i < 30; i++) {
            Trees.file(folder.resolve("many/" + i + "/f"), 300_000);
        }
        Pitland.run("add", image, folder.resolve("many"));
        for (long offset : offsets) {
            assertThat(at(image, offset, SECTOR)).isEqualTo(data);
        }
        assertThat(Masters.readBy7Zip(image, "udf")).isEqualTo(Masters.readByXorriso(image));
    }

    @Test
    void cuttingAFreedEndStopsAtUnnamedData() throws IOException {
        Path image = folder.resolve("x.iso");
        Pitland.run(
                "create",
                "--no-bridge",
                "--size=3M",
                image,
                Trees.file(folder.resolve("tree/a"), 10).getParent());
        Report.Region partition = partition(image);
        long offset = (partition.start() + partition.blocks() - 1) * SECTOR;
        byte[] data = Trees.noise(SECTOR, 1);
        put(image, offset, data);
        long size = Files.size(image);
        Pitland.run("add", image, source("last", 2_000_000, 2));
        Pitland.run("rm", image, "last");
        assertThat(at(image, offset, SECTOR)).isEqualTo(data);
        assertThat(Files.size(image)).isLessThan(size + 100 * SECTOR);
        Pitland.run("resize", image, "9M");
        Pitland.run("add", image, source("last", 5_000_000, 2));
        assertThat(at(image, offset, SECTOR)).isEqualTo(data);
        assertThat(image).hasSize(9 << 20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"genisoimage", "--bridge", "-m dvd", "-m bd"})
    void freedSpaceIsRecoverableAndThenUsedAgain(String maker) throws IOException {
        Path tree = Trees.file(folder.resolve("tree/a"), 400_000).getParent();
        Trees.file(tree.resolve("z"), 1000);
        Path image = maker.equals("genisoimage") ? Masters.base(tree, "") : folder.resolve("x.img");
        if (!maker.equals("genisoimage")) {
            Pitland.run("create", Pitland.options(maker), image, tree);
        }
        long size = Files.size(image);
        Pitland.run("rm", image, "a");
        Pitland.run("label", image, "Other");
        assertThat(offsetOf(image, Files.readAllBytes(tree.resolve("a")))).isPositive();
        Pitland.run("add", image, source("b", 390_000, 0));
        assertThat(Files.size(image)).isLessThanOrEqualTo(size);
        for (int i = 0; i < 12; i++) {
            Pitland.run("add", "--replace", image, source("b", 390_000, i));
        }
        assertThat(Files.size(image)).isLessThan(size + 1_100_000);
        Pitland.run("check", image);
        assertThat(Peers.program("udfinfo", image).facts()).containsEntry("integrity", "closed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dvd", "bd"})
    void whatAFormatHasCoveredIsFree(String medium) throws IOException {
        Path image = source("old.img", 6 << 20, 1);
        Pitland.run("format", "--yes", "-m", medium, image);
        Pitland.run("add", image, source("a", 4_000_000, 2));
        assertThat(image).hasSize(6 << 20);
        Pitland.run(
                "create",
                "--yes",
                "--bridge",
                "--startblock=100",
                image,
                Trees.file(folder.resolve("tree/b"), 10).getParent());
    }

    @Test
    void freedSectorsStayFreeWhenShrinkingMovesOthers() throws IOException {
        Path image = folder.resolve("x.iso");
        for (String name : List.of("a", "b", "c", "d", "e")) {
            Trees.file(folder.resolve("tree/" + name), 700_000);
        }
        Pitland.run("create", image, folder.resolve("tree"));
        Pitland.run("rm", image, "b", "d");
        assertThat(Pitland.run("resize", image, Files.size(image) - 400_000).err())
                .isEmpty();
        long size = Files.size(image);
        Pitland.run("add", image, source("f", 690_000, 1));
        assertThat(image).hasSize(size);
        assertThat(Pitland.run("resize", image, "min").err()).isEmpty();
    }

    @Test
    void aBridgeKeepsItsRoomAndOneListOfFreedSectors() throws IOException {
        Path image = Masters.base(Trees.file(folder.resolve("tree/a"), 10).getParent(), "");
        Pitland.run("resize", image, "3M");
        Report.Region partition = partition(image);
        for (int i = 0; i < 3; i++) {
            Pitland.run("add", "--replace", image, source("b", 50_000, i));
        }
        assertThat(partition(image)).isEqualTo(partition);
        assertThat(Files.readString(image, ISO_8859_1).split("Pitland Freed", -1))
                .hasSize(2);
    }
}
