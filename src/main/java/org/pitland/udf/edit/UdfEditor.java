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
import org.pitland.block.ByteRange;
import org.pitland.block.Content;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.udf.icb.Node;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.tree.FileTree;
import org.pitland.udf.tree.Identifier;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.volume.Attributes;
import org.pitland.volume.EditedTree;
import org.pitland.volume.Entry;
import org.pitland.volume.EntryPath;
import org.pitland.volume.Footprint;
import org.pitland.volume.Lookup;
import org.pitland.volume.Protection;
import org.pitland.volume.Text;
import org.pitland.volume.VolumeEditor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Changes the tree of a UDF volume. */
public final class UdfEditor implements VolumeEditor, EditedTree {
    private static final Logger LOG = LoggerFactory.getLogger(UdfEditor.class);
    private static final int BLOCKS_FOR_A_MARK = 256;

    private final Workspace workspace;
    private final Folders folders;
    private final Links links;
    private final VideoLayout video;
    private final int strategy;
    private boolean changed;
    private @Nullable SharedSpace sharedSpace;

    public UdfEditor(Workspace workspace, BlockAddress root) throws IOException {
        this.workspace = workspace;
        folders = new Folders(workspace, root, false);
        links = new Links(workspace, folders);
        video = new VideoLayout(workspace);
        workspace.setGrowth(workspace.volume().isMastered()
                && Resizing.refusal(workspace.volume()).isEmpty());
        strategy = folders.node(root).icb().strategy() == IcbTag.CHAINED ? IcbTag.CHAINED : IcbTag.SINGLE_ENTRY;
    }

    /** Makes the root of a new volume, and returns its ICB's extent. */
    public static FileExtent createRoot(
            Workspace workspace, int partition, FileEntry form, int formCode, int strategy, Attributes attributes)
            throws IOException {
        Node root = workspace.nodes().create(partition, form, FileType.DIRECTORY, strategy, 0, attributes);
        IcbTag.setFormCode(root.bytes(), formCode);
        FolderDraft.create(workspace, root, root).flush();
        return FileExtent.recorded((long) IcbTag.blocksFor(strategy) * workspace.blockSize(), root.address());
    }

    @Override
    public Optional<Entry> find(EntryPath path) throws IOException {
        Optional<FolderDraft> parent = folders.find(path.parent());
        if (path.isRoot()) {
            return parent.map(root -> NodeAttributes.entry(path, root.node(), false));
        }
        Identifier identifier =
                parent.flatMap(folder -> folder.find(path.name())).orElse(null);
        return identifier == null
                ? Optional.empty()
                : Optional.of(NodeAttributes.entry(
                        path, folders.node(identifier.target()), identifier.has(FileIdentifier.HIDDEN)));
    }

    @Override
    public List<String> namesIn(EntryPath folder) throws IOException {
        return folders.find(folder).map(FolderDraft::live).orElse(List.of()).stream()
                .map(Identifier::name)
                .toList();
    }

    @Override
    public List<ByteRange> dataRanges(EntryPath file) throws IOException {
        Node node = folders.node(identifierOf(file).target());
        return node.content(workspace.volume()).locate(0, node.size());
    }

    @Override
    public void setGrowth(boolean allowed) throws IOException {
        Optional<String> refusal = allowed ? Resizing.refusal(workspace.volume()) : Optional.empty();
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
                    .vacancy()
                    .assume(data.reference(), workspace.vacancy().unowned(data).freeRuns(new Extent(0, data.length())));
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
        Names.check(path);
    }

    @Override
    public Footprint footprint() {
        boolean duplicated = workspace.volume().mirror().isPresent();
        return new UdfFootprint(
                workspace.blockSize(), workspace.entryForm(), strategy, workspace.embedsData(), duplicated ? 2 : 1);
    }

    @Override
    public long freeBytes() throws IOException {
        long blocks = workspace.freeBlocks();
        Optional<MetadataPartition> metadata = workspace.volume().first(MetadataPartition.class);
        if (metadata.isPresent()) {
            blocks += workspace.vacancy().freeBlocks(metadata.get())
                    * (metadata.get().isDuplicated() ? 2 : 1);
        }
        return blocks * workspace.blockSize();
    }

