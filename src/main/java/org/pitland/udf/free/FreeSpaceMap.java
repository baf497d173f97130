package org.pitland.udf.free;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.commit.CommitRules;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.disc.BackwardScan;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.edit.GapSearch;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/**
 * Tells which blocks of each partition may be written. A partition's answer is worked out when it is first asked for,
 * in one of the ways that {@link Basis} lists, and is then kept. An edit marks blocks in that same {@link FreeSpace},
 * so the map of a volume that is being edited stays current.
 */
public final class FreeSpaceMap {

    /** How a partition's free space is known. */
    public enum Basis {
        /** The partition has a space bitmap or a space table. */
        RECORDED,
        /**
         * The volume is sequential. The blocks after the last written one are free, and so are unused virtual blocks.
         */
        APPENDED,
        /** Nothing is recorded, as on a mastered disc. The blocks that nothing owns are free, if they are {@linkplain ReusableSpace reusable}. */
        DERIVED
    }

    /** A partition's free blocks, and the bitmaps and tables that must be written when they change. */
    public record PartitionSpace(Basis basis, FreeSpace space, List<SpaceRecord> records) {}

    /** A larger partition's record is trusted without a count, which would slow every small edit. */
    private static final long MOST_BLOCKS_RECOUNTED = 1L << 26;

    /** A volume with no more names than this costs next to nothing to walk. */
    private static final long FEW_NAMES = 2000;

    private final LogicalVolume volume;
    private final UsedSpace usedSpace;
    private final ForeignExtents foreignExtents;
    private final ReusableSpace reusable;
    private final Map<Integer, PartitionSpace> spaces = new HashMap<>();
    private final Set<Integer> corrected = new HashSet<>();
    private @Nullable List<ByteRange> freeInFront;

    /** {@code structures} is the top level of the volume's descriptor tree, which is walked only if that is needed. */
    public FreeSpaceMap(LogicalVolume volume, List<Structure> structures, ForeignExtents foreignExtents) {
        this.foreignExtents = foreignExtents;
        this.volume = volume;
        reusable = new ReusableSpace(volume);
        usedSpace = new UsedSpace(new StructureIndex(structures), volume.disc().findings());
    }

    public LogicalVolume volume() {
        return volume;
    }

    public UsedSpace usedSpace() {
        return usedSpace;
    }

    public ForeignExtents foreignExtents() {
        return foreignExtents;
    }

    public ReusableSpace reusable() {
        return reusable;
    }

    public Basis basisOf(Partition partition) {
        VirtualPartition virtual = volume.first(VirtualPartition.class).orElse(null);
        if (virtual != null && virtual.underlying() == partition.underlying()) {
            return Basis.APPENDED;
        }
        boolean recorded = partition instanceof MetadataPartition metadata
                ? metadata.bitmapFile().isPresent()
                : !SpaceSet.of(partition.underlying()).isEmpty();
        return recorded ? Basis.RECORDED : Basis.DERIVED;
    }

    /** Whether a walk of the volume costs next to nothing, going by its recorded counts. */
    public boolean isSmall() {
        return volume.counts()
                .map(counts -> counts.files() + counts.folders() <= FEW_NAMES)
                .orElse(true);
    }

    /** Whether an edit that may grow the image had better start without a {@link GapSearch}. */
    public boolean prefersAppending() throws IOException {
        PhysicalPartition data = volume.dataPartition();
        ByteRange all = data.rangeOf(data.allBlocks());
        return !isSmall()
                && volume.partitions().size() == 1
                && basisOf(data) == Basis.DERIVED
                && spaces.isEmpty()
                && !GapSearch.isPromising(volume.disc().device(), reusable.freedIn(all), all.end());
    }

    public PartitionSpace of(int reference) throws IOException {
        PartitionSpace partitionSpace = spaces.get(reference);
        if (partitionSpace == null) {
            Partition partition = volume.partition(reference);
            partitionSpace = switch (basisOf(partition)) {
                case RECORDED -> recorded(partition, true);
                case APPENDED -> new PartitionSpace(Basis.APPENDED, appendable(partition), List.of());
                case DERIVED ->
                    new PartitionSpace(Basis.DERIVED, reusableAmong(partition, unowned(partition)), List.of());
            };
            spaces.put(reference, partitionSpace);
        }
        return partitionSpace;
    }

    /** The bitmaps and tables of a partition whose free space is recorded, read afresh. */
    public List<SpaceRecord> recordsOf(Partition partition) throws IOException {
        if (partition instanceof MetadataPartition metadata) {
            return List.of(SpaceBitmap.read(metadata).orElseThrow());
        }
        List<SpaceRecord> records = new ArrayList<>();
        for (SpaceSet set : SpaceSet.of(partition.underlying())) {
            records.add(set.read(partition.underlying()));
        }
        return records;
    }

