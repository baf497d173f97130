package org.pitland.udf.edit;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.NotDirectoryException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.space.Extent;
import org.pitland.text.Text;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.allocation.SharedSpace;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.resize.PartitionResizer;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.FileTree;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.udf.video.VideoLayout;
import org.pitland.volume.Lookup;
import org.pitland.volume.edit.BootEditor;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.edit.ProtectionEditor;
import org.pitland.volume.edit.SizeEditor;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Changes the tree of a UDF volume. */
public final class UdfEditor implements VolumeEditor, EditedTree, Limits, SizeEditor, ProtectionEditor {
    private static final Logger LOG = LoggerFactory.getLogger(UdfEditor.class);
    private static final int BLOCKS_FOR_A_MARK = 256;

    private final EditContext workspace;
    private final DirectoryCache folders;
    private final LinkCounter links;
    private final VideoLayout video;
    private final int strategy;
    private boolean changed;
    private @Nullable SharedSpace sharedSpace;

    public UdfEditor(EditContext workspace, BlockAddress root) throws IOException {
        this.workspace = workspace;
        folders = new DirectoryCache(workspace, root, false);
        links = new LinkCounter(workspace, folders);
        video = new VideoLayout(workspace);
        workspace.setGrowth(growsByItself());
        strategy =
                folders.node(root).icb().strategy() == IcbTag.STRATEGY_4096 ? IcbTag.STRATEGY_4096 : IcbTag.STRATEGY_4;
    }

    /** Makes the root of a new volume, and returns its ICB's extent. */
    public static FileExtent createRoot(
            EditContext workspace, int partition, FileEntry form, int formCode, int strategy, Attributes attributes)
            throws IOException {
        FileNode root = workspace.nodes().create(partition, form, FileType.DIRECTORY, strategy, 0, attributes);
        IcbTag.setFormCode(root.bytes(), formCode);
        DirectoryDraft.create(workspace, root, root).flush();
        return FileExtent.recorded((long) IcbTag.blocksFor(strategy) * workspace.blockSize(), root.address());
    }

    @Override
    public Optional<Entry> find(EntryPath path) throws IOException {
        Optional<DirectoryDraft> parent = folders.find(path.parent());
        if (path.isRoot()) {
            return parent.map(root -> NodeAttributes.entry(path, root.node(), false));
        }
        FileIdentifierRecord identifier =
                parent.flatMap(folder -> folder.find(path.name())).orElse(null);
        return identifier == null
                ? Optional.empty()
                : Optional.of(NodeAttributes.entry(
                        path, folders.node(identifier.target()), identifier.has(FileIdentifier.HIDDEN)));
    }

    @Override
    public List<String> namesIn(EntryPath folder) throws IOException {
        return folders.find(folder).map(DirectoryDraft::live).orElse(List.of()).stream()
                .map(FileIdentifierRecord::name)
                .toList();
    }

    @Override
    public List<ByteRange> dataRanges(EntryPath file) throws IOException {
        FileNode node = folders.node(identifierOf(file).target());
        return node.content(workspace.volume()).locate(0, node.size());
    }

    @Override
    public void setGrowth(boolean allowed) throws IOException {
        Optional<String> refusal = allowed ? PartitionResizer.fixedSizeReason(workspace.volume()) : Optional.empty();
        if (refusal.isPresent()) {
            throw new IOException("the volume cannot change its size: " + refusal.get());
        }
        workspace.setGrowth(allowed);
    }

    @Override
    public void resize(long size, boolean moved) throws IOException {
        setGrowth(true);
        begin();
        // What is recorded as used but has no owner must not stand in the way of shrinking.
        if (moved || size < workspace.volume().disc().device().size()) {
            PhysicalPartition data = workspace.volume().dataPartition();
            workspace
                    .freeSpace()
                    .assumeFree(
                            data.reference(),
                            workspace.freeSpace().unowned(data).freeRuns(new Extent(0, data.length())));
        }
        workspace.data().resize(size);
    }

    public SharedSpace sharedSpace() throws IOException {
        if (sharedSpace == null) {
            begin();
            sharedSpace = new SharedSpace(workspace);
        }
        return sharedSpace;
    }

