package org.pitland.udf.descriptor;

import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;

/** The Unallocated Space Entry, or space table, which lists a partition's free space as extents. */
public final class UnallocatedSpaceEntry {
    public static final Layout LAYOUT = new Layout("Unallocated Space Entry", "ECMA-167 4/14.11");

    static {
        IcbTag.head(LAYOUT);
    }

    public static final NumberField LENGTH = LAYOUT.u32(36, "Length of Allocation Descriptors", ".3");
    public static final TailField DESCRIPTORS = LAYOUT.tail("Allocation Descriptors", ".4", LENGTH::get)
            .holding((entry, descriptor) -> IcbTag.descriptorLayout(entry));

    private UnallocatedSpaceEntry() {}
}
