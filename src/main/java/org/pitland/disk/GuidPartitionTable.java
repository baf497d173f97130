package org.pitland.disk;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.zip.CRC32;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Field;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;
import org.pitland.space.Extent;

/**
 * A GUID partition table (UEFI 5.3): a header and an array of entries. A disk has one copy at each end. Only the first
 * copy is read, and the backup is written from it.
 */
final class GuidPartitionTable {
    static final String SIGNATURE = "EFI PART";

    static final Layout HEADER = new Layout("GPT Header", "UEFI 5.3.2");
    static final ValueField<String> MARK = HEADER.value(0, 8, "Signature", "", Codec.LATIN_1);
    static final NumberField REVISION = HEADER.u32(8, "Revision", "");
    static final NumberField HEADER_SIZE = HEADER.u32(12, "Header Size", "");
    static final NumberField HEADER_CRC = HEADER.u32(16, "Header CRC32", "");
    static final Field RESERVED = HEADER.reserved(20, 4);
    static final NumberField OWN_SECTOR = HEADER.u64(24, "My LBA", "");
    static final NumberField OTHER_SECTOR = HEADER.u64(32, "Alternate LBA", "");
    static final NumberField FIRST_USABLE = HEADER.u64(40, "First Usable LBA", "");
    static final NumberField LAST_USABLE = HEADER.u64(48, "Last Usable LBA", "");
    static final ValueField<Bytes> DISK = HEADER.bytes(56, 16, "Disk GUID", "");
    static final NumberField ENTRIES_SECTOR = HEADER.u64(72, "Partition Entry LBA", "");
    static final NumberField ENTRY_COUNT = HEADER.u32(80, "Number of Partition Entries", "");
    static final NumberField ENTRY_SIZE = HEADER.u32(84, "Size of Partition Entry", "");
    static final NumberField ENTRIES_CRC = HEADER.u32(88, "Partition Entry Array CRC32", "");

    static final Layout ENTRY = new Layout("GPT Partition Entry", "UEFI 5.3.3");
    static final ValueField<Bytes> TYPE = ENTRY.bytes(0, 16, "Partition Type GUID", "");
    static final ValueField<Bytes> ID = ENTRY.bytes(16, 16, "Unique Partition GUID", "");
    static final NumberField FIRST = ENTRY.u64(32, "Starting LBA", "");
    static final NumberField LAST = ENTRY.u64(40, "Ending LBA", "");

    static final Field ATTRIBUTES = ENTRY.bytes(48, 8, "Attributes", "");
    static final ValueField<Bytes> NAME = ENTRY.bytes(56, 72, "Partition Name", "");

    private static final Bytes EFI_SYSTEM = Bytes.of(HexFormat.of().parseHex("28732ac11ff8d211ba4b00a0c93ec93b"));
    private static final Bytes BASIC_DATA = Bytes.of(HexFormat.of().parseHex("a2a0d0ebe5b9334487c068b6b72699c7"));
    private static final int USUAL_ENTRIES = 128;
    private static final int MAX_ENTRY_BYTES = 1 << 20;

    final int sectorSize;
    final Bytes header;
    final Bytes array;

    private GuidPartitionTable(int sectorSize, Bytes header, Bytes array) {
        this.sectorSize = sectorSize;
        this.header = header;
        this.array = array;
    }

    /** Looks for the header in the second sector, with sectors of 512 and of 4096 bytes. The CRCs are not checked. */
    static Optional<GuidPartitionTable> read(Content disk) throws IOException {
        for (int size : List.of(512, 4096)) {
            Bytes header = disk.size() < 2L * size ? Bytes.zeroed(0) : Bytes.of(disk.read(size, size));
            long length = ENTRY_COUNT.get(header) * ENTRY_SIZE.get(header);
            long sector = ENTRIES_SECTOR.get(header);
            if (MARK.get(header).equals(SIGNATURE)
                    && ENTRY_SIZE.get(header) >= ENTRY.size()
                    && length >= 0
                    && length <= MAX_ENTRY_BYTES
                    && sector > 0
                    && sector < (disk.size() - length) / size) {
                return Optional.of(new GuidPartitionTable(size, header, Bytes.read(disk, sector * size, (int) length)));
            }
        }
        return Optional.empty();
    }

    /** A table without partitions, whose backup ends at a byte. Its GUIDs follow from {@code seed}. */
    static GuidPartitionTable create(long end, String seed) {
        GuidPartitionTable table = new GuidPartitionTable(
                Disk.SECTOR, Bytes.zeroed(Disk.SECTOR), Bytes.zeroed(USUAL_ENTRIES * ENTRY.size()));
        Bytes header = table.header;
        MARK.set(header, SIGNATURE);
        REVISION.set(header, 0x1_0000);
        HEADER_SIZE.set(header, HEADER.size());
        OWN_SECTOR.set(header, 1);
        OTHER_SECTOR.set(header, end / Disk.SECTOR - 1);
        FIRST_USABLE.set(header, Disk.SYSTEM_AREA / Disk.SECTOR);
        LAST_USABLE.set(header, table.backup().start() / Disk.SECTOR - 1);
        DISK.set(header, guidFrom(seed));
        ENTRIES_SECTOR.set(header, 2);
        ENTRY_COUNT.set(header, USUAL_ENTRIES);
        ENTRY_SIZE.set(header, ENTRY.size());
        return table;
    }

