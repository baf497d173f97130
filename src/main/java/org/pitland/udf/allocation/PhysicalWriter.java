package org.pitland.udf.allocation;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Allocator;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.space.JoinedSpace;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.resize.PartitionResizer;
import org.pitland.volume.edit.NoSpaceException;

/**
 * The writer of a physical or sparable partition. Sparing needs nothing of its own here, since the partition's mapping
 * redirects the writes.
 *
 * <p>A block that the saved image uses is not made free again in two cases. On write-once media it cannot be rewritten.
 * On a mastered disc it may belong to another file as well, and so it is only noted as freed, and the next edit finds it free if no owner is left.
 *
 * <p>On a large mastered disc the edit may start without a {@link GapSearch}. Then only the blocks past the partition's end are
 * free, until something calls for {@link #searchGaps}.
 */
public sealed class PhysicalWriter implements PartitionWriter permits WormWriter {
    final PhysicalPartition partition;

    /** The free blocks, which reach past the partition's end if it may grow. */
    final FreeSpace space;

    /** The blocks that hold nothing in the saved image. */
    final FreeSpace saved;

    final Allocator allocator;
    private final EditContext context;
    private final FreeSpaceMap.PartitionSpace known;
    private final @Nullable PartitionResizer resizer;

    private final long oldLength;
    private final long freeAtStart;
    private final boolean writeOnce;
    private final boolean derived;

    /** Where the data ends, if the partition is mastered and just large enough for it; otherwise -1. */
    private long tightEnd = -1;

    /** The map that knows the blocks' owners at the start of the edit; null until the gaps have been searched. */
    private @Nullable FreeSpaceMap owners;

    /** The image at the start of the edit, if the search has been put off. */
    private final @Nullable OverlayDevice atStart;

    /** What was freed before the search, and so is only listed. */
    private final List<ByteRange> freedUnsearched = new ArrayList<>();

    /** The saved blocks of a mastered disc that this edit has taken from their only owner. */
    private final FreeList released = new FreeList(Long.MAX_VALUE);

    /** The blocks of a mastered disc that this edit has taken. Their earlier owners, if any, are gone. */
    private final FreeList taken = new FreeList(Long.MAX_VALUE);

    private boolean freedEnd;
    private boolean touched;

    PhysicalWriter(EditContext context, PhysicalPartition partition, boolean mayGrow) throws IOException {
        this.context = context;
        this.partition = partition;
        FreeSpaceMap freeSpace = context.freeSpace();
        boolean appends = mayGrow
                && context.reopener().isPresent()
                && !context.blocks().searchesAtStart()
                && freeSpace.prefersAppending();
        atStart = appends ? partition.disc().device().snapshot() : null;
        known = appends
                ? new FreeSpaceMap.PartitionSpace(FreeSpaceMap.Basis.DERIVED, new FreeList(Long.MAX_VALUE), List.of())
                : freeSpace.of(partition.reference());
        oldLength = partition.length();
        freeAtStart = appends ? 0 : freeSpace.freeBlocks(partition);
        saved = appends
                ? JoinedSpace.endless(new FreeList(Long.MAX_VALUE), context.savedLength(partition))
                : context.savedSpace(partition);
        resizer = mayGrow ? new PartitionResizer(freeSpace, appends) : null;
        space = resizer == null ? known.space() : resizer.extend(known.space());
        allocator = new Allocator(space, saved);
        writeOnce = context.volume().isWriteOnce();
        derived = known.basis() == FreeSpaceMap.Basis.DERIVED;
        if (!appends) {
            adopt(freeSpace);
        }
    }

    private void adopt(FreeSpaceMap searched) throws IOException {
        owners = searched;
        // The boot images must be found before the edit changes what leads to them.
        searched.foreignExtents().pinned();
        if (derived) {
            context.integrity()
                    .dropFreed(space.usedRuns(new Extent(0, oldLength)).stream()
                            .map(partition::rangeOf)
                            .toList());
            freedUnsearched.forEach(context::noteFreed);
            long usedEnd = resizer != null ? space.usedEnd(oldLength) : 0;
            tightEnd = usedEnd > 0 && oldLength - usedEnd <= AnchorPointer.DISTANCE ? usedEnd : -1;
        }
    }

    public boolean hasSearched() {
        return owners != null;
    }

    /** Makes the gaps within the partition free, if they are not yet. Returns the map that knows the blocks' owners. */
    public FreeSpaceMap searchGaps() throws IOException {
        if (owners != null) {
            return owners;
        }
        OverlayDevice device = requireNonNull(atStart);
        FreeSpaceMap searched = context.reopener().orElseThrow().on(device);
        FreeSpace gaps = searched.of(partition.reference()).space();
        for (Extent run : gaps.freeRuns(new Extent(0, oldLength))) {
            space.mark(run, true);
        }
        FreeSpace savedGaps = device.changedRanges(device.whole()).isEmpty() ? gaps : context.savedSpace(partition);
        for (Extent run : savedGaps.freeRuns(new Extent(0, context.savedLength(partition)))) {
            saved.mark(run, true);
        }
        allocator.restart();
        adopt(searched);
        return searched;
    }

