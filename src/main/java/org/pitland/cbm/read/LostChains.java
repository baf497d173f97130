package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.pitland.cbm.descriptor.BlockLink;

/** Finds chains that no entry leads to. */
public final class LostChains {
    private LostChains() {}

    /** The chains that lie wholly within some blocks, end properly, and that none of those blocks leads to. */
    public static List<Chain> among(DosDisk disk, NavigableSet<Integer> blocks) throws IOException {
        Set<Integer> heads = new LinkedHashSet<>(blocks);
        for (int block : blocks) {
            BlockLink next = BlockLink.read(disk.sectors().block(block));
            if (disk.has(next)) {
                heads.remove(disk.blockOf(next));
            }
        }
        Set<Integer> left = new HashSet<>(blocks);
        List<Chain> chains = new ArrayList<>();
        for (int head : heads) {
            Chain chain = Chain.follow(disk, Sectors.offsetOf(head), disk.linkOf(head), left::remove);
            // A blank block reads as an end with no byte before it.
            if (chain.isWhole() && chain.stop().sector() > 1) {
                chains.add(chain);
            }
        }
        return chains;
    }

    /** The blocks that the BAM marks as used although nothing uses them. */
    public static NavigableSet<Integer> leaked(DosDisk disk, BlockUsage census) throws IOException {
        NavigableSet<Integer> leaked = new TreeSet<>();
        for (int block = disk.start(); block < disk.end(); block++) {
            if (!disk.bam().isFree(block)
                    && census.isUnused(disk, block)
                    && disk.bam().isMaintainedFor(block)) {
                leaked.add(block);
            }
        }
        return leaked;
    }
}
