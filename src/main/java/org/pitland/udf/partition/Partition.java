package org.pitland.udf.partition;

import java.util.List;
import java.util.OptionalLong;
import org.pitland.io.DamageException;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.icb.AddressSpace;

/** A mapping of a partition's blocks to the image's sectors. As an address space it holds just its own blocks. */
public abstract sealed class Partition implements AddressSpace
        permits PhysicalPartition, VirtualPartition, MetadataPartition {
    private final Disc disc;
    private final int reference;

    Partition(Disc disc, int reference) {
        this.disc = disc;
        this.reference = reference;
    }

    @Override
    public Disc disc() {
        return disc;
    }

    /** Its place among the logical volume's partition maps. */
    public int reference() {
        return reference;
    }

    /** Such as "physical". */
    public abstract String kind();

    /** In blocks. */
    public abstract long length();

    /** The physical partition that holds this one's blocks; itself, if it is one. */
    public abstract PhysicalPartition underlying();

    /** The block that is mapped to a sector. */
    public abstract OptionalLong blockAt(long sector);

    /** The runs of blocks that have a fixed place in the image. */
    public abstract List<Extent> mappedBlocks();

    /** Maps blocks that lie within the partition. */
    abstract Extent map(long block, long count) throws DamageException;

    @Override
    public Extent sectorsOf(BlockAddress start, long count) throws DamageException {
        if (start.partition() != reference || start.block() + count > length()) {
            throw new DamageException(
                    start.plus(count - 1) + " is outside the partition, which has " + length() + " blocks");
        }
        return map(start.block(), count);
    }

    public BlockAddress address(long block) {
        return new BlockAddress(reference, block);
    }
}