    /** Whether runs that have just been taken can be used. If not, the caller asks the allocator again. */
    boolean accept(List<Extent> runs) throws IOException {
        List<ByteRange> data = new ArrayList<>();
        for (Extent run : runs) {
            data.addAll(owners == null ? List.of() : owners.reusable().dataIn(partition.rangeOf(run)));
        }
        if (!data.isEmpty()) {
            giveBack(runs);
            for (ByteRange gap : data) {
                space.mark(partition.blocksOver(gap), false);
            }
        } else if (derived) {
            for (Extent run : runs) {
                taken.mark(run, true);
            }
        }
        return data.isEmpty();
    }

    /** Takes particular blocks, if they are free both now and in the saved image. */
    boolean tryTake(Extent run) throws IOException {
        return allocator.tryTake(run) && accept(List.of(run));
    }

    /**
     * Takes particular blocks, all or none. Blocks that this edit has freed will do, whatever the saved image holds there.
     */
    public boolean tryReclaim(List<Extent> runs) throws IOException {
        List<Extent> free = new ArrayList<>();
        for (Extent run : runs) {
            for (Extent used : space.usedRuns(run)) {
                if (released.countFree(used) < used.length()) {
                    return false;
                }
            }
            free.addAll(space.freeRuns(run));
        }
        for (Extent run : free) {
            allocator.take(run);
        }
        if (!accept(free)) {
            return false;
        }
        for (Extent run : runs) {
            released.mark(run, false);
            taken.mark(run, true);
        }
        return true;
    }

    /** Lets {@link #tryReclaim} take the blocks that nothing owned at the start, whatever they hold. */
    public void releaseUnowned() throws IOException {
        if (derived) {
            FreeSpaceMap searched = searchGaps();
            searched.unowned(searched.volume().partition(partition.reference()))
                    .freeRuns(new Extent(0, oldLength))
                    .forEach(run -> released.mark(run, true));
        }
    }

    /** Takes all the free blocks of a range that lie within the partition's old length, and returns them. */
    public List<Extent> hold(Extent blocks) throws IOException {
        searchGaps();
        List<Extent> runs = space.freeRuns(Extent.between(blocks.start(), Math.min(blocks.end(), oldLength)));
        for (Extent run : runs) {
            allocator.take(run);
        }
        return runs;
    }

    /** Gives back blocks that have been taken, but not written. */
    public void giveBack(List<Extent> runs) throws IOException {
        for (Extent run : runs) {
            allocator.free(run);
        }
    }

    /** The byte at which the partition ended before the edit. */
    long oldEnd() {
        return partition.rangeOf(new Extent(0, oldLength)).end();
    }

    @Override
    public List<Extent> allocate(long count) throws IOException {
        // Players and boot loaders expect a pressed disc's files in one piece.
        Optional<Extent> whole = context.nodes().embedsData() ? Optional.empty() : tryRun(count, 1);
        if (whole.isPresent()) {
            return List.of(whole.get());
        }
        Optional<List<Extent>> found = allocator.allocate(count);
        if (found.isEmpty()) {
            throw noSpaceFor(count);
        }
        return accept(found.get()) ? found.get() : allocate(count);
    }

    @Override
    public Extent allocateRun(long count) throws IOException {
        return allocateRun(count, 1);
    }

    /** Takes consecutive blocks that start at a multiple of {@code alignment}. */
    public Extent allocateRun(long count, long alignment) throws IOException {
        Optional<Extent> found = tryRun(count, alignment);
        if (found.isEmpty()) {
            throw noSpaceFor(count);
        }
        return found.get();
    }

    Optional<Extent> tryRun(long count, long alignment) throws IOException {
        Optional<Extent> run = allocator.allocateRun(count, alignment);
        while (run.isPresent() && !accept(List.of(run.get()))) {
            run = allocator.allocateRun(count, alignment);
        }
        return run;
    }

    /** Takes blocks in runs that each start aligned and, except for the last, are a multiple of {@code unit} long. */
    public List<Extent> allocateAligned(long blocks, long unit, long alignment) throws IOException {
        List<Extent> runs = new ArrayList<>();
        long longest = Extent.roundUp(blocks, unit);
        for (long missing = blocks; missing > 0; ) {
            Optional<Extent> run = tryRun(Math.min(longest, missing), alignment);
            if (run.isPresent()) {
                runs.add(run.get());
                missing -= run.get().length();
            } else if (longest > unit) {
                longest = Extent.roundUp(longest / 2, unit);
            } else {
                throw noSpaceFor(missing);
            }
        }
        return runs;
    }

    /** Whether a block is left for one more entry. */
    public boolean hasRoomForAnEntry() {
        return resizer != null || freeBlocks() > 0;
    }

