package org.pitland.udf.edit;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.ExtentContent;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.allocation.BlockAllocator;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.allocation.NodeWriter;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.OstaText;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.FileCounts;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.udf.resize.PartitionResizer;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.volume.entry.Attributes;

/**
 * Makes the changes that one round of repair needs within the partitions. Unlike {@link UdfEditor}, it addresses
 * entries by block and names by position, accepts damaged entries and directories, and takes its free space from the
 * check's scan and not from the volume's records.
 */
public final class RepairEditor {
    private static final String LOST_AND_FOUND = "lost+found";

    private final EditContext context;
    private final LogicalVolume volume;
    private final NodeWriter nodes;
    private final BlockAddress root;
    private final DirectoryCache directories;

    /**
     * Starts a round.
     *
     * @param free for each partition, the blocks that may be taken. Those that are left are recorded as free.
     * @param nextUniqueId an ID above all that the check has met
     */
    public RepairEditor(
            FreeSpaceMap freeSpace,
            @Nullable FreeSpaceMap saved,
            BlockAddress root,
            Map<Integer, List<Extent>> free,
            long nextUniqueId,
            Instant now)
            throws IOException {
        this.root = root;
        volume = freeSpace.volume();
        for (Map.Entry<Integer, List<Extent>> partition : free.entrySet()) {
            freeSpace.assumeFree(partition.getKey(), partition.getValue());
        }
        context = new EditContext(freeSpace, saved, now);
        context.blocks().setGrowth(PartitionResizer.growsByItself(volume) && isFullyKnown(freeSpace));
        context.integrity().skipTo(nextUniqueId);
        nodes = context.nodes();
        directories = new DirectoryCache(context, root, true);
        for (int partition : free.keySet()) {
            context.blocks().touch(partition);
        }
    }

    /** Whether the blocks in use can all be found. Growing moves what follows the data, and is unsafe otherwise. */
    private static boolean isFullyKnown(FreeSpaceMap freeSpace) throws IOException {
        try {
            freeSpace.usedSpace().ranges(true);
            return true;
        } catch (DamageException hidden) {
            return false;
        }
    }

    public long takeUniqueId() {
        return context.integrity().takeUniqueId();
    }

    /** Changes an entry, and seals it. */
    public void changeEntry(BlockAddress address, Consumer<FileNode> change) throws IOException {
        FileNode node = directories.node(address);
        change.accept(node);
        directories.write(node);
    }

    /** Seals a descriptor and writes it over a block, which need not be readable. */
    public void writeBlock(BlockAddress address, Bytes descriptor) throws IOException {
        context.blocks().write(address, Tag.seal(descriptor, address.block()));
    }

    /** Gives an entry other extents. Its old continuations are not freed here; the last round finds them unused. */
    public void setExtents(BlockAddress address, List<FileExtent> extents, long size) throws IOException {
        FileNode node = directories.node(address);
        nodes.setExtents(node, extents, size);
        nodes.write(node);
    }

    /** Gives an entry new blocks with a copy of its content, so that it no longer shares any. */
    public void copyContent(BlockAddress address) throws IOException {
        FileNode node = directories.node(address);
        BlockAllocator blocks = context.blocks();
        Content before = volume.disc().device().snapshot();
        int partition = node.isDirectory() ? blocks.directoryPartitionFor(address) : blocks.dataPartitionFor(address);
        List<FileExtent> copies = new ArrayList<>();
        for (FileExtent extent : node.allocation(volume).extents()) {
            if (!extent.isRecorded()) {
                copies.add(FileExtent.hole(extent.length()));
                continue;
            }
            Content old = new ExtentContent(before, volume.locate(extent));
            List<Extent> runs =
                    blocks.allocate(partition, extent.blocks(volume.blockSize()).length());
            long position = 0;
            for (FileExtent copy : blocks.extents(partition, runs, extent.length())) {
                if (node.isDirectory()) {
                    int length = (int) Extent.roundUp(copy.length(), volume.blockSize());
                    blocks.write(copy.start(), Bytes.of(old.read(position, length)));
                } else {
                    blocks.place(copy.start(), old, position, copy.length());
                }
                position += copy.length();
                copies.add(copy);
            }
        }
        setExtents(address, copies, node.size());
    }

    /** Writes a directory again from the identifiers that can be read, each sealed afresh. */
    public void rebuildDirectory(BlockAddress address) throws IOException {
        directories.at(address).resealAll();
    }

