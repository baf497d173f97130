package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.icb.FileNode;
import org.pitland.volume.edit.NoSpaceException;

/**
 * The allocator of a volume that spans a volume set, which has one physical partition on each member. File data fills
 * the members from the first on. Entries and directories fill them from the last back, so that browsing the tree needs
 * as few members as possible.
 */
final class VolumeSetAllocator extends BlockAllocator {
    /** The blocks left free on each member for its space table, which may need more whenever it changes. */
    private static final int KEPT_FOR_TABLES = 8;

    private final int members = volume.partitions().size();
    private final int kept;
    private int firstWithRoom;

    VolumeSetAllocator(EditContext context) {
        super(context);
        kept = SpaceSet.of(volume.dataPartition()).stream().allMatch(SpaceSet::isBitmap) ? 0 : KEPT_FOR_TABLES;
    }

    /** A partition's free blocks. Asking does not make its writer, which would read its whole bitmap or table. */
    private long freeBlocksOf(int partition) throws IOException {
        return writers.containsKey(partition)
                ? physical(partition).freeBlocks()
                : context.freeSpace().freeBlocks(volume.partition(partition));
    }

    private long room(int partition) throws IOException {
        return Math.max(0, freeBlocksOf(partition) - kept);
    }

    @Override
    public long freeBlocks() throws IOException {
        long free = 0;
        for (int partition = 0; partition < members; partition++) {
            free += room(partition);
        }
        return free;
    }

    @Override
    void free(int partition, Extent blocks) throws IOException {
        super.free(partition, blocks);
        firstWithRoom = Math.min(firstWithRoom, partition);
    }

    /** The preferred partition if it has room, and otherwise the last partition that has. */
    @Override
    int partitionWithRoom(int preferred, long count) throws IOException {
        for (int turn = members; turn >= 0; turn--) {
            int partition = turn == members ? preferred : turn;
            if (room(partition) >= count) {
                return partition;
            }
        }
        throw new NoSpaceException(count * volume.blockSize());
    }

    /** A directory stays on its member while that has room for it, and otherwise moves as a whole. */
    @Override
    int partitionForRewrite(FileNode node, int preferred, long count) throws IOException {
        List<FileExtent> extents = node.allocation(volume).extents();
        int present = extents.isEmpty() ? preferred : extents.get(0).start().partition();
        long reusable = volume.isWorm() ? 0 : node.form().blocksRecorded.get(node.bytes());
        return freeBlocksOf(present) + reusable >= count && reusable > 0 ? present : partitionWithRoom(present, count);
    }

    /** Takes blocks on as many members as the file needs. */
    @Override
    List<FileExtent> allocateData(BlockAddress entry, long size) throws IOException {
        int blockSize = volume.blockSize();
        List<FileExtent> extents = new ArrayList<>();
        for (long rest = size; rest > 0; ) {
            if (firstWithRoom == members) {
                throw new NoSpaceException(Extent.roundUp(rest, blockSize));
            }
            long blocks = Math.min(room(firstWithRoom), Extent.blocksFor(rest, blockSize));
            if (blocks == 0) {
                firstWithRoom++;
            } else {
                extents.addAll(extents(firstWithRoom, allocate(firstWithRoom, blocks), rest));
                rest -= blocks * blockSize;
            }
        }
        return extents;
    }
}
