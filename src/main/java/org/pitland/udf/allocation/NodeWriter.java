package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.volume.entry.Attributes;

/** Makes file entries, gives them content, writes them, and frees their blocks. */
public final class NodeWriter {
    /** Makes content whose bytes depend on where it lies, as the locations in tags do. */
    @FunctionalInterface
    public interface Placed {
        /** {@code blocks} maps a byte's position in the content to the block that will hold the byte. */
        Bytes at(LongUnaryOperator blocks);
    }

    final NewFileEntries newEntries;
    private final EditContext context;
    private final LogicalVolume volume;
    private final IcbWriter icbs;
    private final int blockSize;
    private final boolean embedsData;
    private @Nullable FileNode model;

    NodeWriter(EditContext context) {
        this.context = context;
        volume = context.volume();
        icbs = new IcbWriter(context);
        blockSize = volume.blockSize();
        newEntries = new NewFileEntries(volume.revision(), context.tags(), blockSize, context.now());
        embedsData = context.freeSpace().basisOf(volume.dataPartition()) != FreeSpaceMap.Basis.DERIVED
                && !volume.session().recognition().announcesIso9660();
    }

    /** The form that new file entries have. */
    public FileEntry form() {
        return FileEntry.forRevision(volume.revision());
    }

    /**
     * Whether small files are embedded in their entries. They are not on a mastered disc, since many players and boot
     * loaders cannot read embedded data, nor beside ISO 9660, which cannot point to it.
     */
    public boolean embedsData() {
        return embedsData;
    }

    /** Takes the blocks for a new empty entry with one link. The entry is not written yet. */
    public FileNode create(
            int partition, FileEntry form, int fileType, int strategy, long uniqueId, Attributes attributes)
            throws IOException {
        List<BlockAddress> blocks = icbs.allocate(partition, strategy);
        BlockAddress address = blocks.get(0);
        FileNode node = new FileNode(
                new Icb(
                        address,
                        address,
                        modelFor(form, address, fileType, strategy).bytes().copy(),
                        blocks),
                form);
        form.uniqueId.set(node.bytes(), uniqueId);
        NodeAttributes.writeFirst(node, attributes, context.now());
        return node;
    }

    /** What the new entries of one kind have in common. Copying that is several times as fast as filling it in. */
    private FileNode modelFor(FileEntry form, BlockAddress address, int fileType, int strategy) {
        if (model == null
                || !model.form().equals(form)
                || model.fileType() != fileType
                || model.icb().strategy() != strategy) {
            model = newEntries.blank(form, address, fileType, strategy, 0);
            form.linkCount.set(model.bytes(), 1);
            Bytes icbTag = IcbTag.of(model.bytes());
            IcbTag.FLAGS.set(icbTag, IcbTag.FLAGS.get(icbTag) | IcbTag.ARCHIVE);
        }
        return model;
    }

    /** Seals and writes an entry. On WORM media the entry may move, so the node must not be written a second time. */
    public void write(FileNode node) throws IOException {
        icbs.write(node.icb());
    }

    static void embed(FileNode node, Bytes data) {
        Bytes area = node.descriptorArea();
        area.clear();
        area.put(0, data);
        setLengths(node, AllocationDescriptor.EMBEDDED, data.length(), data.length(), 0);
    }

    static void setLengths(FileNode node, int formCode, int areaUsed, long size, long blocks) {
        FileEntry form = node.form();
        if (form.objectSize != null) {
            // The object size also counts the named streams, so their share is kept.
            form.objectSize.set(node.bytes(), Math.max(0, form.objectSize.get(node.bytes()) - node.size()) + size);
        }
        IcbTag.setFormCode(node.bytes(), formCode);
        form.descriptorsLength.set(node.bytes(), areaUsed);
        form.informationLength.set(node.bytes(), size);
        form.blocksRecorded.set(node.bytes(), blocks);
    }

