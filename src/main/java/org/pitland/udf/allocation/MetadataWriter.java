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
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.MetadataFile;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.tree.NodeAttributes;

/**
 * The writer of a metadata partition (UDF 2.2.13). Every write goes to the mirror too, if that is a duplicate. When the
 * partition is full, the metadata file and its mirror grow by taking blocks from the underlying partition. The metadata
 * bitmap is written whole at the end of the edit.
 */
final class MetadataWriter implements PartitionWriter {
    /** The partition grows by half its length where there is room, so that it seldom has to grow. */
    private static final int GROWTH_DIVISOR = 2;

    private final EditContext context;
    private final MetadataPartition partition;
    private final PhysicalPartition physical;
    private final PhysicalWriter underlying;
    private final boolean recorded;
    private final FreeSpace saved;
    private final FreeList space = new FreeList(Long.MAX_VALUE);
    private final Allocator allocator;
    private final int blockSize;
    private final long alignment;

    MetadataWriter(EditContext context, MetadataPartition partition, PhysicalWriter underlying) throws IOException {
        this.context = context;
        this.partition = partition;
        this.underlying = underlying;
        physical = partition.underlying();
        blockSize = partition.blockSize();
        alignment = partition.alignment();
        FreeSpaceMap.PartitionSpace known = context.freeSpace().of(partition.reference());
        recorded = known.basis() == FreeSpaceMap.Basis.RECORDED;
        saved = context.savedSpace(partition);
        for (Extent mapped : partition.mappedBlocks()) {
            for (Extent run : known.space().freeRuns(mapped)) {
                space.mark(run, true);
            }
        }
        allocator = new Allocator(space, saved);
    }

