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
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.partition.PhysicalPartition;

/** Lends space to another file system on the same image during an edit, such as the ISO 9660 side of a bridge. */
public final class SharedSpace {
    /** A session's volume recognition sequence, which a boot record may lengthen, lies within this many sectors of its start. */
    private static final int RECOGNITION_SECTORS = 32;

    private final EditContext context;
    private final PhysicalPartition partition;
    private final Disc disc;
    private final PhysicalWriter data;

    /**
     * The free sectors between the first anchor and the partition. They are lent first, since UDF has no use for them.
     */
    private final FreeList front;

    private boolean searched;

    public SharedSpace(EditContext context) throws IOException {
        this.context = context;
        partition = context.volume().dataPartition();
        disc = partition.disc();
        data = context.blocks().data();
        front = new FreeList(partition.sectors().start());
        if (data.hasSearched()) {
            searchGaps();
        }
    }

    /** Offers the gaps within the image too, if the edit has started without a search for them. */
    public void searchGaps() throws IOException {
        if (searched) {
            return;
        }
        searched = true;
        FreeSpaceMap freeSpace = data.searchGaps();
        int size = disc.blockSize();
        List<ByteRange> gaps = freeSpace.freeInFront();
        gaps.forEach(gap -> front.mark(new Extent(gap.start() / size, gap.length() / size), true));
        context.integrity().dropFreed(ByteRange.subtract(List.of(freeSpace.front()), gaps));
        if (freeSpace.isSmall()) {
            noteForeignStructures(freeSpace);
        }
    }

    /**
     * Whatever only the other file system owns now is proven to be free once it has no owner. Noting all of it covers
     * whichever directories, tables and boot images the edit moves or drops. On a large volume that would make every later
     * edit search, so there only what is {@linkplain #release released} is noted.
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

    /** Takes consecutive sectors, and returns the first. Sectors in front of the partition are used only from {@code from} on. */
    public long take(long count, long from) throws IOException {
        Optional<Extent> run = new Allocator(front, front).allocateRun(count, 1, from);
        return run.isPresent()
                ? run.get().start()
                : partition.sectorOf(data.allocateRun(count).start());
    }

    /** The free sectors after the first anchor, with those by which the partition may grow. */
    public List<Extent> freeRuns() throws IOException {
        List<Extent> runs = new ArrayList<>(front.freeRuns(new Extent(0, front.length())));
        for (Extent blocks : data.space.freeRuns(partition.allBlocks())) {
            runs.add(new Extent(partitionStart() + blocks.start(), blocks.length()));
        }
        return runs;
    }

    private Extent beforeAnchor() {
        long session = context.volume().session().start();
        return Extent.between(
                session + RECOGNITION_SECTORS, Math.min(partitionStart(), session + AnchorPointer.DISTANCE));
    }

    /** The blank sectors between UDF's own sequences, before the first anchor. */
    public List<Extent> freeBeforeAnchor() throws IOException {
        if (!searched) {
            return List.of();
        }
        FreeSpaceMap freeSpace = data.searchGaps();
        List<ByteRange> owned = new ArrayList<>(freeSpace.usedSpace().ranges(true));
        owned.addAll(freeSpace.foreignExtents().occupied());
        context.volume().sequenceExtents().map(disc::rangeOf).forEach(owned::add);
        List<Extent> runs = new ArrayList<>();
        int size = disc.blockSize();
        for (ByteRange gap : ByteRange.subtract(List.of(disc.rangeOf(beforeAnchor())), ByteRange.union(owned))) {
            if (disc.device().isBlank(gap)) {
                Extent.between(Extent.blocksFor(gap.start(), size), gap.end() / size)
                        .appendTo(runs);
            }
        }
        return runs;
    }

    /** Takes sectors that were offered as free, all or none. If some turn out to hold data, they are no longer offered. */
    public boolean tryTake(List<Extent> runs) throws IOException {
        List<Extent> blocks = runs.stream()
                .filter(run -> run.end() > partitionStart())
                .map(run -> Extent.between(Math.max(0, run.start() - partitionStart()), run.end() - partitionStart()))
                .toList();
        boolean taken = data.tryReclaim(blocks);
        if (taken) {
            runs.forEach(run -> front.mark(run, false));
        }
        return taken;
    }

    /** Gives back sectors. Those before the anchor are erased, since only blank ones are lent there. */
    public void release(ByteRange range) throws IOException {
        ByteRange within = range.intersect(disc.rangeOf(partition.sectors()));
        if (within.length() > 0) {
            data.free(partition.blocksOver(within));
        }
        ByteRange inFront = range.intersect(context.freeSpace().front());
        if (inFront.length() > 0) {
            disc.device().discard(inFront);
            context.noteFreed(inFront);
        }
        disc.device().erase(range.intersect(disc.rangeOf(beforeAnchor())));
    }

    public long partitionStart() {
        return partition.sectors().start();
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
