package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.pitland.io.Content;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.volume.entry.Attributes;

/** Makes file entries, gives them content, and frees both. */
public final class NodeWriter {
    /** Makes a content whose bytes depend on where it lies, as tags do. */
    @FunctionalInterface
    public interface Placed {
        /** {@code blocks} gives the block that holds a byte of the content. */
        Bytes at(LongUnaryOperator blocks);
    }

    private final EditContext workspace;
    private final int blockSize;

    NodeWriter(EditContext workspace) {
        this.workspace = workspace;
        blockSize = workspace.blockSize();
    }

    /** A new empty entry with its blocks, not yet written. */
    public FileNode create(
            int partition, FileEntry form, int fileType, int strategy, long uniqueId, Attributes attributes)
            throws IOException {
        List<BlockAddress> blocks = workspace.icbs().allocate(partition, strategy);
        FileNode blank = NewFileEntries.blank(
                form, workspace.tags(), blockSize, blocks.get(0), fileType, strategy, uniqueId, workspace.now());
        FileNode node = new FileNode(new Icb(blocks.get(0), blocks.get(0), blank.bytes(), blocks), blank.form());
        node.form().linkCount.set(node.bytes(), 1);
        Bytes icbTag = IcbTag.of(node.bytes());
        IcbTag.FLAGS.set(icbTag, IcbTag.FLAGS.get(icbTag) | IcbTag.ARCHIVE);
        NodeAttributes.write(node, attributes, workspace.now());
        return node;
    }

    /** An entry that no directory names, as the volume's own files have. */
    FileNode blank(BlockAddress address, int fileType, int strategy, long uniqueId) {
        return NewFileEntries.blank(
                workspace.entryForm(),
                workspace.tags(),
                blockSize,
                address,
                fileType,
                strategy,
                uniqueId,
                workspace.now());
    }

    /** The bytes that an entry has for embedded data or allocation descriptors. */
    static int roomIn(FileNode node) {
        return node.bytes().length() - node.form().descriptors.offsetIn(node.bytes());
    }

    static void embed(FileNode node, Bytes data) {
        Bytes area = node.bytes().from(node.form().descriptors.offsetIn(node.bytes()));
        area.clear();
        area.put(0, data);
        setLengths(node, AllocationDescriptor.EMBEDDED, data.length(), data.length(), 0);
    }

    static void setLengths(FileNode node, int formCode, int areaUsed, long size, long blocks) {
        FileEntry form = node.form();
        if (form.objectSize != null) {
            // The object size also counts the named streams.
            form.objectSize.set(node.bytes(), Math.max(0, form.objectSize.get(node.bytes()) - node.size()) + size);
        }
        IcbTag.setFormCode(node.bytes(), formCode);
        form.descriptorsLength.set(node.bytes(), areaUsed);
        form.informationLength.set(node.bytes(), size);
        form.blocksRecorded.set(node.bytes(), blocks);
    }

    /** Records where an entry's content lies. Earlier continuations must have been freed. */
    public void setExtents(FileNode node, List<FileExtent> extents, long size) throws IOException {
        int own = node.address().partition();
        // Short descriptors cannot leave their partition, and are not allowed in a virtual one (UDF 2.3.10).
        boolean far = workspace.volume().spansVolumes()
                || IcbTag.formCode(node.bytes()) == AllocationDescriptor.LONG.code()
                || workspace.volume().partition(own) instanceof VirtualPartition;
        long blocks = 0;
        for (FileExtent extent : extents) {
            far |= extent.isAllocated() && extent.start().partition() != own;
            blocks += extent.type() == FileExtent.Type.RECORDED
                    ? extent.blocks(blockSize).length()
                    : 0;
        }
        AllocationDescriptor form = far ? AllocationDescriptor.LONG : AllocationDescriptor.SHORT;
        if (roomIn(node) < form.size()) {
            throw new IOException("the entry at " + node.address() + " is filled by its extended attributes");
        }
        List<BlockAddress> continuations = new ArrayList<>();
        for (long i = ExtentWriter.continuationsFor(extents.size(), form, roomIn(node), blockSize); i > 0; i--) {
            continuations.add(workspace.allocateNear(own, 1));
        }
        Bytes area = node.bytes().from(node.form().descriptors.offsetIn(node.bytes()));
        setLengths(
                node, form.code(), new ExtentWriter(form, extents).write(workspace, area, continuations), size, blocks);
    }

