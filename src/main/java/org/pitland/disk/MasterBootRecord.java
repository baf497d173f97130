package org.pitland.disk;

import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/** The layout of a master boot record: the first 512 bytes of a PC disk, with boot code and four partition entries. */
public final class MasterBootRecord {
    public static final int SIGNATURE = 0xAA55;

    /** The partition type that Windows uses for UDF, as for NTFS. */
    private static final int INSTALLABLE_FILE_SYSTEM = 0x07;

    private static final int HEADS = 255;
    private static final int SECTORS_PER_TRACK = 63;
    private static final int HYBRID_HEADS = 64;
    private static final int HYBRID_SECTORS = 32;
    private static final int CYLINDERS = 1024;

    public static final Layout ENTRY = new Layout("Partition Entry", "UEFI 5.2.1");
    static final NumberField BOOTABLE = ENTRY.u8(0, "Boot Indicator", "");
    static final ValueField<Bytes> FIRST_CHS = ENTRY.bytes(1, 3, "Starting CHS", "");
    public static final NumberField TYPE =
            ENTRY.u8(4, "OS Type", "").meaning(type -> type == 0 ? "unused" : "0x" + Long.toHexString(type));
    static final ValueField<Bytes> LAST_CHS = ENTRY.bytes(5, 3, "Ending CHS", "");
    public static final NumberField START = ENTRY.u32(8, "Starting LBA", "");
    public static final NumberField SECTORS = ENTRY.u32(12, "Size in LBA", "");

    public static final Layout LAYOUT = new Layout("Master Boot Record", ENTRY.clause());
    static final Field BOOT_CODE = LAYOUT.bytes(0, 440, "Boot Code", "");
    static final NumberField DISK_ID = LAYOUT.u32(440, "Unique Disk Signature", "");
    static final Field RESERVED = LAYOUT.reserved(444, 2);
    public static final List<GroupField> ENTRIES = List.of(entry(446, 1), entry(462, 2), entry(478, 3), entry(494, 4));
    public static final NumberField MARK = LAYOUT.u16(510, "Signature", "");

    private MasterBootRecord() {}

    private static GroupField entry(int offset, int number) {
        return LAYOUT.group(offset, "Partition " + number, "", ENTRY);
    }

    /** An MBR with one partition that covers the whole disk, the MBR included. Windows needs one on a fixed disk. */
    public static Bytes spanning(long sectors, int diskId) {
        Bytes record = Bytes.zeroed(LAYOUT.size());
        Bytes entry = ENTRIES.get(0).in(record);
        DISK_ID.set(record, Integer.toUnsignedLong(diskId));
        TYPE.set(entry, INSTALLABLE_FILE_SYSTEM);
        setPlace(entry, 0, sectors);
        MARK.set(record, SIGNATURE);
        return record;
    }

    /** Moves an entry. One that was written for isohybrid's geometry of 64 heads and 32 sectors keeps that geometry. */
    static void setPlace(Bytes entry, long start, long sectors) {
        long oldLast = START.get(entry) + SECTORS.get(entry) - 1;
        boolean hybrid = oldLast > 0 && LAST_CHS.get(entry).sameAs(chsOf(oldLast, HYBRID_HEADS, HYBRID_SECTORS));
        int heads = hybrid ? HYBRID_HEADS : HEADS;
        int perTrack = hybrid ? HYBRID_SECTORS : SECTORS_PER_TRACK;
        START.set(entry, start);
        FIRST_CHS.set(entry, chsOf(start, heads, perTrack));
        SECTORS.set(entry, Math.min(sectors, SECTORS.maximum()));
        LAST_CHS.set(entry, chsOf(START.get(entry) + sectors - 1, heads, perTrack));
    }

    /**
     * A sector's address as head, sector and cylinder. A sector that is too high for this form gets the last address.
     */
    private static Bytes chsOf(long sector, long heads, long perTrack) {
        long reachable = Math.min(sector, CYLINDERS * heads * perTrack - 1);
        long cylinder = reachable / (heads * perTrack);
        long head = reachable / perTrack % heads;
        // The top two bits of the sector's byte hold bits 8 and 9 of the cylinder.
        long sectorByte = (reachable % perTrack + 1) | (cylinder >> 8 << 6);
        return Bytes.of(new byte[] {(byte) head, (byte) sectorByte, (byte) cylinder});
    }
}