    public String linkTarget(EntryPath link) throws IOException {
        return new FileTree(workspace.volume(), identifierOf(link).target())
                .linkTarget(find(link).orElseThrow());
    }

    @Override
    public void checkName(EntryPath path) throws FileSystemException {
        NameLimits.check(path);
    }

    @Override
    public SizeEstimator sizeEstimator() {
        boolean duplicated = workspace.volume().mirror().isPresent();
        return new UdfSizeEstimator(
                workspace.blockSize(), workspace.entryForm(), strategy, workspace.embedsData(), duplicated ? 2 : 1);
    }

    @Override
    public long freeBytes() throws IOException {
        long blocks = workspace.freeBlocks();
        Optional<MetadataPartition> metadata = workspace.volume().first(MetadataPartition.class);
        if (metadata.isPresent()) {
            blocks += workspace.freeSpace().freeBlocks(metadata.get())
                    * (metadata.get().isDuplicated() ? 2 : 1);
        }
        return blocks * workspace.blockSize();
    }

    @Override
    public void createFolder(EntryPath path, Attributes attributes, FolderContents contents) throws IOException {
        DirectoryDraft parent = vacantPlace(path);
        LinkCounter.checkCanAddLink(parent.node(), path.parent(), "folders");
        FileNode node = create(parent, path, FileType.DIRECTORY, attributes);
        if (workspace.embedsData()) {
            IcbTag.setFormCode(node.bytes(), AllocationDescriptor.EMBEDDED);
        }
        folders.hold(DirectoryDraft.create(workspace, node, parent.node()));
        video.prepare(path, contents.files());
    }

