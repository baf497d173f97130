package org.pitland.fat;

import java.util.HexFormat;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/** The first sector of a volume. It has two forms, which differ after their first 36 bytes. */
final class BootSector {
    static final int SIZE = 512;
    static final int SIGNATURE = 0xAA55;
    static final String NO_LABEL = "NO NAME";
    static final Codec<String> TEXT = Codec.padded(FatNames.CODE_PAGE, ' ');

    /** The value of the extended signature which says that the serial number, the label and the type follow. */
    static final int EXTENDED = 0x29;

    static final Layout PARAMETERS = new Layout("BIOS Parameter Block", "FAT 3.1");
    static final ValueField<Bytes> JUMP = PARAMETERS.bytes(0, 3, "Jump Instruction", "");
    static final ValueField<String> WRITER = PARAMETERS.value(3, 8, "OEM Name", "", TEXT);
    static final NumberField SECTOR_SIZE = PARAMETERS.u16(11, "Bytes per Sector", "");
    static final NumberField CLUSTER_SECTORS = PARAMETERS.u8(13, "Sectors per Cluster", "");
    static final NumberField RESERVED_SECTORS = PARAMETERS.u16(14, "Reserved Sectors", "");
    static final NumberField TABLES = PARAMETERS.u8(16, "Number of FATs", "");
    static final NumberField ROOT_ENTRIES = PARAMETERS.u16(17, "Root Directory Entries", "");
    static final NumberField SECTORS_16 = PARAMETERS.u16(19, "Total Sectors (16 bits)", "");
    static final NumberField MEDIA = PARAMETERS.u8(21, "Media Type", "");
    static final NumberField TABLE_SECTORS_16 = PARAMETERS.u16(22, "Sectors per FAT (16 bits)", "");
    static final NumberField TRACK_SECTORS = PARAMETERS.u16(24, "Sectors per Track", "");
    static final NumberField HEADS = PARAMETERS.u16(26, "Heads", "");
    static final NumberField HIDDEN_SECTORS = PARAMETERS.u32(28, "Hidden Sectors", "");
    static final NumberField SECTORS_32 = PARAMETERS.u32(32, "Total Sectors (32 bits)", "");

    static final Layout IDENTITY = new Layout("Volume Identity", "FAT 3.2");
    static final NumberField DRIVE = IDENTITY.u8(0, "Drive Number", "");
    static final NumberField STATE = IDENTITY.u8(1, "State", "").flags("dirty");
    static final NumberField EXTENDED_SIGNATURE = IDENTITY.u8(2, "Extended Boot Signature", "");
    static final NumberField SERIAL = IDENTITY.u32(3, "Volume Serial Number", "");
    static final ValueField<String> LABEL = IDENTITY.value(7, 11, "Volume Label", "", TEXT);
    static final ValueField<String> TYPE = IDENTITY.value(18, 8, "File System Type", "", TEXT);

    /** The form of FAT12 and FAT16. */
    static final Layout SMALL = new Layout("Boot Sector", "FAT 3.2");

    static final GroupField SMALL_PARAMETERS = SMALL.group(0, "Parameters", "", PARAMETERS);
    static final GroupField SMALL_IDENTITY = SMALL.group(36, "Identity", "", IDENTITY);
    static final ValueField<Bytes> SMALL_CODE = SMALL.bytes(62, 448, "Boot Code", "");
    static final NumberField MARK = SMALL.u16(510, "Signature", "");

    /** The form of FAT32. */
    static final Layout LARGE = new Layout("Boot Sector", "FAT 3.3");

