package org.pitland.disk;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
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
    static final Field DISK = HEADER.bytes(56, 16, "Disk GUID", "");
    static final NumberField ENTRIES_SECTOR = HEADER.u64(72, "Partition Entry LBA", "");
    static final NumberField ENTRY_COUNT = HEADER.u32(80, "Number of Partition Entries", "");
    static final NumberField ENTRY_SIZE = HEADER.u32(84, "Size of Partition Entry", "");
    static final NumberField ENTRIES_CRC = HEADER.u32(88, "Partition Entry Array CRC32", "");

    static final Layout ENTRY = new Layout("GPT Partition Entry", "UEFI 5.3.3");
    static final ValueField<Bytes> TYPE = ENTRY.bytes(0, 16, "Partition Type GUID", "");
    static final Field ID = ENTRY.bytes(16, 16, "Unique Partition GUID", "");
    static final NumberField FIRST = ENTRY.u64(32, "Starting LBA", "");
    static final NumberField LAST = ENTRY.u64(40, "Ending LBA", "");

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

    /** Views of the entries that are in use. */
    List<Bytes> entries() {
        long size = ENTRY_SIZE.get(header);
        return LongStream.range(0, ENTRY_COUNT.get(header))
                .mapToObj(i -> array.slice(i * size, size))
                .filter(entry -> !TYPE.get(entry).isZero())
                .toList();
    }

    ByteRange rangeOf(Bytes entry) {
        return ByteRange.between(FIRST.get(entry) * sectorSize, (LAST.get(entry) + 1) * sectorSize);
    }

    void setRange(Bytes entry, ByteRange range) {
        FIRST.set(entry, range.start() / sectorSize);
        LAST.set(entry, Extent.blocksFor(range.end(), sectorSize) - 1);
    }

    /** Where the backup's entries and header lie. */
    ByteRange backup() {
        long last = OTHER_SECTOR.get(header);
        return ByteRange.between(
                (last - Extent.blocksFor(array.length(), sectorSize)) * sectorSize, (last + 1) * sectorSize);
    }

    /** Writes both copies with fresh CRCs. The backup and the last usable sector move by {@code distance} bytes. */
    void write(BlockDevice disk, long distance) throws IOException {
        OTHER_SECTOR.set(header, OTHER_SECTOR.get(header) + distance / sectorSize);
        LAST_USABLE.set(header, LAST_USABLE.get(header) + distance / sectorSize);
        ENTRIES_CRC.set(header, crc(array));
        Bytes second = header.copy();
        OWN_SECTOR.set(second, OTHER_SECTOR.get(header));
        OTHER_SECTOR.set(second, OWN_SECTOR.get(header));
        ENTRIES_SECTOR.set(second, backup().start() / sectorSize);
        for (Bytes copy : List.of(header, second)) {
            HEADER_CRC.set(copy, 0);
            HEADER_CRC.set(copy, crc(copy.slice(0, HEADER_SIZE.get(copy))));
            disk.write(ENTRIES_SECTOR.get(copy) * sectorSize, array.toArray());
            disk.write(OWN_SECTOR.get(copy) * sectorSize, copy.array());
        }
    }

    private static long crc(Bytes bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes.array(), bytes.start(), bytes.length());
        return crc.getValue();
    }
}