    @Override
    public void createFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        video.store(path, create(vacantPlace(path), path, video.fileTypeFor(path), attributes), content);
    }

    @Override
    public void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException {
        NameLimits.checkTarget(path, target);
        FileNode node = create(vacantPlace(path), path, FileType.SYMBOLIC_LINK, attributes);
        workspace.nodes().store(node, Content.of(PathComponent.encode(target)));
    }

    private FileNode create(DirectoryDraft parent, EntryPath path, int fileType, Attributes attributes)
            throws IOException {
        int partition = parent.node().address().partition();
        FileNode node = workspace
                .nodes()
                .create(
                        partition,
                        workspace.entryForm(),
                        fileType,
                        strategy,
                        workspace.integrity().takeUniqueId(),
                        attributes);
        int characteristics =
                (node.isDirectory() ? FileIdentifier.DIRECTORY : 0) | (attributes.hidden() ? FileIdentifier.HIDDEN : 0);
        parent.add(path.name(), characteristics, node, node.uniqueId());
        workspace.integrity().count(node.isDirectory(), 1);
        return node;
    }

    @Override
    public void createHardLink(EntryPath path, EntryPath existing) throws IOException {
        DirectoryDraft parent = vacantPlace(path);
        FileNode node = existing.isRoot()
                ? parentOf(existing).node()
                : folders.node(identifierOf(existing).target());
        if (node.isDirectory()) {
            throw Lookup.linkedFolder(existing);
        }
        LinkCounter.checkCanAddLink(node, existing, "names");
        // Each further name has an ID of its own (UDF 3.2.1.1).
        parent.add(path.name(), 0, node, workspace.integrity().takeUniqueId());
        workspace.integrity().count(false, 1);
        links.add(node);
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        from.checkMovable(to);
        DirectoryDraft target = vacantPlace(to);
        FileIdentifierRecord identifier = identifierOf(from);
        FileNode node = folders.node(identifier.target());
        parentOf(from).remove(from.name(), node);
        if (node.isDirectory()) {
            LinkCounter.checkCanAddLink(target.node(), to.parent(), "folders");
            if (!from.parent().equals(to.parent())) {
                folders.at(node.address()).setParent(target.node());
            }
        }
        long uniqueId = AllocationDescriptor.UNIQUE_ID.get(FileIdentifier.ICB.in(identifier.bytes()));
        target.add(to.name(), FileIdentifier.CHARACTERISTICS.getInt(identifier.bytes()), node, uniqueId);
    }

    @Override
    public void delete(EntryPath path) throws IOException {
        path.checkDeletable();
        trace("delete", path);
        begin();
        FileNode node = folders.node(identifierOf(path).target());
        // Some players do not heed the mark, and it takes room that a full volume lacks.
        if (workspace.volume().isMastered() || workspace.freeBlocks() < BLOCKS_FOR_A_MARK) {
            parentOf(path).remove(path.name(), node);
        } else {
            parentOf(path).markDeleted(path.name(), node);
        }
        Set<BlockAddress> entered = new HashSet<>();
        for (EntryPath above = path; !above.isRoot(); above = above.parent()) {
            entered.add(parentOf(above).node().address());
        }
        links.unlink(node, true, entered, 0);
    }

    @Override
    public void setAttributes(EntryPath path, Attributes attributes) throws IOException {
        trace("set attributes of", path);
        begin();
        FileNode node = parentOf(path).node();
        if (!path.isRoot()) {
            node = folders.node(identifierOf(path).target());
            parentOf(path).setHidden(path.name(), attributes.hidden());
        }
        if (node.isDirectory()) {
            folders.at(node.address()).setAttributes(attributes);
        } else {
            NodeAttributes.write(node, attributes, workspace.now());
            workspace.icbs().write(node.icb());
        }
    }

    @Override
    public void changeLabels(Map<String, String> changes) throws IOException {
        begin();
        new VolumeSettingsUpdate(workspace).rename(changes);
    }

    @Override
    public void protect(Protection protection) throws IOException {
        begin();
        new VolumeSettingsUpdate(workspace).protect(protection);
    }

    @Override
    public void closeDisc() throws IOException {
        if (!workspace.volume().isWriteOnce()) {
            ProtectionEditor.NONE.closeDisc();
        }
        begin();
        workspace.closeDisc();
    }

    @Override
    public void finish() throws IOException {
        if (changed) {
            changed = false;
            folders.flush();
            workspace.finish();
        }
    }

    private static void trace(String call, EntryPath path) {
        if (LOG.isDebugEnabled()) {
            LOG.debug("{} {}", call, Text.printable(path.toString()));
        }
    }

    private void begin() throws IOException {
        changed = true;
        folders.trim();
    }

    /** The folder in which a new name is to stand. */
    private DirectoryDraft vacantPlace(EntryPath path) throws IOException {
        trace("name", path);
        begin();
        DirectoryDraft parent = parentOf(path);
        if (path.isRoot() || parent.find(path.name()).isPresent()) {
            throw Lookup.taken(path);
        }
        checkName(path);
        return parent;
    }

    private DirectoryDraft parentOf(EntryPath path) throws IOException {
        Optional<DirectoryDraft> parent = folders.find(path.parent());
        if (parent.isEmpty()) {
            throw find(path.parent()).isPresent()
                    ? new NotDirectoryException(path.parent().toString())
                    : Lookup.missing(path.parent());
        }
        return parent.get();
    }

    private FileIdentifierRecord identifierOf(EntryPath path) throws IOException {
        return parentOf(path).find(path.name()).orElseThrow(() -> Lookup.missing(path));
    }

    @Override
    public boolean hasFreedEnd() {
        return workspace.hasFreedEnd();
    }

    @Override
    public void forgetDeleted() throws IOException {
        begin();
        parentOf(EntryPath.ROOT).forgetDeleted();
    }

    @Override
    public Limits limits() {
        return this;
    }

    @Override
    public SizeEditor size() {
        return this;
    }

    @Override
    public ProtectionEditor protection() {
        return this;
    }

    @Override
    public Optional<BootEditor> boot() {
        return Optional.empty();
    }

    @Override
    public Optional<String> refusalOf(Feature feature) {
        return Optional.empty();
    }

    @Override
    public boolean growsByItself() throws IOException {
        return workspace.volume().isMastered()
                && PartitionResizer.fixedSizeReason(workspace.volume()).isEmpty();
    }
}