    /** Gives a new entry its content, and writes the entry. */
    public void store(FileNode node, Content content) throws IOException {
        long size = content.size();
        if (workspace.embedsData() && size <= roomIn(node)) {
            embed(node, Bytes.of(content.read(0, (int) size)));
            workspace.icbs().write(node.icb());
            workspace
                    .volume()
                    .disc()
                    .device()
                    .dependOn(workspace.volume().offsetOf(node.icb().location()), content);
            return;
        }
        storeIn(node, content, workspace.allocateData(node.address(), size));
    }

    /** As {@link #store}, in blocks that the caller has taken, cutting long runs at multiples of {@code unit} blocks. */
    public void storeIn(FileNode node, Content content, int partition, List<Extent> runs, long unit)
            throws IOException {
        storeIn(
                node,
                content,
                ExtentWriter.split(
                        FileExtent.Type.RECORDED, partition, runs, content.size(), blockSize, unit * blockSize));
    }

    private void storeIn(FileNode node, Content content, List<FileExtent> extents) throws IOException {
        if (workspace.dataPartitionFor(node.address()) != node.address().partition()) {
            // Even for an empty file (UDF 2.2.13).
            IcbTag.setFormCode(node.bytes(), AllocationDescriptor.LONG.code());
        }
        setExtents(node, extents, content.size());
        workspace.icbs().write(node.icb());
        long position = 0;
        for (FileExtent extent : extents) {
            workspace.place(extent.start(), content, position, extent.length());
            position += extent.length();
        }
    }

    /** Replaces a directory's or bitmap's content, keeping its blocks where it can and writing those that change. */
    public FileNode rewrite(FileNode given, int preferred, int size, Placed content) throws IOException {
        FileNode node = new FileNode(workspace.icbs().makeWritable(given.icb()), given.form());
        if (node.isEmbedded() && size <= roomIn(node)) {
            embed(node, content.at(position -> node.icb().location().block()));
            return new FileNode(workspace.icbs().write(node.icb()), node.form());
        }
        long count = Extent.blocksFor(size, blockSize);
        int partition = workspace.volume().spansVolumes() ? memberFor(node, preferred, count) : preferred;
        List<Long> blocks = keptBlocks(node, partition, count);
        int kept = blocks.size();
        if (kept < count) {
            for (Extent run : workspace.allocate(partition, count - kept)) {
                LongStream.range(run.start(), run.end()).forEach(blocks::add);
            }
        }
        Bytes padded = Bytes.zeroed(blocks.size() * blockSize);
        padded.put(0, content.at(position -> blocks.get((int) (position / blockSize))));
        List<Extent> runs = new ArrayList<>();
        for (int i = 0; i < blocks.size(); i++) {
            BlockAddress address = new BlockAddress(partition, blocks.get(i));
            Bytes block = padded.slice((long) i * blockSize, blockSize);
            if (i >= kept || !workspace.volume().read(address).sameAs(block)) {
                workspace.write(address, block);
            }
            new Extent(address.block(), 1).appendTo(runs);
        }
        setExtents(node, workspace.extents(partition, runs, size), size);
        return new FileNode(workspace.icbs().write(node.icb()), node.form());
    }

    /** In a set a directory stays on its member while that has room for it, and else moves as a whole. */
    private int memberFor(FileNode node, int preferred, long count) throws IOException {
        List<FileExtent> extents = node.allocation(workspace.volume()).extents();
        int present = extents.isEmpty() ? preferred : extents.get(0).start().partition();
        long held = workspace.volume().isWorm() ? 0 : node.form().blocksRecorded.get(node.bytes());
        return workspace.freeBlocksOf(present) + held >= count && held > 0 ? present : workspace.near(present, count);
    }

    /** The first of a node's blocks, as far as they can be written again. The others are freed. */
    private List<Long> keptBlocks(FileNode node, int partition, long most) throws IOException {
        Allocation allocation = node.allocation(workspace.volume());
        List<Long> kept = new ArrayList<>();
        boolean keeping = true;
        for (FileExtent extent : allocation.extents()) {
            Extent run = extent.blocks(blockSize);
            long block = run.start();
            keeping &= extent.isAllocated() && extent.start().partition() == partition;
            while (keeping && block < run.end()) {
                keeping = kept.size() < most && workspace.isRewritable(new BlockAddress(partition, block));
                if (keeping) {
                    kept.add(block++);
                }
            }
            if (extent.isAllocated() && block < run.end()) {
                workspace.free(extent.start().partition(), Extent.between(block, run.end()));
            }
        }
        for (BlockAddress continuation : allocation.continuations()) {
            workspace.free(continuation);
        }
        return kept;
    }

    /** Frees an entry and its content, but not the entries that it points to. */
    public void release(FileNode node) throws IOException {
        keptBlocks(node, node.address().partition(), 0);
        for (BlockAddress block : node.icb().blocks()) {
            workspace.free(block);
        }
    }
}
