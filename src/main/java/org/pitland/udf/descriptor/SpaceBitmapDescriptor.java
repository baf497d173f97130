package org.pitland.udf.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;
import org.pitland.space.Extent;

/**
 * The Space Bitmap Descriptor, which has one bit for each block of a partition. A set bit means that the block is free.
 */
public final class SpaceBitmapDescriptor {
    public static final Layout LAYOUT = new Layout("Space Bitmap Descriptor", "ECMA-167 4/14.12");
    static final GroupField TAG = Tag.at(LAYOUT);
    public static final NumberField BITS = LAYOUT.u32(16, "Number of Bits", ".2");
    public static final NumberField BYTES = LAYOUT.u32(20, "Number of Bytes", ".3");
    static final TailField BITMAP = LAYOUT.tail("Bitmap", ".4", BYTES::get)
            .meaning(descriptor -> "one bit for each block, lowest first; 1 is free");

    static {
        LAYOUT.summarisedBy(descriptor -> BITS.get(descriptor) + " bits");
    }

    private SpaceBitmapDescriptor() {}

    public static void setLength(Bytes descriptor, long blocks) {
        BITS.set(descriptor, blocks);
        BYTES.set(descriptor, Extent.blocksFor(blocks, Byte.SIZE));
    }

    /** The bytes that a descriptor for so many blocks takes. */
    public static long sizeFor(long blocks) {
        return LAYOUT.size() + Extent.blocksFor(blocks, Byte.SIZE);
    }
}
