package org.pitland.udf.recover;

import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.icb.AddressSpace;

/**
 * Partitions as their entries suggest them. Each tag gives its own block, so sector less block is where its partition
 * starts.
 *
 * @param ownOrigin for the entry at hand and its short descriptors, as partition {@link #OWN}
 * @param dataOrigin for partition 0, which is the physical one wherever there are two
 */
record GuessedAddressSpace(Disc disc, long ownOrigin, long dataOrigin) implements AddressSpace {
    static final int OWN = 0xFFFF;

    @Override
    public Extent sectorsOf(BlockAddress start, long count) {
        return new Extent((start.partition() == 0 ? dataOrigin : ownOrigin) + start.block(), count);
    }
}
