package org.pitland.cbm.descriptor;

import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/** What stands before the tracks' entries in a block of the BAM. */
public final class BamHeader {
    public static final Layout OF_8050 = new Layout("BAM Block", "CBM DOS");
    public static final GroupField NEXT_8050 = OF_8050.group(0, "Next Block", "", BlockLink.LAYOUT);
    public static final NumberField VERSION_8050 = OF_8050.u16(2, "DOS Version", "");
    public static final NumberField FIRST_TRACK = OF_8050.u8(4, "First Track", "");
    public static final NumberField END_TRACK = OF_8050.u8(5, "Track After the Last", "");

    /** What a 1581 and a native partition have in common. */
    private static final Layout MARKS = new Layout("Marks", "CBM DOS");

    public static final GroupField NEXT = MARKS.group(0, "Next Block", "", BlockLink.LAYOUT);
    public static final NumberField VERSION = MARKS.u8(2, "DOS Version", "");
    public static final NumberField COMPLEMENT = MARKS.u8(3, "Complement of the Version", "");
    public static final ValueField<String> ID = MARKS.value(4, 2, "Disk ID", "", Petscii.FIELD);
    public static final NumberField IO = MARKS.u8(6, "I/O Byte", "");

    /** Verify after writing, and check each header's CRC. */
    public static final int DEFAULT_IO = 0xC0;

    public static final Layout OF_1581 = new Layout("BAM Block", "CBM DOS");
    public static final Layout NATIVE = new Layout("BAM Block", "CMD DOS");
    public static final NumberField LAST_TRACK;

    static {
        MARKS.u8(7, "Autoboot", "");
        OF_1581.group(0, "Marks", "", MARKS);
        OF_1581.reserved(8, 8);
        NATIVE.group(0, "Marks", "", MARKS);
        LAST_TRACK = NATIVE.u8(8, "Last Track", "");
        NATIVE.reserved(9, 23);
    }

    private BamHeader() {}
}
