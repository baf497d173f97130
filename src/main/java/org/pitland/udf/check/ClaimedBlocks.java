package org.pitland.udf.check;

import java.util.ArrayList;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.space.BlockSet;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;

/**
 * Which blocks of each partition the check has found an owner for. To claim a block is to record that it has one.
 * Blocks of structures are also recorded apart from file data, because some volumes may share data between files, but
 * never a structure.
 */
final class ClaimedBlocks {
    /** What had already claimed some of the blocks of a new claim. */
    enum Clash {
        NONE,
        WITH_DATA,
        WITH_STRUCTURE
    }

    private final LogicalVolume volume;
    private final List<BlockSet> unowned = new ArrayList<>();
    private final List<BlockSet> withoutStructure = new ArrayList<>();

    ClaimedBlocks(LogicalVolume volume) {
        this.volume = volume;
        for (Partition partition : volume.partitions()) {
            unowned.add(new BlockSet(partition.length()));
            withoutStructure.add(new BlockSet(partition.length()));
        }
    }

    /** Whether every block of an extent lies in its partition and is mapped. */
    boolean isWithinPartition(FileExtent extent) {
        try {
            List<ByteRange> ranges = volume.locate(extent.start(), 0, extent.length());
            // A partition that is filled by appending is longer than its image, and the rest does not exist yet.
            long imageSize = volume.disc().device().size();
            return volume.vat().isEmpty() || ranges.stream().allMatch(range -> range.end() <= imageSize);
        } catch (DamageException outside) {
            return false;
        }
    }

    boolean isWithinPartition(BlockAddress block) {
        return isWithinPartition(FileExtent.recorded(1, block));
    }

    boolean isUnowned(BlockAddress block) {
        return block.partition() < unowned.size()
                && isFree(unowned.get(block.partition()), new Extent(block.block(), 1));
    }

    private static boolean isFree(BlockSet list, Extent blocks) {
        return list.nextUsed(blocks.start(), blocks.end()) == blocks.end();
    }

    Clash claim(int partition, Extent blocks, boolean structure) {
        Clash clash = !isFree(withoutStructure.get(partition), blocks)
                ? Clash.WITH_STRUCTURE
                : isFree(unowned.get(partition), blocks) ? Clash.NONE : Clash.WITH_DATA;
        unowned.get(partition).mark(blocks, false);
        if (structure) {
            withoutStructure.get(partition).mark(blocks, false);
        }
        return clash;
    }

    /** Claims one block for a structure. */
    Clash claim(BlockAddress block) {
        return claim(block.partition(), new Extent(block.block(), 1), true);
    }

    /** Claims an extent if it {@link #isWithinPartition}. */
    void claim(FileExtent extent, boolean structure) {
        if (isWithinPartition(extent)) {
            claim(extent.start().partition(), extent.blocks(volume.blockSize()), structure);
        }
    }

    /** Claims the blocks of an ICB and of its continuations, but not its content. */
    void claim(Icb icb, Allocation allocation) {
        icb.blocks().forEach(this::claim);
        allocation.continuations().forEach(this::claim);
    }

    /** Claims ranges of the image in every physical partition that they touch. */
    void claim(List<ByteRange> ranges, boolean structure) {
        for (Partition partition : volume.partitions()) {
            if (partition instanceof PhysicalPartition physical) {
                ranges.forEach(range -> claim(physical.reference(), physical.blocksOver(range), structure));
            }
        }
    }

    BlockSet unownedIn(Partition partition) {
        return unowned.get(partition.reference());
    }
}
