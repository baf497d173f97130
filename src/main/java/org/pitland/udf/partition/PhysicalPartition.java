package org.pitland.udf.partition;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AccessType;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SectorDescriptor;

/**
 * A physical or sparable partition: a run of sectors. In a sparable partition, the {@link SparingMap} moves defective
 * packets elsewhere.
 */
public final class PhysicalPartition extends Partition {
    private final SectorDescriptor descriptor;
    private Extent sectors;
    private final SparingMap sparing;

    /** Why no block can be read, if the partition lies on a member of a volume set that is missing or truncated. */
    private @Nullable String missingReason;

    /**
     * In a volume set, {@code origin} is the sector of the device at which the partition's member starts. Otherwise it
     * is 0.
     */
    PhysicalPartition(Disc disc, int reference, SectorDescriptor descriptor, SparingMap sparing, long origin) {
        super(disc, reference);
        this.descriptor = origin == 0
                ? descriptor
                : new SectorDescriptor(descriptor.sector() + origin, descriptor.type(), descriptor.bytes());
        this.sparing = sparing;
        Extent own = PartitionDescriptor.sectors(descriptor.bytes());
        sectors = new Extent(origin + own.start(), own.length());
    }

    static PhysicalPartition missing(Disc disc, int reference, String why) {
        SectorDescriptor nothing =
                new SectorDescriptor(0, DescriptorType.PARTITION, Bytes.zeroed(PartitionDescriptor.LAYOUT.size()));
        PhysicalPartition partition = new PhysicalPartition(disc, reference, nothing, SparingMap.NONE, 0);
        partition.missingReason = why;
        return partition;
    }

    @Override
    public Extent sectorsOf(BlockAddress start, long count) throws DamageException {
        if (missingReason != null) {
            throw new DamageException(missingReason);
        }
        return super.sectorsOf(start, count);
    }

    public SectorDescriptor descriptor() {
        return descriptor;
    }

    public Extent sectors() {
        return sectors;
    }

    /** Changes the length in memory, for an edit that resizes. */
    public void setLength(long length) {
        sectors = new Extent(sectors.start(), length);
    }

    /** The blocks that a range of the image touches, taking no account of sparing. */
    public Extent blocksOver(ByteRange range) {
        long first = Math.max(0, range.start() / blockSize() - sectors.start());
        return Extent.between(first, Math.max(first, Extent.blocksFor(range.end(), blockSize()) - sectors.start()));
    }

    /** The sector of a block, taking no account of sparing. */
    public long sectorOf(long block) {
        return sectors.start() + block;
    }

    /** The range of the image that a run of blocks takes, taking no account of sparing. */
    public ByteRange rangeOf(Extent blocks) {
        return disc().rangeOf(new Extent(sectorOf(blocks.start()), blocks.length()));
    }

    public SparingMap sparing() {
        return sparing;
    }

    public AccessType accessType() {
        return AccessType.of(PartitionDescriptor.ACCESS_TYPE.get(descriptor.bytes()));
    }

    @Override
    public String kind() {
        return sparing.isNone() ? "physical" : "sparable";
    }

    @Override
    public long length() {
        return sectors.length();
    }

    @Override
    public PhysicalPartition underlying() {
        return this;
    }

    @Override
    public List<Extent> mappedBlocks() {
        return List.of(allBlocks());
    }

    @Override
    Extent map(long block, long count) {
        Map.Entry<Long, Long> moved = sparing.replacedPackets().floorEntry(block);
        if (moved != null && block < moved.getKey() + sparing.packetLength()) {
            long within = block - moved.getKey();
            return new Extent(moved.getValue() + within, Math.min(count, sparing.packetLength() - within));
        }
        Long next = sparing.replacedPackets().higherKey(block);
        return new Extent(sectors.start() + block, next == null ? count : Math.min(count, next - block));
    }

    @Override
    public OptionalLong blockAt(long sector) {
        for (Map.Entry<Long, Long> moved : sparing.replacedPackets().entrySet()) {
            if (new Extent(moved.getValue(), sparing.packetLength()).contains(sector)) {
                return OptionalLong.of(moved.getKey() + sector - moved.getValue());
            }
        }
        long block = sector - sectors.start();
        return sectors.contains(sector) && map(block, 1).start() == sector
                ? OptionalLong.of(block)
                : OptionalLong.empty();
    }
}
