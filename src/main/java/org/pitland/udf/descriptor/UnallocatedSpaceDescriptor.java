package org.pitland.udf.descriptor;

import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;

/** The Unallocated Space Descriptor, which lists the sectors that belong to no partition and no volume structure. */
public final class UnallocatedSpaceDescriptor {
    public static final Layout LAYOUT = new Layout("Unallocated Space Descriptor", "ECMA-167 3/10.8");
    static final NumberField SEQUENCE_NUMBER = VolumeDescriptorPointer.head(LAYOUT);
    public static final NumberField COUNT = LAYOUT.u32(20, "Number of Allocation Descriptors", ".3");
    public static final TailField EXTENTS = LAYOUT.tail(
                    "Allocation Descriptors", ".4", descriptor -> COUNT.get(descriptor) * SectorExtent.LAYOUT.size())
            .holding(SectorExtent.LAYOUT);

    private UnallocatedSpaceDescriptor() {}
}
