package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.free.SpaceSet;
import org.pitland.volume.edit.NoSpaceException;

/**
 * Chooses among the partitions of a volume set. Data fills the members from the first on, and structures from the last
 * back, so that the tree can be browsed with as few members as may be.
 */
final class VolumeSetAllocator {
    /** A space table takes blocks of its own partition whenever it changes. */
    private static final int KEPT_FOR_TABLES = 8;

    private final EditContext workspace;
    private final int count;
    private final int kept;
    private int firstWithRoom;

    VolumeSetAllocator(EditContext workspace) {
        this.workspace = workspace;
        count = workspace.volume().partitions().size();
        kept = SpaceSet.of(workspace.volume().dataPartition()).stream().allMatch(SpaceSet::isBitmap)
                ? 0
                : KEPT_FOR_TABLES;
    }

    private long room(int partition) throws IOException {
        return Math.max(0, workspace.freeBlocksOf(partition) - kept);
    }

    long freeBlocks() throws IOException {
        long free = 0;
        for (int partition = 0; partition < count; partition++) {
            free += room(partition);
        }
        return free;
    }

    void noteFreed(int partition) {
        firstWithRoom = Math.min(firstWithRoom, partition);
    }

    /** The partition preferred, if it has room for so many blocks; else the last that has. */
    int near(int preferred, long blocks) throws IOException {
        for (int turn = count; turn >= 0; turn--) {
            int partition = turn == count ? preferred : turn;
            if (room(partition) >= blocks) {
                return partition;
            }
        }
        throw new NoSpaceException(blocks * workspace.blockSize());
    }

    /** Takes blocks for a file's data, on as many members as it needs. */
    List<FileExtent> allocate(long size) throws IOException {
        int blockSize = workspace.blockSize();
        List<FileExtent> extents = new ArrayList<>();
        for (long rest = size; rest > 0; ) {
            if (firstWithRoom == count) {
                throw new NoSpaceException(Extent.roundUp(rest, blockSize));
            }
            long blocks = Math.min(room(firstWithRoom), Extent.blocksFor(rest, blockSize));
            if (blocks == 0) {
                firstWithRoom++;
            } else {
                extents.addAll(workspace.extents(firstWithRoom, workspace.allocate(firstWithRoom, blocks), rest));
                rest -= blocks * blockSize;
            }
        }
        return extents;
    }
}