    void add(int number, String name, boolean efiSystem, ByteRange range) {
        Bytes entry = entry(number);
        TYPE.set(entry, efiSystem ? EFI_SYSTEM : BASIC_DATA);
        ID.set(entry, guidFrom(HexFormat.of().formatHex(DISK.get(header).toArray()) + number));
        NAME.set(entry, Bytes.of(name.getBytes(StandardCharsets.UTF_16LE)));
        setRange(number, range);
    }

    /** The first three parts of a GUID are little-endian (UEFI, appendix A). */
    private static Bytes guidFrom(String seed) {
        UUID uuid = UUID.nameUUIDFromBytes(seed.getBytes(StandardCharsets.UTF_8));
        Bytes guid = Bytes.zeroed(16);
        guid.putNumber(0, 4, uuid.getMostSignificantBits() >>> 32);
        guid.putNumber(4, 2, uuid.getMostSignificantBits() >>> 16);
        guid.putNumber(6, 2, uuid.getMostSignificantBits());
        guid.putNumber(8, 8, Long.reverseBytes(uuid.getLeastSignificantBits()));
        return guid;
    }

    private Bytes entry(int number) {
        long size = ENTRY_SIZE.get(header);
        return array.slice((number - 1) * size, size);
    }

    List<DiskPartition> partitions() {
        List<DiskPartition> found = new ArrayList<>();
        for (int number = 1; number <= ENTRY_COUNT.get(header); number++) {
            Bytes entry = entry(number);
            if (!TYPE.get(entry).isZero()) {
                String name = NAME.get(entry).text(StandardCharsets.UTF_16LE).replace("\0", "");
                found.add(new DiskPartition(
                        DiskPartition.Table.GPT,
                        number,
                        ByteRange.between(FIRST.get(entry) * sectorSize, (LAST.get(entry) + 1) * sectorSize),
                        TYPE.get(entry).sameAs(EFI_SYSTEM)
                                ? DiskPartition.Kind.EFI_SYSTEM
                                : DiskPartition.kindNamed(name)));
            }
        }
        return found;
    }

    /** Whether a sector holds a header that gives this sector as its own. */
    static boolean isHeaderAt(Bytes sector, long number) {
        return MARK.get(sector).equals(SIGNATURE) && OWN_SECTOR.get(sector) == number;
    }

    /** An empty range removes the partition. */
    void setRange(int number, ByteRange range) {
        Bytes entry = entry(number);
        FIRST.set(entry, range.start() / sectorSize);
        LAST.set(entry, Extent.blocksFor(range.end(), sectorSize) - 1);
        if (range.length() == 0) {
            entry.clear();
        }
    }

    /** Where the backup's entries and header lie. */
    ByteRange backup() {
        long last = OTHER_SECTOR.get(header);
        return ByteRange.between(
                (last - Extent.blocksFor(array.length(), sectorSize)) * sectorSize, (last + 1) * sectorSize);
    }

    /** Writes the first copy with fresh CRCs, and the backup so that it ends at a byte. Without that, the backup is left alone. */
    void write(BlockDevice disk, OptionalLong backupEnd) throws IOException {
        long distance = (backupEnd.orElse(backup().end()) - backup().end()) / sectorSize;
        OTHER_SECTOR.set(header, OTHER_SECTOR.get(header) + distance);
        LAST_USABLE.set(header, LAST_USABLE.get(header) + distance);
        ENTRIES_CRC.set(header, crc(array));
        Bytes second = header.copy();
        OWN_SECTOR.set(second, OTHER_SECTOR.get(header));
        OTHER_SECTOR.set(second, OWN_SECTOR.get(header));
        ENTRIES_SECTOR.set(second, backup().start() / sectorSize);
        for (Bytes copy : backupEnd.isPresent() ? List.of(header, second) : List.of(header)) {
            HEADER_CRC.set(copy, 0);
            HEADER_CRC.set(copy, crc(copy.slice(0, HEADER_SIZE.get(copy))));
            disk.update(ENTRIES_SECTOR.get(copy) * sectorSize, array.toArray());
            disk.update(OWN_SECTOR.get(copy) * sectorSize, copy.array());
        }
    }

    /** Whether the backup is where the first copy says, and lists the same partitions. */
    boolean hasBackup(Content disk) throws IOException {
        Bytes second = backup().end() > disk.size()
                ? Bytes.zeroed(0)
                : Bytes.read(disk, backup().end() - sectorSize, sectorSize);
        return isHeaderAt(second, OTHER_SECTOR.get(header)) && ENTRIES_CRC.get(second) == ENTRIES_CRC.get(header);
    }

    /** The byte after the last that a partition may use. */
    long usableEnd() {
        return (LAST_USABLE.get(header) + 1) * sectorSize;
    }

    private static long crc(Bytes bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes.array(), bytes.start(), bytes.length());
        return crc.getValue();
    }
}
