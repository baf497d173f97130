package org.pitland.udf.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;

/**
 * The Allocation Extent Descriptor: a block that holds the allocation descriptors for which an entry has no room. The
 * rest of the code calls such a block a continuation.
 */
public final class AllocationExtentDescriptor {
    /** The layout with short descriptors. The entry's flags give the true form; see {@link #layoutFor}. */
    public static final Layout LAYOUT = new Layout("Allocation Extent Descriptor", "ECMA-167 4/14.5");

    public static final NumberField LENGTH = declare(LAYOUT, AllocationDescriptor.SHORT);

    private AllocationExtentDescriptor() {}

    public static Layout layoutFor(AllocationDescriptor form) {
        Layout layout = new Layout(LAYOUT.name(), LAYOUT.clause());
        declare(layout, form);
        return layout;
    }

    private static NumberField declare(Layout layout, AllocationDescriptor form) {
        Tag.at(layout);
        layout.u32(16, "Previous Allocation Extent Location", ".2");
        NumberField length = layout.u32(20, "Length of Allocation Descriptors", ".3");
        layout.tail("Allocation Descriptors", "", length::get).holding(form.layout);
        return length;
    }

    public static Bytes descriptorsIn(Bytes block) {
        return block.slice(LAYOUT.size(), LENGTH.get(block));
    }
}
