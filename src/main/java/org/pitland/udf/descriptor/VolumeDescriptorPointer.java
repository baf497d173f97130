package org.pitland.udf.descriptor;

import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;

/** The Volume Descriptor Pointer, which continues a volume descriptor sequence in another extent. */
public final class VolumeDescriptorPointer {
    public static final Layout LAYOUT = new Layout("Volume Descriptor Pointer", "ECMA-167 3/10.3");

    /**
     * Every volume descriptor has this field. Of two descriptors of the same thing, the higher number prevails
     * (3/8.4.3).
     */
    public static final NumberField SEQUENCE_NUMBER = head(LAYOUT);

    public static final GroupField NEXT =
            LAYOUT.group(20, "Next Volume Descriptor Sequence Extent", ".3", SectorExtent.LAYOUT);
    static final Field RESERVED = LAYOUT.reserved(28, 484);

    private VolumeDescriptorPointer() {}

    /** Declares the two fields that every volume descriptor starts with. */
    static NumberField head(Layout layout) {
        Tag.at(layout);
        return layout.u32(16, "Volume Descriptor Sequence Number", ".2");
    }
}
