package org.pitland.disk;

import java.io.IOException;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;

/** Writes the first MBR and GPT of a disc image. */
public final class HybridTables {
    /** The bytes of an MBR that are code. The loader's sector follows them. */
    public static final int CODE_SIZE = Disk.LOADER_POINTER;

    /** The backup GPT's 33 sectors, rounded up to whole sectors of a disc. */
    private static final int BACKUP_SIZE = 36 * Disk.SECTOR;

    private static final int BOOTABLE = 0x80;

    private HybridTables() {}

    /**
     * Appends the backup GPT to a device that ends with its volume or its EFI partition, and writes the tables.
     *
     * @param efi the EFI partition, which follows the volume; null if there is none
     * @param seed decides the disk's identifiers
     */
    public static void write(BlockDevice device, @Nullable ByteRange efi, String seed) throws IOException {
        long volumeEnd = efi == null ? device.size() : efi.start();
        device.resize(device.size() + BACKUP_SIZE);
        GuidPartitionTable gpt = GuidPartitionTable.create(device.size(), seed);
        gpt.add(1, "ISO9660", false, ByteRange.between(Disk.SYSTEM_AREA, volumeEnd));
        if (efi != null) {
            gpt.add(2, "EFI system partition", true, efi);
        }
        gpt.write(device, OptionalLong.of(device.size()));

        Bytes mbr = Bytes.zeroed(Disk.SECTOR);
        MasterBootRecord.DISK_ID.set(mbr, Integer.toUnsignedLong(seed.hashCode()));
        MasterBootRecord.MARK.set(mbr, MasterBootRecord.SIGNATURE);
        // Firmware heeds the GPT only behind a protective MBR (UEFI 5.2.3).
        setEntry(mbr, 0, Disk.PROTECTIVE, false, ByteRange.between(Disk.SECTOR, device.size()));
        // Some BIOSes want a boot flag, which UEFI forbids on the protective entry.
        setEntry(mbr, 1, 0, true, new ByteRange(0, Disk.SECTOR));

        device.write(0, mbr.array());
    }

    private static void setEntry(Bytes mbr, int index, int type, boolean bootable, ByteRange range) {
        Bytes entry = MasterBootRecord.ENTRIES.get(index).in(mbr);
        MasterBootRecord.BOOTABLE.set(entry, bootable ? BOOTABLE : 0);
        MasterBootRecord.TYPE.set(entry, type);
        MasterBootRecord.setPlace(entry, range.start() / Disk.SECTOR, range.length() / Disk.SECTOR);
    }

    /** Gives the MBR other code, which loads from a byte of the image. */
    public static void setCode(BlockDevice device, Bytes code, long loader) throws IOException {
        Bytes head = Bytes.zeroed(CODE_SIZE + Long.BYTES);
        head.put(0, code);
        head.putNumber(Disk.LOADER_POINTER, Long.BYTES, loader / Disk.SECTOR);
        device.update(0, head.array());
    }
}
