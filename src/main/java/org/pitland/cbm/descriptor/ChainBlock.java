package org.pitland.cbm.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.ValueField;
import org.pitland.space.Extent;

/** The layout of a block in a file's chain: a link to the next block, and then 254 bytes of data. */
public final class ChainBlock {
    public static final Layout LAYOUT = new Layout("Block", "CBM DOS");
    public static final GroupField NEXT = LAYOUT.group(0, "Next Block", "", BlockLink.LAYOUT);
    public static final ValueField<Bytes> DATA = LAYOUT.bytes(2, 254, "Data", "");

    public static final int SIZE = LAYOUT.size();
    public static final int CAPACITY = DATA.size();

    private ChainBlock() {}

    /** A view of the block's data. In a chain's last block, the link tells how many bytes are in use. */
    public static Bytes dataOf(Bytes block) {
        BlockLink next = BlockLink.read(block);
        return DATA.in(block).slice(0, next.isEnd() ? Math.max(0, next.sector() - 1) : CAPACITY);
    }

    /** The link for a chain's last block, which holds {@code bytes} bytes of data. */
    public static BlockLink endAfter(int bytes) {
        return new BlockLink(0, bytes + 1);
    }

    /** The number of blocks in a file of this size. Even an empty file has one block. */
    public static long blocksFor(long bytes) {
        return Math.max(1, Extent.blocksFor(bytes, CAPACITY));
    }
}
