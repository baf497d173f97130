package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.space.Allocator;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.partition.PhysicalPartition;

/** A UDF volume's space, as another file system on the same image may use it during an edit. */
public final class SharedSpace {
    private final EditContext workspace;
    private final PhysicalPartition partition;
    private final Disc disc;
    private final PhysicalWriter data;

    /** The sectors between the first anchor and the partition, which leave the partition to UDF. */
    private final Allocator front;

    public SharedSpace(EditContext workspace) throws IOException {
        this.workspace = workspace;
        partition = workspace.volume().dataPartition();
        disc = partition.disc();
        data = workspace.data();
        long first = workspace.volume().session().start() + AnchorPointer.DISTANCE + 1;
        FreeList free = new FreeList(partition.sectors().start());
        if (first < free.length()) {
            List<ByteRange> used =
                    new ArrayList<>(workspace.freeSpace().usedSpace().ranges(true));
            used.addAll(workspace.freeSpace().foreignExtents().occupied());
            for (ByteRange gap : ByteRange.subtract(
                    List.of(disc.rangeOf(Extent.between(first, free.length()))), ByteRange.union(used))) {
                free.mark(
                        Extent.between(Extent.blocksFor(gap.start(), disc.blockSize()), gap.end() / disc.blockSize()),
                        true);
            }
        }
        front = new Allocator(free, free);
    }

    /** Takes sectors that lie together, and returns the first. */
    public long take(long count) throws IOException {
        Optional<Extent> run = front.allocateRun(count, 1);
        return run.isPresent()
                ? run.get().start()
                : partition.sectors().start() + data.allocateRun(count).start();
    }

    public void release(ByteRange range) throws IOException {
        if (range.start() >= disc.offsetOf(partition.sectors().start()) && range.end() <= partitionEnd()) {
            data.free(partition.blocksOver(range));
        }
    }

    /** Whether a sector lies before the partition, and outside UDF's own sequences. */
    public boolean isClear(long sector) {

        return sector < partition.sectors().start()
                && workspace.volume().sequenceExtents().noneMatch(extent -> extent.contains(sector));
    }

    /** Where the image's tail began, if this edit may move it. */
    public OptionalLong tailStart() {
        return data.tailStart();
    }

    public long partitionEnd() {
        return disc.offsetOf(partition.sectors().end());
    }
}
