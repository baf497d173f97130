package org.pitland.udf.descriptor;

import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;
import org.pitland.layout.TailField;

/** The Sparing Table, which maps the defective packets of a sparable partition to their replacements. */
public final class SparingTable {
    public static final String IDENTIFIER = "*UDF Sparing Table";
    public static final long AVAILABLE = 0xFFFF_FFFFL;
    public static final long DEFECTIVE = 0xFFFF_FFF0L;

    public static final Layout ENTRY = new Layout("Map Entry", "UDF 2.2.12");
    public static final NumberField ORIGINAL = ENTRY.u32(0, "Original Location", "")
            .meaning(block -> block == AVAILABLE ? "available" : block >= DEFECTIVE ? "defective" : "block " + block);
    public static final NumberField MAPPED = ENTRY.u32(4, "Mapped Location", "").pointsInto(Pointer.IMAGE);

    public static final Layout LAYOUT = new Layout("Sparing Table", ENTRY.clause());
    static final GroupField TAG = Tag.at(LAYOUT);
    public static final GroupField KIND = LAYOUT.group(16, "Sparing Identifier", "", EntityId.UDF);
    public static final NumberField COUNT = LAYOUT.u16(48, "Reallocation Table Length", "");
    static final Field RESERVED = LAYOUT.reserved(50, 2);
    public static final NumberField SEQUENCE_NUMBER = LAYOUT.u32(52, "Sequence Number", "");
    public static final TailField ENTRIES = LAYOUT.tail("Map Entries", "", table -> COUNT.get(table) * ENTRY.size())
            .holding(ENTRY);

    static {
        ENTRY.summarisedBy(entry -> ORIGINAL.meaningIn(entry) + " → sector " + MAPPED.get(entry));
    }

    private SparingTable() {}

    public static long sizeFor(long entries) {
        return LAYOUT.size() + entries * ENTRY.size();
    }
}
