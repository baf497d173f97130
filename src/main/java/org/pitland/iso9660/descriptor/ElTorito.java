package org.pitland.iso9660.descriptor;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Field;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;
import org.pitland.layout.TailField;
import org.pitland.layout.ValueField;

/**
 * The layouts of the El Torito boot catalog, whose entries have 32 bytes each, and of the boot info table that some
 * boot loaders keep in their own image.
 */
public final class ElTorito {
    public static final String SYSTEM = "EL TORITO SPECIFICATION";
    public static final int BOOTABLE = 0x88;
    public static final int HEADER = 0x90;
    public static final int LAST_HEADER = 0x91;
    public static final int EXTENSION = 0x44;
    public static final int KEY = 0xAA55;
    public static final int UEFI = 0xEF;

    /** Boot images are measured in sectors of this size. */
    public static final int VIRTUAL_SECTOR = 512;

    public static final Layout VALIDATION = new Layout("Validation Entry", "El Torito 2.1");
    public static final NumberField INDICATOR = VALIDATION.u8(0, "Header ID", "");
    public static final NumberField PLATFORM = platform(VALIDATION);
    static final Field RESERVED = VALIDATION.reserved(2, 2);
    static final Field MAKER = VALIDATION.value(4, 24, "ID String", "", Codec.LATIN_1);
    public static final NumberField CHECKSUM =
            VALIDATION.u16(28, "Checksum", "").checks(ElTorito::checksum);
    public static final NumberField KEY_BYTES = VALIDATION.u16(30, "Key Bytes", "");

    public static final Layout SECTION = new Layout("Section Header", "El Torito 2.3");
    static final NumberField SECTION_INDICATOR = SECTION.u8(0, "Header Indicator", "");
    static final NumberField SECTION_PLATFORM = platform(SECTION);
    public static final NumberField SECTION_ENTRIES = SECTION.u16(2, "Number of Section Entries", "");
    static final Field SECTION_ID = SECTION.value(4, 28, "ID String", "", Codec.LATIN_1);

    public static final Layout ENTRY = new Layout("Boot Entry", "El Torito 2.4");
    static final NumberField BOOT_INDICATOR =
            ENTRY.u8(0, "Boot Indicator", "").meaning(code -> code == BOOTABLE ? "bootable" : "not bootable");
    public static final NumberField MEDIA_TYPE = ENTRY.u8(1, "Boot Media Type", "")
            .values("no emulation", "1.2 MB floppy", "1.44 MB floppy", "2.88 MB floppy", "hard disk");
    static final NumberField LOAD_SEGMENT = ENTRY.u16(2, "Load Segment", "");
    public static final NumberField SYSTEM_TYPE = ENTRY.u8(4, "System Type", "");
    static final Field UNUSED = ENTRY.reserved(5, 1);
    public static final NumberField SECTOR_COUNT = ENTRY.u16(6, "Sector Count", "");
    public static final NumberField LOCATION = ENTRY.u32(8, "Load RBA", "").pointsInto(Pointer.IMAGE);
    static final Field CRITERIA = ENTRY.bytes(12, 20, "Selection Criteria", "");

    private static final Layout MORE_CRITERIA = new Layout("Section Entry Extension", "El Torito 2.5");
    static final Field EXTENSION_DATA = MORE_CRITERIA.bytes(0, 32, "Selection Criteria", "");

    public static final Layout CATALOG = new Layout("Boot Catalog", "El Torito 2.0");
    public static final TailField ENTRIES = CATALOG.tail("Entries", "", Bytes::length)
            .holding((catalog, entry) -> entry.start() == catalog.start() ? VALIDATION : layoutOf(entry));

    /** The first bytes of a boot image that was mastered with {@code -boot-info-table}. */
    public static final Layout INFO_TABLE = new Layout("Boot Info Table", "genisoimage(1)");

    static final Field CODE = INFO_TABLE.bytes(0, 8, "Boot Code", "");
    public static final NumberField INFO_DESCRIPTOR =
            INFO_TABLE.u32(8, "Primary Volume Descriptor", "").pointsInto(Pointer.IMAGE);
    public static final NumberField INFO_LOCATION =
            INFO_TABLE.u32(12, "Boot File Location", "").pointsInto(Pointer.IMAGE);
    public static final NumberField INFO_LENGTH = INFO_TABLE.u32(16, "Boot File Length", "");
    public static final NumberField INFO_CHECKSUM = INFO_TABLE.u32(20, "Checksum", "");
    public static final ValueField<Bytes> INFO_RESERVED = INFO_TABLE.reserved(24, 40);

    private ElTorito() {}

    private static NumberField platform(Layout layout) {
        Map<Long, String> names = Map.of(0L, "80x86", 1L, "PowerPC", 2L, "Mac", (long) UEFI, "UEFI");
        return layout.u8(1, "Platform ID", "").meaning(id -> names.getOrDefault(id, "unknown"));
    }

    /** The layout of a catalog entry other than the first; null for bytes that end the catalog. */
    public static @Nullable Layout layoutOf(Bytes entry) {
        return switch (INDICATOR.getInt(entry)) {
            case HEADER, LAST_HEADER -> SECTION;
            case EXTENSION -> MORE_CRITERIA;
            case BOOTABLE, 0 -> entry.slice(0, ENTRY.size()).isZero() ? null : ENTRY;
            default -> null;
        };
    }

    /** The value that makes the validation entry's words sum to zero. */
    public static long checksum(Bytes entry) {
        long sum = 0;
        for (int offset = 0; offset < VALIDATION.size(); offset += 2) {
            sum += offset == CHECKSUM.offset() ? 0 : entry.number(offset, 2);
        }
        return -sum & 0xFFFF;
    }
}
