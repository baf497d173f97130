package org.pitland.udf.free;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.volume.structure.SpaceMap;

/** One record of a partition's free space, as the map views and the {@code bitmap} command show it. */
public record PartitionSpaceMap(
        Partition source,
        String name,
        String kind,
        FreeSpace freeSpace,
        @Nullable SpaceBitmap bitmap) implements SpaceMap {

    /** The maps of all physical partitions, and then those of the metadata partitions. */
    public static List<SpaceMap> of(LogicalVolume volume) throws IOException {
        List<SpaceMap> maps = new ArrayList<>();
        for (Partition partition : volume.partitions()) {
            if (partition instanceof PhysicalPartition physical) {
                maps.addAll(of(volume, physical));
            }
        }
        for (Partition partition : volume.partitions()) {
            if (partition instanceof MetadataPartition metadata) {
                String name = nameOf(metadata, metadata.kind());
                SpaceBitmap bitmap = SpaceBitmap.read(metadata).orElse(null);
                maps.add(
                        bitmap == null
                                ? unrecorded(metadata, name)
                                : new PartitionSpaceMap(metadata, name, "metadata bitmap", bitmap.space(), bitmap));
            }
        }
        return maps;
    }

    private static List<SpaceMap> of(LogicalVolume volume, PhysicalPartition partition) throws IOException {
        String name = nameOf(partition, volume.memberNameOf(partition).orElse(partition.kind()));
        VirtualPartition virtual = volume.first(VirtualPartition.class).orElse(null);
        if (virtual != null && virtual.underlying() == partition) {
            FreeList rest = new FreeList(partition.length());
            rest.mark(Extent.between(virtual.vat().block() + 1, partition.length()), true);
            return List.of(new PartitionSpaceMap(partition, name, "unwritten blocks after the last table", rest, null));
        }
        List<SpaceMap> maps = new ArrayList<>();
        for (SpaceSet set : SpaceSet.of(partition)) {
            SpaceRecord record = set.read(partition);
            SpaceBitmap bitmap = record instanceof SpaceBitmap bits ? bits : null;
            maps.add(new PartitionSpaceMap(partition, name, set.displayName(), record.space(), bitmap));
        }
        return maps.isEmpty() ? List.of(unrecorded(partition, name)) : maps;
    }

    private static SpaceMap unrecorded(Partition partition, String name) {
        return new PartitionSpaceMap(
                partition, name, "no record of free space", new FreeList(partition.length()), null);
    }

    private static String nameOf(Partition partition, String detail) {
        return "Partition " + partition.reference() + " (" + detail + ")";
    }

    @Override
    public int partition() {
        return source.reference();
    }

    @Override
    public long blocks() {
        return source.length();
    }

    @Override
    public OptionalLong offsetOf(long block) {
        return block < 0 ? OptionalLong.empty() : source.findOffset(source.address(block));
    }

    @Override
    public OptionalLong blockAt(long offset) {
        return source.blockAt(offset / source.blockSize());
    }

    @Override
    public Optional<Bit> bitOf(long block) {
        return bitmap == null || block < 0 || block >= freeSpace.length()
                ? Optional.empty()
                : Optional.of(new Bit(bitmap.byteOf(block), (int) (block % Byte.SIZE)));
    }

    @Override
    public OptionalLong firstBlockOfBitmapByte(long offset) {
        return bitmap == null ? OptionalLong.empty() : bitmap.blockStoredAt(offset);
    }
}
