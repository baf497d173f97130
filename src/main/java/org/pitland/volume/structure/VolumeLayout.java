package org.pitland.volume.structure;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.Entry;

/** Where things lie in a volume's image: its descriptors, its blocks and its records of free space. */
public interface VolumeLayout {
    Addressing addressing();

    /** The top level of the descriptor tree. */
    List<Structure> structures() throws IOException;

    /** The node of the descriptor tree that describes an entry. The entry's content is among that node's children. */
    Structure structureOf(Entry entry) throws IOException;

    /** The bytes that describe an entry. */
    ByteRange placeOf(Entry entry) throws IOException;

    /** The descriptor that a block holds, going by its bytes alone. This serves blocks that the tree does not reach. */
    Optional<Structure> recognise(long offset) throws IOException;

    /** One map for each record of free space. The map of the partition that holds the files' data comes first. */
    List<SpaceMap> spaceMaps() throws IOException;

    /** The partitions whose blocks are numbered from their own start; none where all count from the image's start. */
    List<PartitionBlocks> partitions();

    /** The sorted bytes by which other programs recognise the volume. */
    List<ByteRange> labelRanges() throws IOException;

    /** The number that each partition has for the block that holds a byte of the image. */
    default List<PartitionBlock> addressesOf(long offset) {
        return partitions().stream()
                .flatMap(partition -> partition.blockAt().apply(offset).stream()
                        .mapToObj(block -> new PartitionBlock(partition.number(), partition.name(), block)))
                .toList();
    }

    /** Where a partition's block starts in the image; empty if there is no such block. */
    default OptionalLong offsetOf(int number, long block) {
        return partitions().stream()
                .filter(partition -> partition.number() == number && block >= 0)
                .flatMapToLong(partition -> partition.offsetOf().apply(block).stream())
                .findFirst();
    }

    /** The first sector of the session whose ISO 9660 descriptors belong to this volume; empty if it has none. */
    OptionalLong isoSession();
}
