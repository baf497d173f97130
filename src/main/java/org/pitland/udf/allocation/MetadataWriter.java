package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.pitland.io.Content;
import org.pitland.io.ExtentContent;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;
import org.pitland.space.Allocator;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.IntegrityUpdate;
import org.pitland.udf.partition.MetadataFile;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.tree.NodeAttributes;

/** Allocates from a metadata partition, which grows when it is full, and keeps its mirror and bitmap in step. */
final class MetadataWriter implements PartitionWriter {
    /** It grows by this fraction at least, so that it seldom has to. */
    private static final int GROWTH_DIVISOR = 2;

    private final EditContext workspace;
    private final MetadataPartition partition;
    private final PhysicalWriter carrier;
    private final boolean recorded;
    private final FreeSpace saved;
    private final FreeList space = new FreeList(Long.MAX_VALUE);
    private final Allocator allocator;
    private final int blockSize;

    MetadataWriter(EditContext workspace, MetadataPartition partition, PhysicalWriter carrier) throws IOException {
        this.workspace = workspace;
        this.partition = partition;
        this.carrier = carrier;
        blockSize = partition.blockSize();
        FreeSpaceMap.PartitionSpace pool = workspace.freeSpace().of(partition.reference());
        recorded = pool.basis() == FreeSpaceMap.Basis.RECORDED;
        saved = workspace.savedSpace(partition);
        for (Extent mapped : partition.mappedBlocks()) {
            for (Extent run : pool.space().freeRuns(mapped)) {
                space.mark(run, true);
            }
        }
        allocator = new Allocator(space, saved);
    }

    @Override
    public List<Extent> allocate(long count) throws IOException {
        Optional<List<Extent>> found = allocator.allocate(count);
        if (found.isEmpty()) {
            grow(count - space.countFree(new Extent(0, partition.length())));
            found = allocator.allocate(count);
        }
        return found.orElseThrow();
    }

    @Override
    public Extent allocateRun(long count) throws IOException {
        Optional<Extent> found = allocator.allocateRun(count, 1);
        if (found.isEmpty()) {
            grow(count);
            found = allocator.allocateRun(count, 1);
        }
        return found.orElseThrow();
    }

    /** Both files grow by whole allocation units, each aligned (UDF 2.2.10). */
    private void grow(long needed) throws IOException {
        long unit = Math.max(1, PartitionMap.ALLOCATION_UNIT.get(partition.map()));
        long oldLength = partition.length();
        long generous = Math.min(oldLength / GROWTH_DIVISOR, carrier.freeBlocks() / (4 * GROWTH_DIVISOR));
        long blocks = Extent.roundUp(Math.max(needed, generous), unit);
        List<MetadataFile> grown = new ArrayList<>();
        List<Extent> runs = List.of();
        for (MetadataFile file : partition.files()) {
            if (runs.isEmpty()) {
                runs = lengthen(file, blocks, unit);
            } else if (partition.isDuplicated()) {
                runs = runsOf(file, takeUnits(blocks, unit, file));
            }
            grown.add(describe(file, runs, unit));
        }
        partition.replaceFiles(grown);
        allocator.free(new Extent(oldLength, blocks));
    }

    private long alignment() {
        return Math.max(1, PartitionMap.ALIGNMENT_UNIT.get(partition.map()));
    }

    /** A file's runs in the carrier with more after them. A hole is a run that starts before block 0. */
    private List<Extent> runsOf(MetadataFile file, List<Extent> added) {
        List<Extent> runs = new ArrayList<>();
        for (FileExtent extent : file.allocation().extents()) {
            Extent run = extent.blocks(blockSize);
            (extent.isAllocated() ? run : new Extent(Long.MIN_VALUE, run.length())).appendTo(runs);
        }
        added.forEach(run -> run.appendTo(runs));
        return runs;
    }

    /** 7-Zip and some players read only a metadata file that is in one piece, so it moves rather than splits. */
    private List<Extent> lengthen(MetadataFile file, long blocks, long unit) throws IOException {
        List<Extent> old = runsOf(file, List.of());
        Extent next = new Extent(old.get(old.size() - 1).end(), blocks);
        if (carrier.tryTake(next)) {
            return runsOf(file, blanked(List.of(next)));
        }
        long length = old.get(0).length();
        Optional<Extent> whole = old.size() == 1 && length * blockSize < FileExtent.maxLength(blockSize) / 2
                ? carrier.tryRun(length + blocks, alignment())
                : Optional.empty();
        if (whole.isEmpty()) {
            return runsOf(file, blanked(carrier.allocateAligned(blocks, unit, alignment())));
        }
        PhysicalPartition physical = partition.underlying();
        Content content = new ExtentContent(
                physical.disc().device().snapshot(),
                physical.locate(physical.address(old.get(0).start()), 0, length * blockSize));
        blanked(List.of(whole.get()));
        workspace.place(physical.address(whole.get().start()), content, 0, content.size());
        carrier.free(old.get(0));
        return List.of(whole.get());
    }

