package org.pitland.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.MemoryDevice;
import org.pitland.layout.Bytes;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Trees;

/** Partition tables that sfdisk writes are read, and after a change sfdisk reads them back. */
class DiskTest {
    private static final int SECTOR = 512;
    private static final int MEBIBYTE = 1 << 20;

    /** The volume ends where its partition does, and the second partition is the start of the tail. */
    private static final long DATA_END = 2 * MEBIBYTE;

    private static final Pattern PARTITION = Pattern.compile("start= *(\\d+), size= *(\\d+)");

    @TempDir
    Path folder;

    /** A disk of 4 MiB, with the volume's partition at 32 KiB and a second partition of 1 MiB at 2 MiB. */
    private MemoryDevice partitioned(String label) throws IOException {
        Path file = Files.write(folder.resolve("made.img"), new byte[4 * MEBIBYTE]);
        String script = "label: " + label + "\n" + (label.equals("gpt") ? "first-lba: 64\n" : "")
                + "start=64, size=4032\nstart=4096, size=2048\n";
        Path input = Files.writeString(folder.resolve("script"), script);
        Peers.run(new ProcessBuilder(Peers.locate("sfdisk"), "--quiet", "--no-tell-kernel", file.toString())
                        .redirectInput(input.toFile()))
                .succeeded();
        return deviceOf(Files.readAllBytes(file));
    }

    private static MemoryDevice deviceOf(byte[] bytes) throws IOException {
        MemoryDevice device = new MemoryDevice(bytes.length);
        device.write(0, bytes);
        return device;
    }

    private static byte[] bytesOf(Content device) throws IOException {
        return device.read(0, (int) device.size());
    }

    /** Each partition's first sector and length, as sfdisk reads them. It must have nothing to complain of. */
    private List<String> readBySfdisk(Content device) throws IOException {
        Path file = Files.write(folder.resolve("read.img"), bytesOf(device));
        Outcome dump = Peers.program("sfdisk", "--dump", file);
        assertThat(dump.err()).isEmpty();
        return PARTITION
                .matcher(dump.out())
                .results()
                .map(found -> found.group(1) + "+" + found.group(2))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"dos", "gpt"})
    void findsThePartitionsAndWhatIsNotTheVolumes(String label) throws IOException {
        Disk disk = new Disk(partitioned(label));

        assertThat(disk.partitions())
                .containsExactly(ByteRange.between(64 * SECTOR, DATA_END), new ByteRange(DATA_END, MEBIBYTE));
        assertThat(disk.foreignRanges().get(0)).isEqualTo(new ByteRange(DATA_END, MEBIBYTE));
        assertThat(disk.backupGpt().map(ByteRange::end))
                .isEqualTo(label.equals("gpt") ? Optional.of(4L * MEBIBYTE) : Optional.empty());
    }

    @ParameterizedTest
    @CsvSource({"dos, 6144", "dos, 2048", "gpt, 6144", "gpt, 2048"})
    void partitionsAndTheBackupTableTakeNewPlaces(String label, long newSector) throws IOException {
        MemoryDevice device = partitioned(label);
        Disk disk = new Disk(device);
        device.resize(newSector * SECTOR + 2 * MEBIBYTE);
        Map<DiskPartition, ByteRange> places = new HashMap<>();
        for (DiskPartition partition : disk.entries()) {
            long start = partition.range().start();
            places.put(
                    partition,
                    start == DATA_END
                            ? new ByteRange(newSector * SECTOR, 100 * SECTOR)
                            : ByteRange.between(start, start == SECTOR ? device.size() : newSector * SECTOR));
        }

        disk.write(device, places, 0, OptionalLong.of(device.size()));

        assertThat(readBySfdisk(device)).containsExactly("64+" + (newSector - 64), newSector + "+100");
    }

    @Test
    void aSpanningRecordCoversTheWholeDisk() throws IOException {
        MemoryDevice device = new MemoryDevice(MEBIBYTE);
        device.write(0, MasterBootRecord.spanning(2048, 0xCAFE_F00D).array());

        assertThat(readBySfdisk(device)).containsExactly("0+2048");
        assertThat(Peers.program("sfdisk", "--dump", folder.resolve("read.img")).out())
                .contains("label-id: 0xcafef00d", "type=7");
    }

    @ParameterizedTest
    @CsvSource({"2048, 202000, 2048", "4112641, 004100, 4112641", "8589934592, feffff, 4294967295"})
    void theLastSectorIsGivenAsHeadSectorAndCylinderAsFarAsTheyReach(long sectors, String chs, long recorded) {
        Bytes entry = MasterBootRecord.ENTRIES.get(0).in(MasterBootRecord.spanning(sectors, 0));

        assertThat(HexFormat.of().formatHex(MasterBootRecord.LAST_CHS.get(entry).toArray()))
                .isEqualTo(chs);
        assertThat(MasterBootRecord.SECTORS.get(entry)).isEqualTo(recorded);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100, MEBIBYTE})
    void anImageWithoutTablesHasNoPartitionsAndNoTail(int size) throws IOException {
        Disk disk = new Disk(deviceOf(Trees.noise(size, 2)));

        assertThat(disk.hasBootRecord()).isFalse();
        assertThat(disk.partitions()).isEmpty();
        assertThat(disk.foreignRanges()).isEmpty();
    }

    @Test
    void aGptWithAnImpossibleNumberOfEntriesIsIgnored() throws IOException {
        MemoryDevice device = partitioned("gpt");
        Bytes header = Bytes.read(device, SECTOR, SECTOR);
        GuidPartitionTable.ENTRY_COUNT.set(header, GuidPartitionTable.ENTRY_COUNT.maximum());
        device.write(SECTOR, header.array());

        assertThat(new Disk(device).partitions()).isEmpty();
    }
}
