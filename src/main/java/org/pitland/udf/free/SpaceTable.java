package org.pitland.udf.free;

import java.io.IOException;
import org.pitland.io.DamageException;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.UnallocatedSpaceEntry;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.PhysicalPartition;

/** A space table in the image: an Unallocated Space Entry, whose extents are the free blocks. */
public record SpaceTable(Icb icb, Allocation allocation, FreeList space) implements SpaceRecord {
    static SpaceTable read(PhysicalPartition partition, BlockAddress address) throws IOException {
        Icb icb = Icb.read(partition, address);
        if (!Tag.is(DescriptorType.SPACE_TABLE, icb.bytes()) || !Tag.hasValidCrc(icb.bytes())) {
            throw new DamageException("the space table of partition " + partition.reference() + " is damaged");
        }
        Allocation allocation = Allocation.read(partition, icb, UnallocatedSpaceEntry.DESCRIPTORS.in(icb.bytes()));
        FreeList space = new FreeList(partition.length());
        for (FileExtent extent : allocation.extents()) {
            space.mark(new Extent(extent.start().block(), extent.length() / partition.blockSize()), true);
        }
        return new SpaceTable(icb, allocation, space);
    }
}