    /** A mirror grows towards the start from where it is, so that it stays far from the main file. */
    private List<Extent> takeUnits(long blocks, long unit, MetadataFile mirror) throws IOException {
        long lowest = mirror.allocation().extents().stream()
                .mapToLong(extent -> extent.start().block())
                .min()
                .orElse(0);
        // One packet is left for the mirror's entry, which stands before its first extent.
        Extent below = new Extent(Math.floorDiv(lowest - blocks - 1, alignment()) * alignment(), blocks);
        return blanked(carrier.tryTake(below) ? List.of(below) : carrier.allocateAligned(blocks, unit, alignment()));
    }

    private List<Extent> blanked(List<Extent> runs) throws IOException {
        for (Extent run : runs) {
            workspace.place(partition.underlying().address(run.start()), Fill.ZEROS, 0, run.length() * blockSize);
        }
        return runs;
    }

    /** Records a file's new runs in its entry. */
    private MetadataFile describe(MetadataFile file, List<Extent> runs, long unit) throws IOException {
        PhysicalPartition physical = partition.underlying();
        List<FileExtent> extents = new ArrayList<>();
        for (FileExtent extent : ExtentWriter.split(
                FileExtent.Type.RECORDED, physical.reference(), runs, Long.MAX_VALUE, blockSize, unit * blockSize)) {
            extents.add(
                    extent.start().block() < 0
                            ? new FileExtent(FileExtent.Type.HOLE, extent.length(), physical.address(0))
                            : extent);
        }
        FileNode node = file.node();
        for (BlockAddress old : file.allocation().continuations()) {
            workspace.free(old);
        }
        workspace
                .nodes()
                .setExtents(
                        node,
                        extents,
                        extents.stream().mapToLong(FileExtent::length).sum());
        NodeAttributes.touch(node, workspace.now());
        workspace.icbs().write(node.icb());
        return new MetadataFile(node, node.allocation(physical), blockSize);
    }

    @Override
    public void free(Extent blocks) throws IOException {
        // Without a bitmap, the next edit finds saved blocks free if they have no owner left.
        for (Extent run : recorded ? List.of(blocks) : saved.freeRuns(blocks)) {
            for (Partition copy : copies()) {
                EditContext.discard(copy, run);
            }
            allocator.free(run);
        }
    }

    private List<Partition> copies() {
        return partition
                .duplicate()
                .<List<Partition>>map(mirror -> List.of(partition, mirror))
                .orElse(List.of(partition));
    }

    @Override
    public boolean isRewritable(long block) {
        return true;
    }

    @Override
    public void write(long block, Bytes bytes) throws IOException {
        for (Partition copy : copies()) {
            EditContext.write(copy, copy.address(block), bytes);
        }
    }

    @Override
    public void finish(IntegrityUpdate ledger) throws IOException {
        Extent all = new Extent(0, partition.length());
        ledger.recordSpace(partition, recorded ? space.countFree(all) : 0);
        if (!recorded) {
            return;
        }
        BitSet bits = new BitSet();
        for (Extent run : space.freeRuns(all)) {
            bits.set((int) run.start(), (int) run.end());
        }
        Bytes bitmap =
                workspace.tags().begin(DescriptorType.SPACE_BITMAP, (int) SpaceBitmapDescriptor.sizeFor(all.length()));
        SpaceBitmapDescriptor.setLength(bitmap, all.length());
        bitmap.put(SpaceBitmapDescriptor.LAYOUT.size(), Bytes.of(bits.toByteArray()));
        FileNode file =
                FileNode.read(partition.underlying(), partition.bitmapFile().orElseThrow());
        workspace
                .nodes()
                .rewrite(
                        file,
                        partition.underlying().reference(),
                        bitmap.length(),
                        blocks -> Tag.seal(bitmap, blocks.applyAsLong(0)));
    }
}