    /** Enters the free blocks of a newly formatted partition in its space table, which is still empty. */
    public void fillNewTable(int reference, List<Extent> free) throws IOException {
        PartitionSpace partitionSpace = recorded(volume.partition(reference), false);
        for (Extent run : free) {
            partitionSpace.records().get(0).space().mark(run, true);
        }
        spaces.put(reference, partitionSpace);
    }

    /** Makes exactly these blocks of a partition free, whatever is recorded or owned. Data that no file names is kept. */
    public void assumeFree(int reference, List<Extent> free) throws IOException {
        Partition partition = volume.partition(reference);
        boolean kept = basisOf(partition) == Basis.RECORDED && partition instanceof PhysicalPartition;
        PartitionSpace partitionSpace = kept
                ? recorded(partition, false)
                : new PartitionSpace(basisOf(partition), new FreeList(Long.MAX_VALUE), List.of());
        partitionSpace.space().mark(partition.allBlocks(), false);
        for (Extent run : free) {
            partitionSpace.space().mark(run, true);
        }
        if (partitionSpace.basis() == Basis.DERIVED) {
            partitionSpace =
                    new PartitionSpace(Basis.DERIVED, reusableAmong(partition, partitionSpace.space()), List.of());
        }
        spaces.put(reference, partitionSpace);
        corrected.add(reference);
    }

    /**
     * Reads a partition's records, and marks the blocks of other file systems as used. With {@code verify}, records
     * that contradict the integrity descriptor's count are also corrected by a walk of the volume.
     */
    private PartitionSpace recorded(Partition partition, boolean verify) throws IOException {
        List<SpaceRecord> records = recordsOf(partition);
        FreeSpace space = SpaceRecord.union(records);
        boolean contradicted = verify && contradictsCount(partition, space);
        if (partition instanceof PhysicalPartition physical) {
            for (ByteRange foreign : foreignExtents.occupied()) {
                space.mark(physical.blocksOver(foreign), false);
            }
        }
        if (contradicted) {
            corrected.add(partition.reference());
            FreeList unowned = unowned(partition);
            for (Extent owned : unowned.usedRuns(partition.allBlocks())) {
                space.mark(owned, false);
            }
            if (partition instanceof MetadataPartition) {
                freeBlank(partition, unowned, space);
            }
        }
        return new PartitionSpace(Basis.RECORDED, space, records);
    }

    /**
     * Frees blank blocks without an owner. A stale metadata bitmap calls all blocks used that the partition has gained
     * since.
     */
    private static void freeBlank(Partition partition, FreeSpace unowned, FreeSpace space) throws IOException {
        for (Extent run : unowned.freeRuns(partition.allBlocks())) {
            for (long block = run.start(); block < run.end(); block++) {
                if (partition.read(partition.address(block)).isZero()) {
                    space.mark(new Extent(block, 1), true);
                }
            }
        }
    }

    private boolean contradictsCount(Partition partition, FreeSpace space) throws IOException {
        OptionalLong recordedCount = volume.integrity().freeBlocks(partition.reference());
        return recordedCount.isPresent()
                && !volume.isWriteOnce()
                && partition.length() <= MOST_BLOCKS_RECOUNTED
                && space.countFree(partition.allBlocks()) != recordedCount.getAsLong();
    }

    private FreeList appendable(Partition partition) throws IOException {
        if (partition instanceof VirtualPartition virtual) {
            FreeList unused = new FreeList(VirtualAllocationTable.UNUSED);
            unused.mark(Extent.between(virtual.length(), unused.length()), true);
            for (long block = 0; block < virtual.length(); block++) {
                if (virtual.target(block) == VirtualAllocationTable.UNUSED) {
                    unused.mark(new Extent(block, 1), true);
                }
            }
            return unused;
        }
        long start = partition.underlying().sectors().start();
        BackwardScan scan = new BackwardScan(volume.disc(), volume.session().last(), start);
        FreeList blank = new FreeList(partition.length());
        blank.mark(Extent.between(scan.advance() ? scan.sector() + 1 - start : 0, partition.length()), true);
        return blank;
    }

    /** The blocks that nothing owns, whatever is recorded. */
    public FreeList unowned(Partition partition) throws IOException {
        List<ByteRange> owned = new ArrayList<>(usedSpace.ranges(partition instanceof PhysicalPartition));
        if (partition instanceof PhysicalPartition) {
            owned.addAll(foreignExtents.occupied());
        }
        List<ByteRange> used = ByteRange.union(owned);
        FreeList free = new FreeList(Long.MAX_VALUE);
        int size = volume.blockSize();
        for (Run run : runsOf(partition)) {
            for (ByteRange gap : ByteRange.subtract(List.of(run.bytes), used)) {
                long from = Extent.blocksFor(gap.start() - run.bytes.start(), size);
                free.mark(Extent.between(run.block + from, run.block + (gap.end() - run.bytes.start()) / size), true);
            }
        }
        return free;
    }

