package org.pitland.udf.free;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.io.DamageException;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.volume.structure.SpaceMap;

/** A partition's free space, for display. */
public final class PartitionSpaceMap implements SpaceMap {
    private final Partition partition;
    private final String kind;
    private String where;
    private final FreeSpace space;
    private final @Nullable SpaceBitmap bitmap;

    private PartitionSpaceMap(Partition partition, String kind, FreeSpace space, @Nullable SpaceBitmap bitmap) {
        this.partition = partition;
        this.kind = kind;
        where = partition.kind();
        this.space = space;
        this.bitmap = bitmap;
    }

    /** The maps of all partitions, physical ones first. */
    public static List<SpaceMap> of(LogicalVolume volume) throws IOException {
        List<SpaceMap> maps = new ArrayList<>();
        for (Partition partition : volume.partitions()) {
            if (partition instanceof PhysicalPartition physical) {
                for (PartitionSpaceMap map : of(volume, physical)) {
                    map.where = volume.memberNameOf(physical).orElse(map.where);
                    maps.add(map);
                }
            }
        }
        for (Partition partition : volume.partitions()) {
            if (partition instanceof MetadataPartition metadata) {
                maps.add(SpaceBitmap.read(metadata)
                        .map(bitmap -> new PartitionSpaceMap(metadata, "metadata bitmap", bitmap.space(), bitmap))
                        .orElseGet(() -> unrecorded(metadata)));
            }
        }
        return maps;
    }

    private static List<PartitionSpaceMap> of(LogicalVolume volume, PhysicalPartition partition) throws IOException {
        Optional<VirtualPartition> virtual =
                volume.first(VirtualPartition.class).filter(carried -> carried.underlying() == partition);
        if (virtual.isPresent()) {
            FreeList rest = new FreeList(partition.length());
            rest.mark(Extent.between(virtual.get().vat().block() + 1, partition.length()), true);
            return List.of(new PartitionSpaceMap(partition, "unwritten blocks after the last table", rest, null));
        }
        List<PartitionSpaceMap> maps = new ArrayList<>();
        for (SpaceSet set : SpaceSet.of(partition)) {
            SpaceRecord record = set.read(partition);
            maps.add(new PartitionSpaceMap(
                    partition,
                    set.displayName(),
                    record.space(),
                    record instanceof SpaceBitmap bitmap ? bitmap : null));
        }
        return maps.isEmpty() ? List.of(unrecorded(partition)) : maps;
    }

    private static PartitionSpaceMap unrecorded(Partition partition) {
        return new PartitionSpaceMap(partition, "no record of free space", new FreeList(partition.length()), null);
    }

    @Override
    public String name() {
        return "Partition " + partition.reference() + " (" + where + ")";
    }

    @Override
    public String kind() {
        return kind;
    }

    @Override
    public int partition() {
        return partition.reference();
    }

    @Override
    public long blocks() {
        return partition.length();
    }

    @Override
    public FreeSpace freeSpace() {
        return space;
    }

    @Override
    public OptionalLong offsetOf(long block) {
        try {
            return block < 0 ? OptionalLong.empty() : OptionalLong.of(partition.offsetOf(partition.address(block)));
        } catch (DamageException unmapped) {
            return OptionalLong.empty();
        }
    }

    @Override
    public OptionalLong blockAt(long offset) {
        return partition.blockAt(offset / partition.blockSize());
    }

    @Override
    public Optional<Bit> bitOf(long block) {
        return bitmap == null || block < 0 || block >= space.length()
                ? Optional.empty()
                : Optional.of(new Bit(bitmap.byteOf(block), (int) (block % Byte.SIZE)));
    }

    @Override
    public OptionalLong blockStoredAt(long offset) {
        return bitmap == null ? OptionalLong.empty() : bitmap.blockStoredAt(offset);
    }
}
