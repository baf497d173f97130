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
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.allocation.FileSetUpdate;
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

/** The changes that repair makes within the partitions. It trusts its caller's scan, not the volume's records. */
public final class RepairEditor {
    private static final String LOST_AND_FOUND = "lost+found";

    private final EditContext workspace;
    private final LogicalVolume volume;
    private final BlockAddress root;
    private final DirectoryCache folders;

    /** {@code free} gives each partition's blocks that may be taken, and are to be recorded as free. */
    public RepairEditor(
            FreeSpaceMap vacancy,
            @Nullable FreeSpaceMap saved,
            BlockAddress root,
            Map<Integer, List<Extent>> free,
            long nextUniqueId,
            Instant now)
            throws IOException {
        volume = vacancy.volume();
        for (Map.Entry<Integer, List<Extent>> partition : free.entrySet()) {
            vacancy.assumeFree(partition.getKey(), partition.getValue());
        }
        workspace = new EditContext(vacancy, saved, now);
        workspace.setGrowth(
                volume.isMastered() && PartitionResizer.fixedSizeReason(volume).isEmpty() && isFullyKnown(vacancy));
        workspace.integrity().skipTo(nextUniqueId);
        this.root = root;
        folders = new DirectoryCache(workspace, root, true);
        for (int partition : free.keySet()) {
            workspace.touch(partition);
        }
    }

    /** Growth moves what follows the data, and so must know where all of it lies. */
    private static boolean isFullyKnown(FreeSpaceMap vacancy) throws IOException {
        try {
            vacancy.usedSpace().ranges(true);
            return true;
        } catch (DamageException hidden) {
            return false;
        }
    }

    public long takeUniqueId() {
        return workspace.integrity().takeUniqueId();
    }

    /** Changes an entry and seals it. */
    public void changeEntry(BlockAddress address, Consumer<FileNode> change) throws IOException {
        FileNode node = folders.node(address);
        change.accept(node);
        if (!folders.noteChange(address)) {
            workspace.icbs().write(node.icb());
        }
    }

    /** Seals and writes a block that need not be readable as it stands. */
    public void writeBlock(BlockAddress address, Bytes descriptor) throws IOException {
        workspace.write(address, Tag.seal(descriptor, address.block()));
    }

    /** Gives an entry other extents. Its old continuations are left for the last round to free. */
    public void setExtents(BlockAddress address, List<FileExtent> extents, long size) throws IOException {
        FileNode node = folders.node(address);
        workspace.nodes().setExtents(node, extents, size);
        workspace.icbs().write(node.icb());
    }

    /** Gives an entry blocks of its own, with the same content. */
    public void copyContent(BlockAddress address) throws IOException {
        FileNode node = folders.node(address);
        Content before = volume.disc().device().snapshot();
        int partition =
                node.isDirectory() ? workspace.directoryPartitionFor(address) : workspace.dataPartitionFor(address);
        List<FileExtent> copies = new ArrayList<>();
        for (FileExtent extent : node.allocation(volume).extents()) {
            if (extent.type() != FileExtent.Type.RECORDED) {
                copies.add(new FileExtent(FileExtent.Type.HOLE, extent.length(), new BlockAddress(0, 0)));
                continue;
            }
            Content old = new ExtentContent(
                    before, volume.locate(extent.start(), 0, Extent.roundUp(extent.length(), volume.blockSize())));
            long position = 0;
            for (FileExtent copy : workspace.extents(
                    partition,
                    workspace.allocate(
                            partition, extent.blocks(volume.blockSize()).length()),
                    extent.length())) {
                if (node.isDirectory()) {
                    workspace.write(copy.start(), Bytes.of(old.read(position, (int)
                            Extent.roundUp(copy.length(), volume.blockSize()))));
                } else {
                    workspace.place(copy.start(), old, position, copy.length());
                }
                position += copy.length();
                copies.add(copy);
            }
        }
        setExtents(address, copies, node.size());
    }

    /** Writes a directory again from the identifiers that can be read, each sealed afresh. */
    public void rebuildDirectory(BlockAddress address) throws IOException {
        folders.at(address).resealAll();
    }

    /** Changes the identifier at a position of a directory. */
    public void changeIdentifier(BlockAddress directory, long position, Consumer<Bytes> change) throws IOException {
        folders.at(directory).changeAt(position, change);
    }

    public void dropIdentifier(BlockAddress directory, long position) throws IOException {
        folders.at(directory).removeAt(position);
    }

