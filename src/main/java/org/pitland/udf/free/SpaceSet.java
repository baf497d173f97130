package org.pitland.udf.free;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.PartitionHeader;
import org.pitland.udf.partition.PhysicalPartition;

/**
 * The four space sets that a partition header can point to (ECMA-167 4/10). Unallocated blocks are ready to be written.
 * Freed blocks are free too, but the medium must erase them first.
 */
public enum SpaceSet {
    UNALLOCATED_BITMAP,
    UNALLOCATED_TABLE,
    FREED_BITMAP,
    FREED_TABLE;

    /** The value of mkudffs's {@code --space} option that chooses this set. */
    public String option() {
        return (isFreed() ? "freed" : "unalloc") + (isBitmap() ? "bitmap" : "table");
    }

    public static SpaceSet parse(String option) {
        return Stream.of(values())
                .filter(set -> set.option().equalsIgnoreCase(option))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("must be one of "
                        + Stream.of(values()).map(SpaceSet::option).toList()));
    }

    public boolean isBitmap() {
        return this == UNALLOCATED_BITMAP || this == FREED_BITMAP;
    }

    public boolean isFreed() {
        return this == FREED_BITMAP || this == FREED_TABLE;
    }

    public String displayName() {
        return (isFreed() ? "freed" : "unallocated") + " space " + (isBitmap() ? "bitmap" : "table");
    }

    /** The short allocation descriptor for this set in a partition descriptor. */
    public Bytes pointerIn(Bytes partitionDescriptor) {
        GroupField field = switch (this) {
            case UNALLOCATED_BITMAP -> PartitionHeader.UNALLOCATED_BITMAP;
            case UNALLOCATED_TABLE -> PartitionHeader.UNALLOCATED_TABLE;
            case FREED_BITMAP -> PartitionHeader.FREED_BITMAP;
            case FREED_TABLE -> PartitionHeader.FREED_TABLE;
        };
        return field.in(PartitionDescriptor.HEADER.in(partitionDescriptor));
    }

    /** Where a partition records this set; empty if the partition does not have it. */
    public Optional<FileExtent> extentIn(PhysicalPartition partition) {
        return Optional.of(AllocationDescriptor.SHORT.read(
                        pointerIn(partition.descriptor().bytes()), partition.reference()))
                .filter(extent -> extent.length() > 0);
    }

    /** The sets that a partition keeps, unallocated ones first. */
    public static List<SpaceSet> of(PhysicalPartition partition) {
        return Stream.of(values())
                .filter(set -> set.extentIn(partition).isPresent())
                .toList();
    }

    public SpaceRecord read(PhysicalPartition partition) throws IOException {
        FileExtent extent = extentIn(partition).orElseThrow();
        return isBitmap() ? SpaceBitmap.read(partition, extent) : SpaceTable.read(partition, extent.start());
    }
}
