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
import org.pitland.commit.CommitRules;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.space.SpaceUnion;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.disc.BackwardScan;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.volume.edit.ForeignExtents;

/** Which blocks of a volume may be written: as recorded, or where nothing is, as worked out from what is in use. */
public final class FreeSpaceMap {
    /** Finds what the volume's structures and files take, by reading them all. */
    public interface BlockOwners {
        /** Sorted ranges of the image. With {@code reserved}, also what is only set aside, as a metadata file is. */
        List<ByteRange> ranges(boolean reserved) throws IOException;

        /** Whether a range has several owners, or is an entry with several names. Ask after {@link #ranges}. */
        boolean isShared(ByteRange range);
    }

    /** How a partition's free space is known. */
    public enum Basis {
        RECORDED,
        /** What follows the last virtual allocation table, and that table's unused entries. */
        APPENDED,
        /** Whatever nothing owns, as on a mastered disc. */
        DERIVED
    }

    /** A partition's free blocks, and the records to write when they have changed. */
    public record PartitionSpace(Basis basis, FreeSpace space, List<SpaceRecord> records) {}

    /** Counting more would slow every small edit of a large volume. */
    private static final long MOST_BLOCKS_RECOUNTED = 1L << 26;

    private final LogicalVolume volume;
    private final BlockOwners usedSpace;
    private final ForeignExtents foreignExtents;
    private final Map<Integer, PartitionSpace> pools = new HashMap<>();
    private final Set<Integer> assumed = new HashSet<>();

    public FreeSpaceMap(LogicalVolume volume, BlockOwners occupation, ForeignExtents neighbours) {
        this.foreignExtents = neighbours;
        this.volume = volume;
        this.usedSpace = occupation;
    }

    public LogicalVolume volume() {
        return volume;
    }

    public BlockOwners usedSpace() {
        return usedSpace;
    }

    public ForeignExtents foreignExtents() {
        return foreignExtents;
    }

    public Basis basisOf(Partition partition) {
        if (volume.first(VirtualPartition.class)
                .filter(virtual -> virtual.underlying() == partition.underlying())
                .isPresent()) {
            return Basis.APPENDED;
        }
        boolean recorded = partition instanceof MetadataPartition metadata
                ? metadata.bitmapFile().isPresent()
                : !SpaceSet.of(partition.underlying()).isEmpty();
        return recorded ? Basis.RECORDED : Basis.DERIVED;
    }