    /** Changes the identifier at a position of a directory, and seals it. */
    public void changeIdentifier(BlockAddress directory, long position, Consumer<Bytes> change) throws IOException {
        directories.at(directory).changeAt(position, change);
    }

    public void dropIdentifier(BlockAddress directory, long position) throws IOException {
        directories.at(directory).removeAt(position);
    }

    /** Renames the identifier at a position. If the name that is wanted is taken, a number is added to it. */
    public void rename(BlockAddress directory, long position, String wanted) throws IOException {
        DirectoryDraft draft = directories.at(directory);
        FileIdentifierRecord old = draft.removeAt(position).orElse(null);
        if (old != null) {
            int characteristics = FileIdentifier.CHARACTERISTICS.getInt(old.bytes());
            draft.insert(freeName(draft, wanted), characteristics, directories.node(old.target()), old.uniqueId());
        }
    }

    private static String freeName(DirectoryDraft draft, String wanted) {
        String stem = wanted.substring(0, Math.min(wanted.length(), OstaText.MAX_NAME_BYTES / 3));
        String name = wanted;
        for (int number = 2; draft.find(name).isPresent(); number++) {
            name = stem + " (" + number + ")";
        }
        return name;
    }

    public void setParent(BlockAddress directory, BlockAddress parent) throws IOException {
        directories.at(directory).resetParent(directories.node(parent));
    }

    /** Gives an orphan a name in {@code lost+found}, which is made if need be. */
    public void adopt(BlockAddress orphan) throws IOException {
        DirectoryDraft home = lostAndFound();
        FileNode node = directories.node(orphan);
        int characteristics = node.isDirectory() ? FileIdentifier.DIRECTORY : 0;
        home.add(freeName(home, "#" + orphan.block()), characteristics, node, node.uniqueId());
        if (node.isDirectory()) {
            setParent(orphan, home.node().address());
        }
    }

    private DirectoryDraft lostAndFound() throws IOException {
        DirectoryDraft top = directories.at(root);
        FileIdentifierRecord existing = top.find(LOST_AND_FOUND).orElse(null);
        if (existing != null && existing.has(FileIdentifier.DIRECTORY)) {
            return directories.at(existing.target());
        }
        FileNode node = newDirectory(root.partition(), takeUniqueId());
        top.add(freeName(top, LOST_AND_FOUND), FileIdentifier.DIRECTORY, node, node.uniqueId());
        return directories.hold(DirectoryDraft.create(context, node, top.node()));
    }

    /** Makes a file in {@code lost+found} whose content is a run of the data partition's blocks. */
    public void adoptBlocks(Extent run) throws IOException {
        Attributes attributes = Attributes.of(0600, context.now());
        FileNode node = nodes.create(
                root.partition(), nodes.form(), FileType.FILE, IcbTag.STRATEGY_4, takeUniqueId(), attributes);
        long size = run.length() * volume.blockSize();
        nodes.setExtents(node, context.blocks().extents(volume.dataPartition().reference(), List.of(run), size), size);
        nodes.write(node);
        adopt(node.address());
    }

    private FileNode newDirectory(int partition, long uniqueId) throws IOException {
        int strategy = volume.isWorm() ? IcbTag.STRATEGY_4096 : IcbTag.STRATEGY_4;
        Attributes attributes = Attributes.of(0755, context.now());
        return nodes.create(partition, nodes.form(), FileType.DIRECTORY, strategy, uniqueId, attributes);
    }

    /** Points the file set at a root that has been found, or else at a new empty root. */
    public void setRoot(Optional<BlockAddress> found) throws IOException {
        FileNode node = found.isPresent()
                ? directories.node(found.get())
                : newDirectory(FileSetSequence.read(volume).current().address().partition(), 0);
        if (found.isEmpty()) {
            directories.hold(DirectoryDraft.create(context, node, node));
        }
        FileExtent pointer = node.icb().extent();
        changeFileSet(descriptor -> AllocationDescriptor.LONG.write(FileSetDescriptor.ROOT.in(descriptor), pointer));
    }

    public void changeFileSet(Consumer<Bytes> change) throws IOException {
        context.fileSet().change(change);
    }

    /** Marks a virtual block as unused in the virtual allocation table. */
    public void unmap(BlockAddress block) {
        volume.first(VirtualPartition.class).orElseThrow().remap(block.block(), VirtualAllocationTable.UNUSED);
    }

    /** Records the true counts, and marks the volume closed. */
    public void close(FileCounts counts) {
        context.integrity().close(counts);
    }

    public void finish() throws IOException {
        directories.flush();
        context.finish();
    }
}
