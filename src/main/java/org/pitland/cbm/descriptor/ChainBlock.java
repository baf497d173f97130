package org.pitland.cbm.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.ValueField;
import org.pitland.space.Extent;

/** A block of a file: the link to the next, then data. */
public final class ChainBlock {
    public static final Layout LAYOUT = new Layout("Block", "CBM DOS");
    public static final GroupField NEXT = LAYOUT.group(0, "Next Block", "", BlockLink.LAYOUT);
    public static final ValueField<Bytes> DATA = LAYOUT.bytes(2, 254, "Data", "");

    public static final int SIZE = LAYOUT.size();
    public static final int CAPACITY = DATA.size();

    private ChainBlock() {}

    /** The bytes that are in use. */
    public static Bytes dataOf(Bytes block) {
        BlockLink next = BlockLink.read(block);
        return DATA.in(block).slice(0, next.isEnd() ? Math.max(0, next.sector() - 1) : CAPACITY);
    }

    /** What ends a chain whose last block holds so many bytes. */
    public static BlockLink endAfter(int bytes) {
        return new BlockLink(0, bytes + 1);
    }

    /** Even an empty file has a block. */
    public static long blocksFor(long bytes) {
        return Math.max(1, Extent.blocksFor(bytes, CAPACITY));
    }
}
