package org.pitland.cbm.descriptor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;
import org.pitland.space.Extent;

/**
 * The layouts of the system area, which is the last track of a CMD FD disk and holds its device block and its partition
 * table. Their positions and sizes count in units of two blocks.
 */
public final class SystemArea {
    public static final int DEVICE_SECTOR = 5;
    public static final int TABLE_SECTOR = 8;
    public static final int TABLE_BLOCKS = 4;
    public static final int UNIT = 2;
    public static final int SYSTEM_TYPE = 0xFF;
    public static final String SYSTEM_NAME = "SYSTEM";
    public static final String SIGNATURE_TEXT = "CMD FD SERIES";

    public static final Layout DEVICE = new Layout("Device Block", "CMD DOS");

    private static final ValueField<Bytes> DEVICE_NUMBERS = DEVICE.bytes(0, 56, "Device Numbers", "");

    /**
     * Three tables, with the high, middle and low bytes of each device's start. A floppy disk has one device, and the
     * second entry marks where that device ends.
     */
    private static final List<ValueField<Bytes>> DEVICE_STARTS = List.of(
            DEVICE.bytes(56, 56, "Starts, High Bytes", ""),
            DEVICE.bytes(112, 56, "Starts, Middle Bytes", ""),
            DEVICE.bytes(168, 56, "Starts, Low Bytes", ""));

    public static final NumberField DEFAULT_PARTITION;
    public static final NumberField CURRENT_PARTITION;
    public static final ValueField<String> SIGNATURE;

    /** An entry of the partition table. The entries lie in their blocks exactly as directory entries do. */
    public static final Layout ENTRY = new Layout("Partition Entry", "CMD DOS");

    public static final NumberField TYPE = ENTRY.u8(0, "Partition Type", "").meaning(SystemArea::typeName);
    public static final ValueField<String> NAME;
    public static final NumberField START;
    public static final NumberField SIZE;

    static {
        DEVICE.reserved(224, 2);
        DEFAULT_PARTITION = DEVICE.u8(226, "Default Partition", "");
        CURRENT_PARTITION = DEVICE.u8(227, "Current Partition", "");
        DEVICE.reserved(228, 12);
        SIGNATURE = DEVICE.value(240, 16, "Signature", "", Codec.padded(ISO_8859_1, ' '));
        ENTRY.reserved(1, 2);
        NAME = ENTRY.value(3, 16, "Partition Name", "", Petscii.FIELD);
        START = ENTRY.number(19, 3, NumberField.Order.BIG, "Start", "").meaning(units -> "block " + units * UNIT);
        ENTRY.reserved(22, 5);
        SIZE = ENTRY.number(27, 3, NumberField.Order.BIG, "Size", "").meaning(units -> units * UNIT + " blocks");
    }

    private SystemArea() {}

    public static String typeName(long type) {
        List<String> names = List.of("none", "native", "1541", "1571", "1581", "1581 CP/M", "print buffer", "foreign");
        return type < names.size() ? names.get((int) type) : type == SYSTEM_TYPE ? "system" : "unknown";
    }

    /** A new device block, for a disk whose system area starts at the block {@code areaStart}. */
    public static Bytes deviceBlock(int areaStart) {
        Bytes block = Bytes.zeroed(DEVICE.size());
        markLaterDevicesAbsent(DEVICE_NUMBERS.in(block));
        for (int i = 0; i < DEVICE_STARTS.size(); i++) {
            Bytes column = DEVICE_STARTS.get(i).in(block);
            markLaterDevicesAbsent(column);
            column.putNumber(1, 1, (areaStart / UNIT) >> (Byte.SIZE * (DEVICE_STARTS.size() - 1 - i)));
        }
        DEFAULT_PARTITION.set(block, 1);
        CURRENT_PARTITION.set(block, 1);
        SIGNATURE.set(block, SIGNATURE_TEXT);
        return block;
    }

    private static void markLaterDevicesAbsent(Bytes column) {
        Arrays.fill(column.array(), column.start() + 1, column.start() + column.length(), (byte) 0xFF);
    }

    /**
     * The size of the partition for a disk of so many blocks. The drive rounds 683 blocks up to 684, and 1366 to 1368.
     */
    public static int partitionBlocksFor(int diskBlocks) {
        return (int) Extent.roundUp(diskBlocks, 2L * UNIT);
    }
}