    /**
     * Sets an entry's extents, and writes the continuations that they need. The caller frees any earlier continuations,
     * and writes the entry.
     */
    public void setExtents(FileNode node, List<FileExtent> extents, long size) throws IOException {
        int own = node.address().partition();
        // A short_ad cannot point into another partition, and is not allowed in a virtual one (UDF 2.3.10).
        boolean needsLong = volume.spansVolumes()
                || IcbTag.formCode(node.bytes()) == AllocationDescriptor.LONG.code()
                || volume.partition(own) instanceof VirtualPartition;
        long blocks = 0;
        for (FileExtent extent : extents) {
            needsLong |= extent.isAllocated() && extent.start().partition() != own;
            blocks += extent.isRecorded() ? extent.blocks(blockSize).length() : 0;
        }
        AllocationDescriptor form = needsLong ? AllocationDescriptor.LONG : AllocationDescriptor.SHORT;
        Bytes area = node.descriptorArea();
        if (area.length() < form.size()) {
            throw new RefusedException("the entry at " + node.address() + " is filled by its extended attributes");
        }
        List<BlockAddress> continuations = new ArrayList<>();
        for (long i = ExtentWriter.continuationsFor(extents.size(), form, area.length(), blockSize); i > 0; i--) {
            continuations.add(context.blocks().allocateBlock(own));
        }
        int areaUsed = new ExtentWriter(form, extents).write(context, area, continuations);
        setLengths(node, form.code(), areaUsed, size, blocks);
    }

    /** Gives a new entry its content, and writes the entry. */
    public void store(FileNode node, Content content) throws IOException {
        long size = content.size();
        if (embedsData && size <= node.descriptorArea().length()) {
            storeEmbedded(node, content);
        } else {
            storeIn(node, content, context.blocks().allocateData(node.address(), size));
        }
    }

    private void storeEmbedded(FileNode node, Content content) throws IOException {
        embed(node, Bytes.of(content.read(0, (int) content.size())));
        write(node);
        volume.disc().device().dependOn(volume.offsetOf(node.icb().location()), content);
    }

    /**
     * Like {@link #store}, in runs that the caller has taken. Long runs are cut at multiples of {@code unit} blocks.
     */
    public void storeIn(FileNode node, Content content, int partition, List<Extent> runs, long unit)
            throws IOException {
        long size = content.size();
        storeIn(node, content, ExtentWriter.split(FileExtent.Type.RECORDED, partition, runs, size, blockSize, unit));
    }

    private void storeIn(FileNode node, Content content, List<FileExtent> extents) throws IOException {
        if (context.blocks().dataPartitionFor(node.address()) != node.address().partition()) {
            // Here even an empty file must be marked as having long_ads (UDF 2.2.13).
            IcbTag.setFormCode(node.bytes(), AllocationDescriptor.LONG.code());
        }
        setExtents(node, extents, content.size());
        write(node);
        long position = 0;
        for (FileExtent extent : extents) {
            context.blocks().place(extent.start(), content, position, extent.length());
            position += extent.length();
        }
    }

    /**
     * Replaces the content of a directory or a metadata bitmap, and writes the entry. The old blocks are kept where
     * possible, and only those that change are written.
     */
    public void rewrite(FileNode given, int preferred, int size, Placed content) throws IOException {
        FileNode node = new FileNode(icbs.makeWritable(given.icb()), given.form());
        if (node.isEmbedded() && size <= node.descriptorArea().length()) {
            embed(node, content.at(position -> node.icb().location().block()));
            write(node);
            return;
        }
        BlockAllocator allocator = context.blocks();
        long count = Extent.blocksFor(size, blockSize);
        int partition = allocator.partitionForRewrite(node, preferred, count);
        List<Long> blocks = keepFirstBlocks(node, partition, count);
        int kept = blocks.size();
        if (kept < count) {
            for (Extent run : allocator.allocate(partition, count - kept)) {
                LongStream.range(run.start(), run.end()).forEach(blocks::add);
            }
        }
        Bytes padded = Bytes.zeroed(blocks.size() * blockSize);
        padded.put(0, content.at(position -> blocks.get((int) (position / blockSize))));
        List<Extent> runs = new ArrayList<>();
        for (int i = 0; i < blocks.size(); i++) {
            BlockAddress address = new BlockAddress(partition, blocks.get(i));
            Bytes block = padded.slice((long) i * blockSize, blockSize);
            if (i >= kept || !volume.read(address).sameAs(block)) {
                allocator.write(address, block);
            }
            new Extent(address.block(), 1).appendTo(runs);
        }
        setExtents(node, allocator.extents(partition, runs, size), size);
        write(node);
    }

