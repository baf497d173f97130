package org.pitland.udf.descriptor;

import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;

/** The Indirect Entry, which points from an ICB to the newer ICB that supersedes it. */
public final class IndirectEntry {
    public static final Layout LAYOUT = new Layout("Indirect Entry", "ECMA-167 4/14.7");

    static {
        IcbTag.head(LAYOUT);
    }

    public static final GroupField TARGET = LAYOUT.group(36, "Indirect ICB", ".3", AllocationDescriptor.LONG.layout);

    private IndirectEntry() {}
}
