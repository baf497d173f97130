package org.pitland.udf.descriptor;

import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;

/**
 * The Anchor Volume Descriptor Pointer, or anchor: it stands at a known sector, and points to the main and reserve
 * volume descriptor sequences.
 */
public final class AnchorPointer {
    /**
     * Anchors stand this many sectors after a session's first sector, this many before its last, and at its last (UDF
     * 2.2.3).
     */
    public static final int DISTANCE = 256;

    public static final Layout LAYOUT = new Layout("Anchor Volume Descriptor Pointer", "ECMA-167 3/10.2");
    static final GroupField TAG = Tag.at(LAYOUT);
    public static final GroupField MAIN =
            LAYOUT.group(16, "Main Volume Descriptor Sequence Extent", ".2", SectorExtent.LAYOUT);
    public static final GroupField RESERVE =
            LAYOUT.group(24, "Reserve Volume Descriptor Sequence Extent", ".3", SectorExtent.LAYOUT);
    static final Field RESERVED = LAYOUT.reserved(32, 480);

    private AnchorPointer() {}
}
