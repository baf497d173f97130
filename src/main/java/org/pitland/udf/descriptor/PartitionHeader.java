package org.pitland.udf.descriptor;

import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;

/** The Partition Header Descriptor, which points to the bitmaps and tables of a partition's free space. */
public final class PartitionHeader {
    static final Layout LAYOUT = new Layout("Partition Header Descriptor", "ECMA-167 4/14.3");
    public static final GroupField UNALLOCATED_TABLE = extent(0, "Unallocated Space Table", ".1");
    public static final GroupField UNALLOCATED_BITMAP = extent(8, "Unallocated Space Bitmap", ".2");
    public static final GroupField INTEGRITY_TABLE = extent(16, "Partition Integrity Table", ".3");
    public static final GroupField FREED_TABLE = extent(24, "Freed Space Table", ".4");
    public static final GroupField FREED_BITMAP = extent(32, "Freed Space Bitmap", ".5");
    static final Field RESERVED = LAYOUT.reserved(40, 88);

    private PartitionHeader() {}

    private static GroupField extent(int offset, String name, String subclause) {
        return LAYOUT.group(offset, name, subclause, AllocationDescriptor.SHORT.layout);
    }
}
