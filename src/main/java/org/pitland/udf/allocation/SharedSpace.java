package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.space.Allocator;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.partition.PhysicalPartition;

/** Lends space to another file system on the same image during an edit, such as the ISO 9660 side of a bridge. */
public final class SharedSpace {
    private final EditContext context;
    private final PhysicalPartition partition;
    private final Disc disc;
    private final PhysicalWriter data;

    /**
     * The free sectors between the first anchor and the partition. They are lent first, since UDF has no use for them.
     */
    private final Allocator front;

    public SharedSpace(EditContext context) throws IOException {
        this.context = context;
        partition = context.volume().dataPartition();
        disc = partition.disc();
        data = context.blocks().data();
        long first = context.volume().session().start() + AnchorPointer.DISTANCE + 1;
        FreeList free = new FreeList(partition.sectors().start());
        if (first < free.length()) {
            List<ByteRange> used =
                    new ArrayList<>(context.freeSpace().usedSpace().ranges(true));
            used.addAll(context.freeSpace().foreignExtents().occupied());
            ByteRange before = disc.rangeOf(Extent.between(first, free.length()));
            int size = disc.blockSize();
            for (ByteRange gap : ByteRange.subtract(List.of(before), ByteRange.union(used))) {
                free.mark(Extent.between(Extent.blocksFor(gap.start(), size), gap.end() / size), true);
            }
        }
        front = new Allocator(free, free);
    }

    /** Takes consecutive sectors, and returns the first. */
    public long take(long count) throws IOException {
        Optional<Extent> run = front.allocateRun(count, 1);
        return run.isPresent()
                ? run.get().start()
                : partition.sectorOf(data.allocateRun(count).start());
    }

    public void release(ByteRange range) throws IOException {
        if (range.start() >= disc.offsetOf(partition.sectors().start()) && range.end() <= partitionEnd()) {
            data.free(partition.blocksOver(range));
        }
    }

    /** Whether a sector lies before the partition, and outside UDF's own sequences. */
    public boolean isClear(long sector) {

        return sector < partition.sectors().start()
                && context.volume().sequenceExtents().noneMatch(extent -> extent.contains(sector));
    }

    public long partitionEnd() {
        return disc.offsetOf(partition.sectors().end());
    }
}
