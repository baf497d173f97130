package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.space.Allocator;
import org.pitland.space.Extent;
import org.pitland.space.FreeSpace;
import org.pitland.space.JoinedSpace;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.partition.IntegrityUpdate;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.resize.PartitionResizer;
import org.pitland.volume.edit.NoSpaceException;

/** Allocates from a physical or sparable partition. */
public final class PhysicalWriter implements PartitionWriter {
    private final EditContext workspace;
    private final PhysicalPartition partition;
    private final FreeSpaceMap.PartitionSpace pool;
    private final long oldLength;
    private final @Nullable PartitionResizer resizing;
    private final FreeSpace space;
    private final FreeSpace saved;
    private final Allocator allocator;
    private final List<ByteRange> pinned;
    private final long freeAtStart;
    private final long freeBeyondAtStart;
    private final boolean writeOnce;
    private OptionalLong size = OptionalLong.empty();
    private boolean freedEnd;
    private boolean touched;

    /** Where the data ends in a partition that is just large enough for it; else -1. */
    private final long tightEnd;

    PhysicalWriter(EditContext workspace, PhysicalPartition partition) throws IOException {
        this.workspace = workspace;
        this.partition = partition;
        FreeSpaceMap vacancy = workspace.freeSpace();
        pool = vacancy.of(partition.reference());
        oldLength = partition.length();
        freeAtStart = vacancy.freeBlocks(partition);
        pinned = vacancy.foreignExtents().pinned();
        saved = workspace.savedSpace(partition);
        resizing = workspace.mayGrow() ? new PartitionResizer(vacancy) : null;
        space = resizing == null ? pool.space() : new JoinedSpace(pool.space(), oldLength, resizing.open());
        freeBeyondAtStart = freeBeyond();
        allocator = new Allocator(space, saved);
        writeOnce = workspace.volume().isWriteOnce();
        long usedEnd = resizing != null && pool.basis() == FreeSpaceMap.Basis.DERIVED ? space.usedEnd(oldLength) : 0;
        tightEnd = usedEnd > 0 && oldLength - usedEnd <= AnchorPointer.DISTANCE ? usedEnd : -1;
    }

    private long freeBeyond() throws IOException {
        return space.countFree(Extent.between(oldLength, Math.max(oldLength, space.length())));
    }

    @Override
    public List<Extent> allocate(long count) throws IOException {
        // Players and boot loaders expect a pressed disc's files in one piece.
        Optional<Extent> whole = workspace.embedsData() ? Optional.empty() : tryRun(count, 1);
        Optional<List<Extent>> found = whole.isPresent() ? whole.map(List::of) : allocator.allocate(count);
        if (found.isEmpty()) {
            throw noSpaceFor(count);
        }
        return whole.isPresent() || areBlank(found.get()) ? found.get() : allocate(count);
    }

    @Override
    public Extent allocateRun(long count) throws IOException {
        Optional<Extent> found = tryRun(count, 1);
        if (found.isEmpty()) {
            throw noSpaceFor(count);
        }
        return found.get();
    }

    boolean tryTake(Extent run) throws IOException {
        return allocator.tryTake(run);
    }

    public Optional<Extent> tryRun(long count, long alignment) throws IOException {
        Optional<Extent> run = allocator.allocateRun(count, alignment);
        while (run.isPresent() && !areBlank(List.of(run.get()))) {
            run = allocator.allocateRun(count, alignment);
        }
        return run;
    }

    /**
     * On WORM an interrupted save leaves written blocks that the table calls free. Those among some runs just taken are
     * given up for good, with all that follow them unbroken, and the rest are given back.
     */
    private boolean areBlank(List<Extent> runs) throws IOException {
        boolean blank = true;
        for (int i = 0; writeOnce && workspace.volume().isWorm() && i < runs.size(); i++) {
            blank &= isBlank(runs.get(i));
        }
        if (!blank) {
            for (Extent run : runs) {
                allocator.free(run);
            }
            for (Extent run : runs) {
                boolean written = false;
                for (long block = run.start(); block < run.end() || (written && space.isFree(block)); block++) {
                    written = !isBlank(new Extent(block, 1));
                    if (written && space.isFree(block)) {
                        allocator.take(new Extent(block, 1));
                    }
                }
            }
        }
        return blank;
    }

    private boolean isBlank(Extent run) throws IOException {
        return workspace.savedVolume().isEmpty()
                || partition
                        .disc()
                        .device()
                        .saved()
                        .isBlank(partition
                                .disc()
                                .rangeOf(new Extent(partition.sectors().start() + run.start(), run.length())));
    }

    /** Takes blocks in runs that each start aligned and, but for the last, are a multiple of {@code unit} long. */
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

