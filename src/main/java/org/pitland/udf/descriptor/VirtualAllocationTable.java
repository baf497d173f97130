package org.pitland.udf.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;
import org.pitland.layout.TailField;
import org.pitland.layout.ValueField;

/**
 * The content of a Virtual Allocation Table (VAT), the file that maps each virtual block to a block of the underlying
 * partition. From UDF 2.00 on a header precedes the entries; in UDF 1.50 a trailer follows them.
 */
public final class VirtualAllocationTable {
    public static final String TRAILER_IDENTIFIER = "*UDF Virtual Alloc Tbl";
    public static final String EXTENSION_IDENTIFIER = "*UDF VAT LVExtension";
    public static final long UNUSED = 0xFFFF_FFFFL;

    public static final Layout ENTRY = new Layout("Virtual Block", "UDF 2.2.11");
    public static final NumberField BLOCK = ENTRY.u32(0, "Logical Block", "").pointsInto(Pointer.OWN);

    public static final Layout LAYOUT = new Layout("Virtual Allocation Table", ENTRY.clause());
    public static final NumberField HEADER_LENGTH = LAYOUT.u16(0, "Length of Header", "");
    static final NumberField USE_LENGTH = LAYOUT.u16(2, "Length of Implementation Use", "");
    public static final ValueField<String> LABEL =
            LAYOUT.value(4, 128, "Logical Volume Identifier", "", OstaText.DSTRING);
    public static final NumberField PREVIOUS =
            LAYOUT.u32(132, "Previous VAT ICB Location", "").pointsInto(Pointer.OWN);
    public static final NumberField FILES = LAYOUT.u32(136, "Number of Files", "");
    public static final NumberField FOLDERS = LAYOUT.u32(140, "Number of Directories", "");
    public static final NumberField MIN_READ =
            LAYOUT.u16(144, "Minimum UDF Read Revision", "").meaning(Revision::describe);
    public static final NumberField MIN_WRITE =
            LAYOUT.u16(146, "Minimum UDF Write Revision", "").meaning(Revision::describe);
    public static final NumberField MAX_WRITE =
            LAYOUT.u16(148, "Maximum UDF Write Revision", "").meaning(Revision::describe);
    static final Field RESERVED = LAYOUT.reserved(150, 2);
    static final TailField USE =
            LAYOUT.tail("Implementation Use", "", table -> Math.max(0, HEADER_LENGTH.get(table) - LAYOUT.size()));
    public static final TailField ENTRIES =
            LAYOUT.tail("VAT Entries", "", Bytes::length).holding(ENTRY);

    public static final Layout TRAILER = new Layout("Trailer", "UDF 1.50 2.2.10");
    public static final GroupField TRAILER_KIND = TRAILER.group(0, "Entity Identifier", "", EntityId.UDF);
    public static final NumberField TRAILER_PREVIOUS =
            TRAILER.u32(32, PREVIOUS.name(), "").pointsInto(Pointer.OWN);

    public static final Layout LAYOUT_150 = new Layout(LAYOUT.name(), TRAILER.clause());
    public static final TailField ENTRIES_150 = LAYOUT_150
            .tail(ENTRIES.name(), "", table -> Math.max(0, table.length() - TRAILER.size()))
            .holding(ENTRY);
    public static final TailField TRAILER_150 =
            LAYOUT_150.tail(TRAILER.name(), "", table -> TRAILER.size()).holdingOne(TRAILER);

    /**
     * An extended attribute of a 1.50 table's file entry, for the label and counts that later tables keep in their
     * header.
     */
    public static final Layout EXTENSION = new Layout("Logical Volume Extended Information", "UDF 1.50 3.3.4.5.1.3");

    public static final NumberField EXTENSION_CHECKSUM = EXTENSION.u16(0, "Header Checksum", "");
    public static final NumberField EXTENSION_ID = EXTENSION.u64(2, "Verification ID", "");
    public static final NumberField EXTENSION_FILES = EXTENSION.u32(10, FILES.name(), "");
    public static final NumberField EXTENSION_FOLDERS = EXTENSION.u32(14, FOLDERS.name(), "");
    public static final ValueField<String> EXTENSION_LABEL =
            EXTENSION.value(18, 128, LABEL.name(), "", OstaText.DSTRING);

    static {
        ENTRY.summarisedBy(entry -> BLOCK.get(entry) == UNUSED ? "unused" : "block " + BLOCK.get(entry));
    }

    private VirtualAllocationTable() {}
}