    @Override
    public void createFolder(EntryPath path, Attributes attributes) throws IOException {
        FolderDraft parent = vacantPlace(path);
        Links.checkRoom(parent.node(), path.parent(), "folders");
        Node node = create(parent, path, FileType.DIRECTORY, attributes);
        if (workspace.embedsData()) {
            IcbTag.setFormCode(node.bytes(), AllocationDescriptor.EMBEDDED);
        }
        folders.hold(FolderDraft.create(workspace, node, parent.node()));
    }

    @Override
    public void createFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        video.store(path, create(vacantPlace(path), path, video.fileTypeFor(path), attributes), content);
    }

    @Override
    public void prepareFolder(EntryPath path, Map<String, Content> files) throws IOException {
        video.prepare(path, files);
    }

    @Override
    public void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException {
        Names.checkTarget(path, target);
        Node node = create(vacantPlace(path), path, FileType.SYMBOLIC_LINK, attributes);
        workspace.nodes().store(node, Content.of(PathComponent.encode(target)));
    }

    private Node create(FolderDraft parent, EntryPath path, int fileType, Attributes attributes) throws IOException {
        int partition = parent.node().address().partition();
        Node node = workspace
                .nodes()
                .create(
                        partition,
                        workspace.entryForm(),
                        fileType,
                        strategy,
                        workspace.ledger().takeUniqueId(),
                        attributes);
        int characteristics =
                (node.isDirectory() ? FileIdentifier.DIRECTORY : 0) | (attributes.hidden() ? FileIdentifier.HIDDEN : 0);
        parent.add(path.name(), characteristics, node, node.uniqueId());
        workspace.ledger().count(node.isDirectory(), 1);
        return node;
    }

    @Override
    public void createHardLink(EntryPath path, EntryPath existing) throws IOException {
        FolderDraft parent = vacantPlace(path);
        Node node = existing.isRoot()
                ? parentOf(existing).node()
                : folders.node(identifierOf(existing).target());
        if (node.isDirectory()) {
            throw Lookup.linkedFolder(existing);
        }
        Links.checkRoom(node, existing, "names");
        // Each further name has an ID of its own (UDF 3.2.1.1).
        parent.add(path.name(), 0, node, workspace.ledger().takeUniqueId());
        workspace.ledger().count(false, 1);
        links.add(node);
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        from.checkMovable(to);
        FolderDraft target = vacantPlace(to);
        Identifier identifier = identifierOf(from);
        Node node = folders.node(identifier.target());
        parentOf(from).remove(from.name(), node);
        if (node.isDirectory()) {
            Links.checkRoom(target.node(), to.parent(), "folders");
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
        Node node = folders.node(identifierOf(path).target());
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
        Node node = parentOf(path).node();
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
    public void changeSettings(Map<String, String> changes) throws IOException {
        begin();
        new VolumeSettings(workspace).rename(changes);
    }

    @Override
    public void protect(Protection protection) throws IOException {
        begin();
        new VolumeSettings(workspace).protect(protection);
    }

    @Override
    public void closeDisc() throws IOException {
        if (!workspace.volume().isWriteOnce()) {
            VolumeEditor.super.closeDisc();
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
    private FolderDraft vacantPlace(EntryPath path) throws IOException {
        trace("name", path);
        begin();
        FolderDraft parent = parentOf(path);
        if (path.isRoot() || parent.find(path.name()).isPresent()) {
            throw Lookup.taken(path);
        }
        checkName(path);
        return parent;
    }

    private FolderDraft parentOf(EntryPath path) throws IOException {
        Optional<FolderDraft> parent = folders.find(path.parent());
        if (parent.isEmpty()) {
            throw find(path.parent()).isPresent()
                    ? new NotDirectoryException(path.parent().toString())
                    : Lookup.missing(path.parent());
        }
        return parent.get();
    }

    private Identifier identifierOf(EntryPath path) throws IOException {
        return parentOf(path).find(path.name()).orElseThrow(() -> Lookup.missing(path));
    }

    @Override
    public boolean leavesSlack() {
        return workspace.hasFreedEnd();
    }

    @Override
    public void forgetDeleted() throws IOException {
        begin();
        parentOf(EntryPath.ROOT).forgetDeleted();
    }
}