    /** Leaves out of a partition's unowned blocks those that may hold data. A metadata partition holds no data. */
    private FreeSpace reusableAmong(Partition partition, FreeSpace unowned) throws IOException {
        if (partition instanceof PhysicalPartition physical) {
            List<ByteRange> gaps = unowned.freeRuns(physical.allBlocks()).stream()
                    .map(physical::rangeOf)
                    .toList();
            for (ByteRange kept : ByteRange.subtract(gaps, reusable.among(gaps))) {
                unowned.mark(physical.blocksOver(kept), false);
            }
        }
        return unowned;
    }

    /** The range between the first anchor and the data partition, for which UDF has little use. */
    public ByteRange front() {
        long first = volume.session().start() + AnchorPointer.DISTANCE + 1;
        return volume.disc()
                .rangeOf(Extent.between(
                        first, Math.max(first, volume.dataPartition().sectors().start())));
    }

    /** The sorted ranges of whole sectors in the {@link #front} that may be written. */
    public List<ByteRange> freeInFront() throws IOException {
        if (freeInFront == null) {
            freeInFront = searchFront();
        }
        return freeInFront;
    }

    private List<ByteRange> searchFront() throws IOException {
        List<ByteRange> gaps = new ArrayList<>();
        if (front().length() > 0) {
            List<ByteRange> used = new ArrayList<>(usedSpace.ranges(true));
            used.addAll(foreignExtents.occupied());
            int size = volume.blockSize();
            for (ByteRange gap : ByteRange.subtract(List.of(front()), ByteRange.union(used))) {
                ByteRange.between(Extent.roundUp(gap.start(), size), gap.end() / size * size)
                        .appendTo(gaps);
            }
        }
        return ByteRange.subtract(reusable.among(gaps), reusable.dataIn(front()));
    }

    /** A run of blocks that starts at {@code block} and lies in one range of the image. */
    private record Run(long block, ByteRange bytes) {}

    private static List<Run> runsOf(Partition partition) throws DamageException {
        List<Run> runs = new ArrayList<>();
        for (Extent blocks : partition.mappedBlocks()) {
            long block = blocks.start();
            for (ByteRange bytes : partition.locate(blocks)) {
                runs.add(new Run(block, bytes));
                block += bytes.length() / partition.blockSize();
            }
        }
        return runs;
    }

    /** Tells which parts of a range of the image lie in free blocks. */
    public CommitRules.Unused unusedBytes() throws IOException {
        Map<Run, Partition> runs = new LinkedHashMap<>();
        for (Partition partition : volume.partitions()) {
            for (Run run : runsOf(partition)) {
                runs.put(run, partition);
            }
        }
        int size = volume.blockSize();
        return range -> {
            // Only a bridge's ISO 9660 side writes in front of the partition, and finding what is free there takes a
            // walk.
            List<ByteRange> unused = reusable.freedIn(front().intersect(range)).isEmpty()
                    ? new ArrayList<>()
                    : ByteRange.common(List.of(range), freeInFront());
            for (Map.Entry<Run, Partition> entry : runs.entrySet()) {
                ByteRange part = entry.getKey().bytes.intersect(range);
                long origin = entry.getKey().bytes.start() - entry.getKey().block * size;
                if (part.length() > 0 && mayBeFree(entry.getValue(), part)) {
                    Extent blocks =
                            Extent.between((part.start() - origin) / size, Extent.blocksFor(part.end() - origin, size));
                    for (Extent free : of(entry.getValue().reference()).space().freeRuns(blocks)) {
                        unused.add(new ByteRange(origin + free.start() * size, free.length() * size).intersect(part));
                    }
                }
            }
            return ByteRange.subtract(ByteRange.union(unused), reusable.dataIn(range));
        };
    }

    /** False if it takes no walk to tell that none of a range is free. */
    private boolean mayBeFree(Partition partition, ByteRange range) throws IOException {
        return !(partition instanceof PhysicalPartition)
                || spaces.containsKey(partition.reference())
                || basisOf(partition) != Basis.DERIVED
                || GapSearch.mayFind(volume.disc().device(), reusable.freedIn(range), range, volume.blockSize());
    }

    /**
     * The number of free blocks in a partition. The integrity descriptor's figure is used if it can be trusted;
     * otherwise the blocks are counted.
     */
    public long freeBlocks(Partition partition) throws IOException {
        OptionalLong recorded = volume.integrity().freeBlocks(partition.reference());
        if (basisOf(partition) == Basis.RECORDED
                && !corrected.contains(partition.reference())
                && volume.integrity().isClosed()
                && recorded.orElse(Long.MAX_VALUE) <= partition.length()) {
            return recorded.getAsLong();
        }
        return of(partition.reference()).space().countFree(partition.allBlocks());
    }
}
