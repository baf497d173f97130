package org.pitland.udf.recover;

import org.pitland.io.DamageException;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.icb.AddressSpace;

/**
 * Stands in for the partitions when an entry lies in none that is known. An entry's tag gives its own block number, so
 * its sector minus that number is where its partition starts.
 *
 * @param ownOrigin the first sector of the entry's own partition, which is given the reference number {@link #OWN}
 * @param dataOrigin the first sector of partition 0, which is the physical partition on a volume that has two
 */
record GuessedAddressSpace(Disc disc, long ownOrigin, long dataOrigin) implements AddressSpace {
    static final int OWN = 0xFFFF;

    @Override
    public Extent sectorsOf(BlockAddress start, long count) throws DamageException {
        long sector = (start.partition() == 0 ? dataOrigin : ownOrigin) + start.block();
        if (sector < 0) {
            throw new DamageException(start + " lies before the image's start");
        }
        return new Extent(sector, count);
    }
}