    static final GroupField LARGE_PARAMETERS = LARGE.group(0, "Parameters", "", PARAMETERS);
    static final NumberField TABLE_SECTORS_32 = LARGE.u32(36, "Sectors per FAT (32 bits)", "");
    static final NumberField MIRRORING = LARGE.u16(40, "Mirroring Flags", "");
    static final NumberField VERSION = LARGE.u16(42, "Version", "");
    static final NumberField ROOT_CLUSTER = LARGE.u32(44, "Root Cluster", "");
    static final NumberField INFO_SECTOR = LARGE.u16(48, "FSInfo Sector", "");
    static final NumberField BACKUP_SECTOR = LARGE.u16(50, "Backup Boot Sector", "");
    static final Field LARGE_RESERVED = LARGE.reserved(52, 12);
    static final GroupField LARGE_IDENTITY = LARGE.group(64, "Identity", "", IDENTITY);
    static final ValueField<Bytes> LARGE_CODE = LARGE.bytes(90, 420, "Boot Code", "");
    static final NumberField LARGE_MARK = LARGE.u16(510, "Signature", "");

    static final Layout INFO = new Layout("FSInfo Sector", "FAT 5");
    static final NumberField INFO_LEAD = INFO.u32(0, "Lead Signature", "");
    static final Field INFO_RESERVED = INFO.reserved(4, 480);
    static final NumberField INFO_MARK = INFO.u32(484, "Structure Signature", "");
    static final NumberField FREE_CLUSTERS = INFO.u32(488, "Free Clusters", "");
    static final NumberField NEXT_FREE = INFO.u32(492, "Next Free Cluster", "");
    static final Field INFO_RESERVED_END = INFO.reserved(496, 12);
    static final NumberField INFO_TRAIL = INFO.u32(508, "Trail Signature", "");

    /** {@code int 18h}, which tells a BIOS to try the next disk, and then an endless loop. */
    private static final Bytes NOT_BOOTABLE = Bytes.of(HexFormat.of().parseHex("cd18ebfe"));

    private BootSector() {}

    static Bytes identityIn(Bytes sector, int bits) {
        return (bits == 32 ? LARGE_IDENTITY : SMALL_IDENTITY).in(sector);
    }

    /** The sector of a new volume, before {@link Geometry#writeTo} has given it its sizes. */
    static Bytes create(int serial) {
        Bytes sector = Bytes.zeroed(SIZE);
        WRITER.set(sector, "PITLAND");
        MEDIA.set(sector, 0xF8);
        TRACK_SECTORS.set(sector, 32);
        HEADS.set(sector, 64);
        Bytes identity = SMALL_IDENTITY.in(sector);
        DRIVE.set(identity, 0x80);
        EXTENDED_SIGNATURE.set(identity, EXTENDED);
        SERIAL.set(identity, Integer.toUnsignedLong(serial));
        LABEL.set(identity, NO_LABEL);
        setCode(sector, SMALL_CODE);
        return sector;
    }

    /** The sector of a volume that becomes FAT32. Its old boot code could not read that, and is dropped. */
    static Bytes enlarged(Bytes small, int rootCluster) {
        Bytes sector = Bytes.zeroed(SIZE);
        LARGE_PARAMETERS.in(sector).put(0, SMALL_PARAMETERS.in(small));
        LARGE_IDENTITY.in(sector).put(0, SMALL_IDENTITY.in(small));
        ROOT_CLUSTER.set(sector, rootCluster);
        INFO_SECTOR.set(sector, 1);
        BACKUP_SECTOR.set(sector, 6);
        setCode(sector, LARGE_CODE);
        return sector;
    }

    private static void setCode(Bytes sector, ValueField<Bytes> code) {
        // A short jump counts from its own end.
        JUMP.set(sector, Bytes.of(new byte[] {
            (byte) 0xEB, (byte) (code.in(sector).start() - 2), (byte) 0x90
        }));
        code.set(sector, NOT_BOOTABLE);
        MARK.set(sector, SIGNATURE);
    }

    static Bytes info(long freeClusters) {
        Bytes sector = Bytes.zeroed(SIZE);
        INFO_LEAD.set(sector, 0x4161_5252);
        INFO_MARK.set(sector, 0x6141_7272);
        FREE_CLUSTERS.set(sector, freeClusters);
        NEXT_FREE.set(sector, AllocationTable.FIRST);
        INFO_TRAIL.set(sector, 0xAA55_0000L);
        return sector;
    }
}
