package org.pitland.cbm.descriptor;

import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;
import org.pitland.layout.ValueField;

/**
 * The layouts that GEOS adds to a disk: a mark in the header, an info block for each file, and the index of a VLIR
 * (variable length index record) file, which links to one chain for each record.
 */
public final class Geos {
    private static final List<String> TYPE_NAMES = List.of(
            "not GEOS",
            "BASIC",
            "assembler",
            "data",
            "system",
            "desk accessory",
            "application",
            "document",
            "font",
            "printer driver",
            "input driver",
            "disk driver",
            "boot",
            "temporary",
            "auto-exec",
            "input driver (128)");
    /** Where the mark starts within the disk's header. */
    public static final int MARK_OFFSET = 0xAB;

    public static final Layout MARK = new Layout("GEOS Mark", "GEOS");
    public static final GroupField BORDER = MARK.group(0, "Border Block", "", BlockLink.LAYOUT);
    private static final ValueField<String> SIGNATURE = MARK.value(2, 16, "Signature", "", Codec.LATIN_1);

    public static final Layout INFO = new Layout("GEOS Info Block", "GEOS");
    private static final GroupField INFO_NEXT = INFO.group(0, "Next Block", "", BlockLink.LAYOUT);
    private static final NumberField ICON_WIDTH = INFO.u8(2, "Icon Width in Bytes", "");
    private static final NumberField ICON_HEIGHT = INFO.u8(3, "Icon Height", "");
    private static final NumberField ICON_PACKING = INFO.u8(4, "Icon Packing", "");
    private static final ValueField<Bytes> ICON = INFO.bytes(5, 63, "Icon", "");
    private static final NumberField DOS_TYPE = INFO.u8(68, "File Type", "");
    private static final NumberField TYPE = INFO.u8(69, "GEOS File Type", "").meaning(Geos::typeName);
    public static final NumberField STRUCTURE =
            INFO.u8(70, "GEOS Structure", "").values("sequential", "VLIR");

    public static final Layout INDEX = new Layout("VLIR Index", "GEOS");
    public static final TailField RECORDS;

    static {
        INFO.u16(71, "Load Address", "");
        INFO.u16(73, "End Address", "");
        INFO.u16(75, "Start Address", "");
        INFO.value(77, 20, "Class", "", Codec.LATIN_1);
        INFO.value(97, 20, "Author", "", Codec.LATIN_1);
        INFO.value(117, 20, "Application", "", Codec.LATIN_1);
        INFO.bytes(137, 23, "Application's Data", "");
        INFO.value(160, 96, "Description", "", Codec.LATIN_1);
        INDEX.group(0, "Next Block", "", BlockLink.LAYOUT);
        RECORDS = INDEX.tail("Records", "", block -> ChainBlock.CAPACITY).holding(BlockLink.LAYOUT);
    }

    private Geos() {}

    /** The name of a GEOS file type, for a directory entry or an info block. */
    static String typeName(long type) {
        return type < TYPE_NAMES.size() ? TYPE_NAMES.get((int) type) : "unknown";
    }

    public static boolean isGeosDisk(Bytes header) {
        return SIGNATURE.get(header.from(MARK_OFFSET)).startsWith("GEOS format");
    }

    /** A new info block with a blank icon, whose types are copied from the file's directory entry. */
    public static Bytes blankInfo(Bytes entry) {
        Bytes block = Bytes.zeroed(INFO.size());
        BlockLink.END.write(INFO_NEXT.in(block));
        ICON_WIDTH.set(block, 3);
        ICON_HEIGHT.set(block, 21);
        ICON_PACKING.set(block, 0x80 | ICON.size());
        DOS_TYPE.set(block, DosEntry.TYPE.get(entry));
        TYPE.set(block, DosEntry.GEOS_TYPE.get(entry));
        STRUCTURE.set(block, DosEntry.RECORD.get(entry));
        return block;
    }
}
