package org.pitland.cbm.descriptor;

import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/**
 * The layouts of the fields that come before the tracks' entries in a BAM block. The 8050, the 1581 and CMD's native
 * partitions have such fields, and the 1541 and 1571 do not.
 */
public final class BamHeader {
    public static final Layout OF_8050 = new Layout("BAM Block", "CBM DOS");
    public static final GroupField NEXT_8050 = OF_8050.group(0, "Next Block", "", BlockLink.LAYOUT);
    public static final NumberField VERSION_8050 = OF_8050.u16(2, "DOS Version", "");
    public static final NumberField FIRST_TRACK = OF_8050.u8(4, "First Track", "");
    public static final NumberField END_TRACK = OF_8050.u8(5, "Track After the Last", "");

    /** The fields that a 1581's and a native partition's BAM have in common. */
    private static final Layout COMMON = new Layout("Marks", "CBM DOS");

    public static final GroupField NEXT = COMMON.group(0, "Next Block", "", BlockLink.LAYOUT);
    public static final NumberField VERSION = COMMON.u8(2, "DOS Version", "");
    public static final NumberField COMPLEMENT = COMMON.u8(3, "Complement of the Version", "");
    public static final ValueField<String> ID = COMMON.value(4, 2, "Disk ID", "", Petscii.FIELD);
    public static final NumberField IO = COMMON.u8(6, "I/O Byte", "");

    /** The I/O byte's flags for verifying each write and for checking the CRC of each sector header. */
    public static final int DEFAULT_IO = 0xC0;

    public static final Layout OF_1581 = new Layout("BAM Block", "CBM DOS");
    public static final Layout NATIVE = new Layout("BAM Block", "CMD DOS");
    public static final NumberField LAST_TRACK;

    static {
        COMMON.u8(7, "Autoboot", "");
        OF_1581.group(0, "Marks", "", COMMON);
        OF_1581.reserved(8, 8);
        NATIVE.group(0, "Marks", "", COMMON);
        LAST_TRACK = NATIVE.u8(8, "Last Track", "");
        NATIVE.reserved(9, 23);
    }

    private BamHeader() {}
}