    long freeBlocks() {
        return Math.max(0, Math.min(oldLength, freeAtStart + allocator.balance()));
    }

    private NoSpaceException noSpaceFor(long count) throws IOException {
        long missing = count - space.countFree(partition.allBlocks());
        // If enough blocks are free but scattered, the whole run is reported as missing.
        return new NoSpaceException((missing > 0 ? missing : count) * partition.blockSize());
    }

    @Override
    public void free(Extent blocks) throws IOException {
        if (owners == null && freeUnsearched(blocks)) {
            return;
        }
        searchGaps();
        freedEnd |= blocks.end() == tightEnd;
        if (derived) {
            context.noteFreed(partition.rangeOf(blocks));
            released.mark(blocks, !writeOnce && hasOneOwner(partition.rangeOf(blocks)));
        }
        for (Extent run : writeOnce || derived ? saved.freeRuns(blocks) : List.of(blocks)) {
            ByteRange range = partition.rangeOf(run);
            if (hasOneOwner(range)) {
                partition.locate(run).forEach(partition.disc().device()::discard);
                allocator.free(run);
                released.mark(run, false);
            }
        }
    }

    /**
     * Frees blocks without a search, if that will do. It will not for what an earlier edit has added, which must not be saved,
     * nor for a long run at the end, which may let the image shrink.
     */
    private boolean freeUnsearched(Extent blocks) throws IOException {
        ByteRange range = partition.rangeOf(blocks);
        if (taken.countFree(blocks) == blocks.length()) {
            partition.disc().device().discard(range);
            allocator.free(blocks);
        } else if ((blocks.length() > AnchorPointer.DISTANCE && oldLength - blocks.end() <= AnchorPointer.DISTANCE)
                || !requireNonNull(atStart).changedRanges(range).isEmpty()) {
            return false;
        }
        context.noteFreed(range);
        freedUnsearched.add(range);
        return true;
    }

    private boolean hasOneOwner(ByteRange range) throws IOException {
        return searchGaps().foreignExtents().pinned().stream().noneMatch(range::overlaps) && !isShared(range);
    }

    /** Frees blocks that nothing owns, although they may hold data. Only a resize does that, to what it cuts off. */
    public void giveUp(List<Extent> unowned) throws IOException {
        for (Extent run : unowned) {
            space.mark(run, true);
        }
    }

    /**
     * Whether a range has several owners, or holds an entry with several names. This is known only where free space is
     * derived, since the volume has been walked there. Elsewhere the answer is false.
     */
    public boolean isShared(ByteRange range) throws IOException {
        long first = partition.blocksOver(range).start();
        return derived
                && taken.nextFree(first, first + 1) != first
                && searchGaps().usedSpace().isShared(range);
    }

    /** Empty unless this edit may change the partition's length. */
    public Optional<PartitionResizer> resizer() {
        return Optional.ofNullable(resizer);
    }

    void touch() {
        touched = true;
    }

    boolean hasFreedEnd() {
        return freedEnd;
    }

    @Override
    public boolean isRewritable(long block) throws IOException {
        return !writeOnce || saved.isFree(block);
    }

    @Override
    public void write(long block, Bytes bytes) throws IOException {
        partition.write(partition.address(block), bytes);
    }

    @Override
    public void finish() throws IOException {
        // On WORM, writing even an unchanged table takes blocks, and a full member of a set has none.
        if (!touched && !allocator.hasChanged() && resizer == null) {
            return;
        }
        boolean resized =
                resizer != null && resizer.settleLength(space, known.records().size());
        new SpaceSetWriter(context, partition, known.records(), space, oldLength).write();
        if (resizer != null && resized) {
            resizer.finish(space, context.descriptors(), context.integrity());
        }
        if (known.basis() == FreeSpaceMap.Basis.RECORDED) {
            context.integrity().recordSpace(partition, resized ? space.countFree(partition.allBlocks()) : freeBlocks());
        } else if (derived) {
            context.integrity().recordSpace(partition, 0);
            if (atStart != null) {
                updateFreedList();
            }
            // A gap that starts with data counts as data. One freed block sets the new blocks apart from any such gap.
            long firstNew = space.nextFree(oldLength, partition.length());
            if (firstNew < partition.length() && !space.isFree(firstNew - 1) && !taken.isFree(firstNew - 1)) {
                context.noteFreed(partition.rangeOf(new Extent(firstNew, 1)));
            }
        }
    }

    /** Keeps the list of freed blocks true, since it decides whether the next edit searches. */
    private void updateFreedList() throws IOException {
        List<ByteRange> inUse = new ArrayList<>();
        for (Extent run : taken.freeRuns(partition.allBlocks())) {
            space.usedRuns(run).forEach(used -> inUse.add(partition.rangeOf(used)));
        }
        context.integrity().dropFreed(inUse);
        space.freeRuns(Extent.between(oldLength, Math.max(oldLength, partition.length())))
                .forEach(run -> context.noteFreed(partition.rangeOf(run)));
    }
}
