package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.space.Allocator;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.free.FreeSpaceMap;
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
        FreeSpaceMap freeSpace = context.freeSpace();
        int size = disc.blockSize();
        FreeList free = new FreeList(partition.sectors().start());
        List<ByteRange> gaps = freeSpace.freeInFront();
        gaps.forEach(gap -> free.mark(new Extent(gap.start() / size, gap.length() / size), true));
        front = new Allocator(free, free);
        context.integrity().dropFreed(ByteRange.subtract(List.of(freeSpace.front()), gaps));
        noteForeignStructures(freeSpace);
    }

    /**
     * Whatever only the other file system owns now is proven to be free once it has no owner. Noting all of it covers
     * whichever directories, tables and boot images the edit moves or drops.
     */
    private void noteForeignStructures(FreeSpaceMap freeSpace) throws IOException {
        boolean derived = freeSpace.basisOf(partition) == FreeSpaceMap.Basis.DERIVED;
        ByteRange unrecorded =
                derived ? ByteRange.between(freeSpace.front().start(), data.oldEnd()) : freeSpace.front();
        List<ByteRange> foreign = ByteRange.common(freeSpace.foreignExtents().occupied(), List.of(unrecorded));
        int size = disc.blockSize();
        for (ByteRange range : ByteRange.subtract(foreign, freeSpace.usedSpace().ranges(true))) {
            context.noteFreed(ByteRange.between(range.start() / size * size, Extent.roundUp(range.end(), size)));
        }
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
        } else if (range.overlaps(context.freeSpace().front())) {
            disc.device().discard(range);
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