    /** Gives the identifier at a position a name that is free: the one wanted, or that with a number. */
    public void rename(BlockAddress directory, long position, String wanted) throws IOException {
        DirectoryDraft folder = folders.at(directory);
        FileIdentifierRecord old = folder.removeAt(position).orElse(null);
        if (old != null) {
            long uniqueId = AllocationDescriptor.UNIQUE_ID.get(FileIdentifier.ICB.in(old.bytes()));
            folder.insert(
                    freeName(folder, wanted),
                    FileIdentifier.CHARACTERISTICS.getInt(old.bytes()),
                    folders.node(old.target()),
                    uniqueId);
        }
    }

    private static String freeName(DirectoryDraft folder, String wanted) {
        String stem = wanted.substring(0, Math.min(wanted.length(), OstaText.MAX_NAME_BYTES / 3));
        String name = wanted;
        for (int number = 2; folder.find(name).isPresent(); number++) {
            name = stem + " (" + number + ")";
        }
        return name;
    }

    public void setParent(BlockAddress directory, BlockAddress parent) throws IOException {
        folders.at(directory).resetParent(folders.node(parent));
    }

    /** Gives an orphan a name in {@code lost+found}, which is made if need be. */
    public void adopt(BlockAddress orphan) throws IOException {
        DirectoryDraft top = folders.at(root);
        Optional<FileIdentifierRecord> existing =
                top.find(LOST_AND_FOUND).filter(found -> found.has(FileIdentifier.DIRECTORY));
        DirectoryDraft home;
        if (existing.isPresent()) {
            home = folders.at(existing.get().target());
        } else {
            FileNode node = newDirectory(root.partition(), takeUniqueId());
            top.add(freeName(top, LOST_AND_FOUND), FileIdentifier.DIRECTORY, node, node.uniqueId());
            home = folders.hold(DirectoryDraft.create(workspace, node, top.node()));
        }
        FileNode node = folders.node(orphan);
        home.add(
                freeName(home, "#" + orphan.block()),
                node.isDirectory() ? FileIdentifier.DIRECTORY : 0,
                node,
                node.uniqueId());
        if (node.isDirectory()) {
            setParent(orphan, home.node().address());
        }
    }

    /** Makes a file in {@code lost+found} of blocks of the data partition. */
    public void adoptBlocks(Extent run) throws IOException {
        FileNode node = workspace
                .nodes()
                .create(
                        root.partition(),
                        workspace.entryForm(),
                        FileType.FILE,
                        IcbTag.STRATEGY_4,
                        takeUniqueId(),
                        Attributes.of(0600, workspace.now()));
        long size = run.length() * volume.blockSize();
        workspace
                .nodes()
                .setExtents(node, workspace.extents(volume.dataPartition().reference(), List.of(run), size), size);
        workspace.icbs().write(node.icb());
        adopt(node.address());
    }

    private FileNode newDirectory(int partition, long uniqueId) throws IOException {
        int strategy = volume.isWriteOnce() && volume.vat().isEmpty() ? IcbTag.STRATEGY_4096 : IcbTag.STRATEGY_4;
        return workspace
                .nodes()
                .create(
                        partition,
                        workspace.entryForm(),
                        FileType.DIRECTORY,
                        strategy,
                        uniqueId,
                        Attributes.of(0755, workspace.now()));
    }

    /** Makes the file set lead to another root; with none, to a new empty one. */
    public void setRoot(Optional<BlockAddress> found) throws IOException {
        FileNode node = found.isPresent()
                ? folders.node(found.get())
                : newDirectory(FileSetSequence.read(volume).current().address().partition(), 0);
        if (found.isEmpty()) {
            folders.hold(DirectoryDraft.create(workspace, node, node));
        }
        FileExtent pointer = FileExtent.recorded(
                (long) IcbTag.blocksFor(node.icb().strategy()) * volume.blockSize(), node.address());
        changeFileSet(descriptor -> AllocationDescriptor.LONG.write(FileSetDescriptor.ROOT.in(descriptor), pointer));
    }

    public void changeFileSet(Consumer<Bytes> change) throws IOException {
        FileSetUpdate.apply(workspace, change);
    }

    /** Takes a virtual block out of the table. */
    public void unmap(BlockAddress block) {
        volume.first(VirtualPartition.class).orElseThrow().remap(block.block(), VirtualAllocationTable.UNUSED);
    }

    /** Records the true counts, and that the volume is consistent. */
    public void close(FileCounts counts) {
        workspace.integrity().close(counts);
    }

    public void finish() throws IOException {
        folders.flush();
        workspace.finish();
    }
}
