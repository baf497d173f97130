package org.pitland.ui.model;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.volume.structure.PartitionBlock;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/**
 * What is known of one block: its addresses, its owner, and its bit in each partition.
 *
 * @param block the block's number, counted from the start of the image
 * @param ownerKnown false while the index may still find an owner
 */
public record BlockFacts(
        long block,
        long offset,
        List<PartitionBlock> addresses,
        List<InPartition> partitions,
        Optional<Structure> owner,
        boolean ownerKnown) {
    /** What a partition's record of free space says of the block. */
    public record InPartition(
            int number, Place.OfBit place, String mapKind, boolean free, Optional<SpaceMap.Bit> bit, int value) {}

    public static BlockFacts of(DocumentSnapshot snapshot, long anyByte) throws IOException {
        long block = anyByte / snapshot.blockSize();
        long offset = block * snapshot.blockSize();
        List<InPartition> partitions = new ArrayList<>();
        for (SpaceMap map : snapshot.spaceMaps()) {
            OptionalLong within = map.blockAt(offset);
            if (within.isPresent()) {
                Optional<SpaceMap.Bit> bit = map.bitOf(within.getAsLong());
                boolean free = map.freeSpace().isFree(within.getAsLong());
                int value = bit.isPresent() ? valueOf(snapshot, bit.get()) : 0;
                partitions.add(new InPartition(
                        map.partition(),
                        new Place.OfBit(snapshot.spaceMaps().indexOf(map), within.getAsLong()),
                        map.kind(),
                        free,
                        bit,
                        value));
            }
        }
        List<PartitionBlock> addresses = snapshot.volume().layout().addressesOf(offset);
        StructureIndex index = snapshot.index();
        return new BlockFacts(block, offset, addresses, partitions, index.ownerAt(offset), index.isComplete());
    }

    public static int valueOf(DocumentSnapshot snapshot, SpaceMap.Bit bit) throws IOException {
        return (snapshot.document().bytes().read(bit.offset(), 1)[0] >> bit.bit()) & 1;
    }
}