    public PartitionSpace of(int reference) throws IOException {
        PartitionSpace pool = pools.get(reference);
        if (pool == null) {
            Partition partition = volume.partition(reference);
            pool = switch (basisOf(partition)) {
                case RECORDED -> recorded(partition, true);
                case APPENDED -> new PartitionSpace(Basis.APPENDED, appendable(partition), List.of());
                case DERIVED -> new PartitionSpace(Basis.DERIVED, unowned(partition), List.of());
            };
            pools.put(reference, pool);
        }
        return pool;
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

    /** Enters a new partition's free blocks in its empty table. */
    public void fillNewTable(int reference, List<Extent> free) throws IOException {
        PartitionSpace pool = recorded(volume.partition(reference), false);
        for (Extent run : free) {
            pool.records().get(0).space().mark(run, true);
        }
        pools.put(reference, pool);
    }

    /** Takes these blocks of a partition as the free ones, whatever is recorded or owned. */
    public void assumeFree(int reference, List<Extent> free) throws IOException {
        Partition partition = volume.partition(reference);
        boolean kept = basisOf(partition) == Basis.RECORDED && partition instanceof PhysicalPartition;
        PartitionSpace pool = kept
                ? recorded(partition, false)
                : new PartitionSpace(basisOf(partition), new FreeList(Long.MAX_VALUE), List.of());
        pool.space().mark(new Extent(0, partition.length()), false);
        for (Extent run : free) {
            pool.space().mark(run, true);
        }
        pools.put(reference, pool);
        assumed.add(reference);
    }

    /** With {@code wary}, a record that the integrity descriptor's count contradicts is checked against actual use. */
    private PartitionSpace recorded(Partition partition, boolean wary) throws IOException {
        List<SpaceRecord> records = recordsOf(partition);
        FreeSpace space =
                records.stream().map(SpaceRecord::space).reduce(SpaceUnion::new).orElseThrow();
        boolean doubtful = wary && contradictsCount(partition, space);
        if (partition instanceof PhysicalPartition physical) {
            for (ByteRange foreign : foreignExtents.occupied()) {
                space.mark(physical.blocksOver(foreign), false);
            }
        }
        if (doubtful) {
            assumed.add(partition.reference());
            FreeList unowned = unowned(partition);
            for (Extent owned : unowned.usedRuns(new Extent(0, partition.length()))) {
                space.mark(owned, false);
            }
            if (partition instanceof MetadataPartition) {
                freeBlank(partition, unowned, space);
            }
        }
        return new PartitionSpace(Basis.RECORDED, space, records);
    }

    /** A stale bitmap also calls used what its partition has gained since. */
    private static void freeBlank(Partition partition, FreeSpace unowned, FreeSpace space) throws IOException {
        for (Extent run : unowned.freeRuns(new Extent(0, partition.length()))) {
            for (long block = run.start(); block < run.end(); block++) {
                if (partition.read(partition.address(block)).isZero()) {
                    space.mark(new Extent(block, 1), true);
                }
            }
        }
    }

    private boolean contradictsCount(Partition partition, FreeSpace space) throws IOException {
        OptionalLong told = volume.integrity().freeBlocks(partition.reference());
        return told.isPresent()
                && !volume.isWriteOnce()
                && partition.length() <= MOST_BLOCKS_RECOUNTED
                && space.countFree(new Extent(0, partition.length())) != told.getAsLong();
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

    /** Blocks from {@code block} on that lie together in the image. */
    private record Run(long block, ByteRange bytes) {}

    private static List<Run> runsOf(Partition partition) throws DamageException {
        List<Run> runs = new ArrayList<>();
        for (Extent blocks : partition.mappedBlocks()) {
            long block = blocks.start();
            for (ByteRange bytes :
                    partition.locate(partition.address(block), 0, blocks.length() * partition.blockSize())) {
                runs.add(new Run(block, bytes));
                block += bytes.length() / partition.blockSize();
            }
        }
        return runs;
    }

    /** Tells which parts of a range of the image lie in free blocks. */
    public CommitRules.Unused unusedBytes() throws IOException {
        Map<Run, FreeSpace> runs = new LinkedHashMap<>();
        for (Partition partition : volume.partitions()) {
            for (Run run : runsOf(partition)) {
                runs.put(run, of(partition.reference()).space());
            }
        }
        int size = volume.blockSize();
        return range -> {
            List<ByteRange> unused = new ArrayList<>();
            for (Map.Entry<Run, FreeSpace> entry : runs.entrySet()) {
                ByteRange part = entry.getKey().bytes.intersect(range);
                long origin = entry.getKey().bytes.start() - entry.getKey().block * size;
                if (part.length() > 0) {
                    Extent blocks =
                            Extent.between((part.start() - origin) / size, Extent.blocksFor(part.end() - origin, size));
                    for (Extent free : entry.getValue().freeRuns(blocks)) {
                        unused.add(new ByteRange(origin + free.start() * size, free.length() * size).intersect(part));
                    }
                }
            }
            return ByteRange.union(unused);
        };
    }

    /** A partition's free blocks: the integrity descriptor's figure where that can be trusted, else counted. */
    public long freeBlocks(Partition partition) throws IOException {
        OptionalLong recorded = volume.integrity().freeBlocks(partition.reference());
        if (basisOf(partition) == Basis.RECORDED
                && !assumed.contains(partition.reference())
                && volume.integrity().isClosed()
                && recorded.orElse(Long.MAX_VALUE) <= partition.length()) {
            return recorded.getAsLong();
        }
        return of(partition.reference()).space().countFree(new Extent(0, partition.length()));
    }
}