    @Override
    public List<Extent> allocate(long count) throws IOException {
        Optional<List<Extent>> found = allocator.allocate(count);
        if (found.isEmpty()) {
            grow(count - space.countFree(partition.allBlocks()));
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

    /** Adds at least {@code needed} blocks. Both files grow by whole allocation units, each aligned (UDF 2.2.10). */
    private void grow(long needed) throws IOException {
        long unit = Math.max(1, PartitionMap.ALLOCATION_UNIT.get(partition.map()));
        long oldLength = partition.length();
        long generous = Math.min(oldLength / GROWTH_DIVISOR, underlying.freeBlocks() / (4 * GROWTH_DIVISOR));
        long blocks = Extent.roundUp(Math.max(needed, generous), unit);
        List<MetadataFile> grown = new ArrayList<>();
        List<Extent> runs = List.of();
        for (MetadataFile file : partition.files()) {
            if (runs.isEmpty()) {
                runs = growMainFile(file, blocks, unit);
            } else if (partition.isDuplicated()) {
                runs = runsOf(file, growMirror(blocks, unit, file));
            }
            grown.add(recordRuns(file, runs, unit));
        }
        partition.replaceFiles(grown);
        allocator.free(new Extent(oldLength, blocks));
    }

    /** A file's runs in the underlying partition, followed by more. A hole is given as a run with a negative start. */
    private List<Extent> runsOf(MetadataFile file, List<Extent> added) {
        List<Extent> runs = new ArrayList<>();
        for (FileExtent extent : file.allocation().extents()) {
            Extent run = extent.blocks(blockSize);
            (extent.isAllocated() ? run : new Extent(Long.MIN_VALUE, run.length())).appendTo(runs);
        }
        added.forEach(run -> run.appendTo(runs));
        return runs;
    }

    /**
     * Returns all the runs of the enlarged metadata file. 7-Zip and some players read only a metadata file that is in
     * one piece. So if the blocks after the file are taken, the whole file moves, and it is split only as a last
     * resort.
     */
    private List<Extent> growMainFile(MetadataFile file, long blocks, long unit) throws IOException {
        List<Extent> old = runsOf(file, List.of());
        Extent next = new Extent(old.get(old.size() - 1).end(), blocks);
        if (underlying.tryTake(next)) {
            return runsOf(file, blanked(List.of(next)));
        }
        long length = old.get(0).length();
        Optional<Extent> whole = old.size() == 1 && length * blockSize < FileExtent.maxLength(blockSize) / 2
                ? underlying.tryRun(length + blocks, alignment)
                : Optional.empty();
        if (whole.isEmpty()) {
            return runsOf(file, blanked(underlying.allocateAligned(blocks, unit, alignment)));
        }

        Content content = new ExtentContent(physical.disc().device().snapshot(), physical.locate(old.get(0)));
        blanked(List.of(whole.get()));
        context.blocks().place(physical.address(whole.get().start()), content, 0, content.size());
        underlying.free(old.get(0));
        return List.of(whole.get());
    }

    /** Takes more blocks for a duplicate mirror: just before its present ones if possible, far from the main file. */
    private List<Extent> growMirror(long blocks, long unit, MetadataFile mirror) throws IOException {
        long lowest = mirror.allocation().extents().stream()
                .mapToLong(extent -> extent.start().block())
                .min()
                .orElse(0);
        // The mirror's entry stands just before its first extent, so the new run must end before that entry.
        Extent below = new Extent(Math.floorDiv(lowest - blocks - 1, alignment) * alignment, blocks);
        return blanked(
                underlying.tryTake(below) ? List.of(below) : underlying.allocateAligned(blocks, unit, alignment));
    }

    private List<Extent> blanked(List<Extent> runs) throws IOException {
        for (Extent run : runs) {
            context.blocks().place(physical.address(run.start()), Fill.ZEROS, 0, run.length() * blockSize);
        }
        return runs;
    }

    /** Records a file's new runs in its entry. */
    private MetadataFile recordRuns(MetadataFile file, List<Extent> runs, long unit) throws IOException {

        List<FileExtent> extents = new ArrayList<>();
        int reference = physical.reference();
        for (FileExtent extent :
                ExtentWriter.split(FileExtent.Type.RECORDED, reference, runs, Long.MAX_VALUE, blockSize, unit)) {
            boolean hole = extent.start().block() < 0;
            extents.add(hole ? new FileExtent(FileExtent.Type.HOLE, extent.length(), physical.address(0)) : extent);
        }
        FileNode node = file.node();
        context.blocks().free(file.allocation().continuations());
        long size = extents.stream().mapToLong(FileExtent::length).sum();
        context.nodes().setExtents(node, extents, size);
        NodeAttributes.touch(node, context.now());
        context.nodes().write(node);
        return new MetadataFile(node, node.allocation(physical), blockSize);
    }

    @Override
    public void free(Extent blocks) throws IOException {
        // Without a bitmap, saved blocks stay taken. The next edit finds them free if they have no owner left.
        for (Extent run : recorded ? List.of(blocks) : saved.freeRuns(blocks)) {
            for (Partition copy : copies()) {
                copy.locate(run).forEach(copy.disc().device()::discard);
            }
            allocator.free(run);
        }
    }

    private List<Partition> copies() {
        Optional<MetadataPartition> mirror = partition.duplicate();
        return mirror.isPresent() ? List.of(partition, mirror.get()) : List.of(partition);
    }

    @Override
    public void write(long block, Bytes bytes) throws IOException {
        for (Partition copy : copies()) {
            copy.write(copy.address(block), bytes);
        }
    }

    @Override
    public void finish() throws IOException {
        Extent all = partition.allBlocks();
        context.integrity().recordSpace(partition, recorded ? space.countFree(all) : 0);
        if (!recorded) {
            return;
        }
        BitSet bits = new BitSet();
        for (Extent run : space.freeRuns(all)) {
            bits.set((int) run.start(), (int) run.end());
        }
        Bytes bitmap =
                context.tags().begin(DescriptorType.SPACE_BITMAP, (int) SpaceBitmapDescriptor.sizeFor(all.length()));
        SpaceBitmapDescriptor.setLength(bitmap, all.length());
        bitmap.put(SpaceBitmapDescriptor.LAYOUT.size(), Bytes.of(bits.toByteArray()));

        FileNode file = FileNode.read(physical, partition.bitmapFile().orElseThrow());
        NodeWriter.Placed sealed = blocks -> Tag.seal(bitmap, blocks.applyAsLong(0));
        context.nodes().rewrite(file, physical.reference(), bitmap.length(), sealed);
    }
}
