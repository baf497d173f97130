package org.pitland.volume.structure;

import java.io.IOException;
import java.util.List;
import org.pitland.io.ByteRange;

/**
 * Tells the blocks that one name of a folder leads to, without building nodes of the descriptor tree. It must tell the same
 * blocks as the nodes at and below the name do, up to the names within it.
 */
@FunctionalInterface
public interface EntryScan {
    /** Hears of the blocks of one name. */
    interface Claims {
        void add(BlockUse use, List<ByteRange> blocks);

        /** Whether the entry or directory at an offset is met for the first time. If not, its blocks are not told again. */
        boolean isFirstVisit(long offset);
    }

    /** Returns a scan for each node that stands for a name within this one, in the order of those nodes. */
    List<EntryScan> run(Claims claims) throws IOException;
}