    long freeBlocks() {
        return Math.max(0, Math.min(oldLength, freeAtStart + allocator.balance()));
    }

    public NoSpaceException noSpaceFor(long count) throws IOException {
        long missing = count - space.countFree(new Extent(0, partition.length()));
        // Where the blocks are there but scattered, a whole run is lacking.
        return new NoSpaceException((missing > 0 ? missing : count) * partition.blockSize());
    }

    /** The block after the last that is in use. */
    long usedEnd() throws IOException {
        return space.usedEnd(partition.length());
    }

    /** Takes blocks after all that are in use, ending where {@code end} puts the end of the run. */
    Extent append(long count, LongUnaryOperator end) throws IOException {
        long first = usedEnd();
        if (first + count > partition.length()) {
            throw new NoSpaceException((first + count - partition.length()) * partition.blockSize());
        }
        Extent run = new Extent(Math.min(partition.length(), end.applyAsLong(first + count)) - count, count);
        allocator.take(run);
        return run;
    }

    @Override
    public void free(Extent blocks) throws IOException {
        // Saved blocks stay taken where they are burned, or on a mastered disc may be shared with another file.
        // There the next edit finds them free if they have no owner left.
        freedEnd |= blocks.end() == tightEnd;
        boolean derived = pool.basis() == FreeSpaceMap.Basis.DERIVED;
        for (Extent run : writeOnce || derived ? saved.freeRuns(blocks) : List.of(blocks)) {
            ByteRange range =
                    partition.disc().rangeOf(new Extent(partition.sectors().start() + run.start(), run.length()));
            if (pinned.stream().noneMatch(range::overlaps)
                    && !(derived && workspace.freeSpace().usedSpace().isShared(range))) {
                EditContext.discard(partition, run);
                allocator.free(run);
            }
        }
    }

    /** Whether the entry at an offset has several names, where that is known without a walk of its own. */
    public boolean isShared(long offset) {
        return pool.basis() == FreeSpaceMap.Basis.DERIVED
                && workspace.freeSpace().usedSpace().isShared(new ByteRange(offset, 1));
    }

    /** Takes back the padding and gaps that earlier unsaved edits left on a sequential disc. */
    void freeUnwritten(Extent within) throws IOException {
        Disc disc = partition.disc();
        for (Extent unsaved : saved.freeRuns(within)) {
            ByteRange range = disc.rangeOf(new Extent(partition.sectors().start() + unsaved.start(), unsaved.length()));
            for (ByteRange gap :
                    ByteRange.subtract(List.of(range), disc.device().changedRanges(range))) {
                allocator.free(partition.blocksOver(gap));
            }
        }
    }

    public void resize(long bytes) {
        size = OptionalLong.of(bytes);
    }

    /** Has its records written even if no block is taken or freed. */
    void touch() {
        touched = true;
    }

    boolean hasFreedEnd() {
        return freedEnd;
    }

    OptionalLong tailStart() {
        return resizing == null ? OptionalLong.empty() : OptionalLong.of(resizing.tailStart());
    }

    @Override
    public boolean isRewritable(long block) throws IOException {
        return !writeOnce || saved.isFree(block);
    }

    @Override
    public void write(long block, Bytes bytes) throws IOException {
        EditContext.write(partition, partition.address(block), bytes);
    }

    @Override
    public void finish(IntegrityUpdate ledger) throws IOException {
        // On WORM even an unchanged table would take blocks, which a full member of a set lacks.
        if (!touched && !allocator.hasChanged() && resizing == null) {
            return;
        }
        boolean resized = resizing != null && (size.isPresent() || freeBeyond() != freeBeyondAtStart);
        if (resizing != null) {
            long length = size.isPresent()
                    ? resizing.lengthFor(size.getAsLong())
                    : resized ? resizing.lengthCovering(usedEnd(), pool) : oldLength;
            if (resized && usedEnd() > length) {
                throw new NoSpaceException((usedEnd() - length) * partition.blockSize());
            }
            space.mark(Extent.between(Math.max(length, oldLength), space.length()), false);
            partition.setLength(length);
        }
        new SpaceSetWriter(workspace, partition, pool, space, oldLength).write();
        if (resizing != null && resized) {
            resizing.finish(workspace, space, size);
        }
        if (pool.basis() == FreeSpaceMap.Basis.RECORDED) {
            ledger.recordSpace(partition, resized ? space.countFree(new Extent(0, partition.length())) : freeBlocks());
        } else if (pool.basis() == FreeSpaceMap.Basis.DERIVED) {
            ledger.recordSpace(partition, 0);
        }
    }
}
