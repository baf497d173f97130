package org.pitland.udf.partition;

import java.util.List;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.icb.AddressSpace;

/**
 * A mapping of one partition's blocks to the sectors of the image. As an {@link AddressSpace} it refuses the addresses
 * of other partitions.
 */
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

    /** The partition reference number: the index of this partition's map in the logical volume descriptor. */
    public int reference() {
        return reference;
    }

    /** The kind of partition as users see it, such as "physical". */
    public abstract String kind();

    /** The number of blocks. */
    public abstract long length();

    /** The physical partition that holds this partition's blocks. A physical partition returns itself. */
    public abstract PhysicalPartition underlying();

    /** The block that is mapped to a sector. */
    public abstract OptionalLong blockAt(long sector);

    /** The runs of blocks that have a fixed place in the image. A virtual partition has none. */
    public abstract List<Extent> mappedBlocks();

    /** Does the work of {@link #sectorsOf}, for blocks that are known to lie within the partition. */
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

    public Extent allBlocks() {
        return new Extent(0, length());
    }

    /** The ranges of the image that hold a run of blocks. */
    public List<ByteRange> locate(Extent blocks) throws DamageException {
        return locate(address(blocks.start()), 0, blocks.length() * blockSize());
    }
}
