package org.pitland.disk;

import java.util.ArrayList;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;
import org.pitland.space.Extent;

/** The partition map of Macintosh disks (Inside Macintosh: Devices, chapter 3). Its numbers are big-endian. */
final class ApplePartitionMap {
    static final Layout DRIVER = new Layout("Driver Descriptor Record", "Inside Macintosh: Devices 3");
    static final ValueField<String> DRIVER_MARK = DRIVER.value(0, 2, "Signature", "", Codec.LATIN_1);
    static final NumberField BLOCK_SIZE = DRIVER.number(2, 2, NumberField.Order.BIG, "Block Size", "");

    static final Layout ENTRY = new Layout("Partition Map Entry", DRIVER.clause());
    static final ValueField<String> MARK = ENTRY.value(0, 4, "Signature", "", Codec.LATIN_1);
    static final NumberField COUNT = number(4, "Map Entries");
    static final NumberField START = number(8, "Partition Start");
    static final NumberField BLOCKS = number(12, "Partition Blocks");
    static final ValueField<String> NAME = ENTRY.value(16, 32, "Name", "", Codec.LATIN_1);
    static final ValueField<String> TYPE = ENTRY.value(48, 32, "Type", "", Codec.LATIN_1);
    static final NumberField DATA_START = number(80, "Data Start");
    static final NumberField DATA_BLOCKS = number(84, "Data Blocks");

    private ApplePartitionMap() {}

    private static NumberField number(int offset, String name) {
        return ENTRY.number(offset, 4, NumberField.Order.BIG, name, "");
    }

    /** The partitions in a disk's system area. The map's entry for itself is left out. */
    static List<DiskPartition> read(Bytes systemArea) {
        long size = DRIVER_MARK.get(systemArea).equals("ER") ? BLOCK_SIZE.get(systemArea) : 0;
        List<DiskPartition> found = new ArrayList<>();
        for (int number = 1; size >= ENTRY.size() && number <= COUNT.get(systemArea.from(size)); number++) {
            Bytes entry = systemArea.from(number * size);
            if (!MARK.get(entry).equals("PM")) {
                break;
            }
            if (!TYPE.get(entry).equals("Apple_partition_map") && BLOCKS.get(entry) > 0) {
                ByteRange range = new ByteRange(START.get(entry) * size, BLOCKS.get(entry) * size);
                // The map has no type for EFI, so isohybrid says it by the name.
                String name = NAME.get(entry);
                found.add(new DiskPartition(
                        DiskPartition.Table.APM,
                        number,
                        range,
                        name.equals("EFI") ? DiskPartition.Kind.EFI_SYSTEM : DiskPartition.kindNamed(name)));
            }
        }
        return found;
    }

    static void setRange(Bytes systemArea, int number, ByteRange range) {
        long size = BLOCK_SIZE.get(systemArea);
        Bytes entry = systemArea.from(number * size);
        long blocks = Extent.blocksFor(range.length(), size);
        if (DATA_BLOCKS.get(entry) == BLOCKS.get(entry)) {
            DATA_BLOCKS.set(entry, blocks);
        }
        START.set(entry, range.start() / size);
        BLOCKS.set(entry, blocks);
    }
}