    /**
     * Returns up to {@code most} of a node's first blocks, as far as they lie in a partition and can be rewritten. All
     * its other blocks of content are freed, and so are its continuations.
     */
    private List<Long> keepFirstBlocks(FileNode node, int partition, long most) throws IOException {
        Allocation allocation = node.allocation(volume);
        List<Long> kept = new ArrayList<>();
        boolean keeping = true;
        for (FileExtent extent : allocation.extents()) {
            Extent run = extent.blocks(blockSize);
            long block = run.start();
            keeping &= extent.isAllocated() && extent.start().partition() == partition;
            while (keeping && block < run.end()) {
                keeping = kept.size() < most && context.blocks().isRewritable(new BlockAddress(partition, block));
                if (keeping) {
                    kept.add(block++);
                }
            }
            if (extent.isAllocated() && block < run.end()) {
                context.blocks().free(extent.start().partition(), Extent.between(block, run.end()));
            }
        }
        context.blocks().free(allocation.continuations());
        return kept;
    }

    /** Frees an entry and its content, but not the entries that it points to. */
    public void release(FileNode node) throws IOException {
        releaseContent(node);
        context.blocks().free(node.icb().blocks());
    }

    /** Frees an entry's content. The caller gives the entry other content, or frees it. */
    public void releaseContent(FileNode node) throws IOException {
        keepFirstBlocks(node, node.address().partition(), 0);
    }

    /** Whether another entry has some of a file's blocks too, as mastering tools arrange for files that are alike. */
    public boolean sharesData(FileNode node) throws IOException {
        for (ByteRange range :
                volume.spansVolumes() || node.isEmbedded() ? List.<ByteRange>of() : node.dataRanges(volume)) {
            if (context.blocks().data().isShared(range)) {
                return true;
            }
        }
        return false;
    }

    /** The most bytes that {@link #overwrite} can give a file. */
    public long capacityOf(FileNode node) throws IOException {
        return node.isEmbedded()
                ? node.descriptorArea().length()
                : node.allocation(volume).extents().stream()
                        .filter(FileExtent::isAllocated)
                        .mapToLong(extent -> extent.blocks(blockSize).length() * blockSize)
                        .sum();
    }

    /** Puts other content in the blocks that a file has, frees those that are left over, and writes the entry. */
    public void overwrite(FileNode node, Content content) throws IOException {
        if (node.isEmbedded()) {
            storeEmbedded(node, content);
            return;
        }
        Allocation old = node.allocation(volume);
        List<FileExtent> extents = new ArrayList<>();
        long rest = content.size();
        for (FileExtent extent :
                old.extents().stream().filter(FileExtent::isAllocated).toList()) {
            Extent run = extent.blocks(blockSize);
            long length = Math.min(rest, run.length() * blockSize);
            Extent unused = Extent.between(run.start() + Extent.blocksFor(length, blockSize), run.end());
            extents.addAll(context.blocks().extents(extent.start().partition(), List.of(run), length));
            if (unused.length() > 0) {
                context.blocks().free(extent.start().partition(), unused);
            }
            rest -= length;
        }
        context.blocks().free(old.continuations());
        storeIn(node, content, extents);
    }
}
