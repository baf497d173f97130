package org.pitland.udf.edit;

import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.text.Text;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.allocation.NodeWriter;
import org.pitland.udf.allocation.PhysicalWriter;
import org.pitland.udf.allocation.SharedSpace;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.resize.PartitionResizer;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.FileTree;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.udf.video.DvdStorage;
import org.pitland.udf.video.VideoLayout;
import org.pitland.volume.Lookup;
import org.pitland.volume.edit.BootSpace;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.InPlace;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.edit.ProtectionEditor;
import org.pitland.volume.edit.SizeEditor;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.video.DvdPlacement;
import org.pitland.volume.video.DvdVideo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One edit of a UDF volume's tree. A file's entry is written as soon as it is made or changed. Directories are changed
 * in a {@link DirectoryCache}, and written when they leave it or when the edit finishes.
 */
public final class UdfEditor implements VolumeEditor, EditedTree, SizeEditor, ProtectionEditor {
    private static final Logger LOG = LoggerFactory.getLogger(UdfEditor.class);

    /** With fewer free blocks than this, a deleted name is removed and not marked. */
    private static final int BLOCKS_FOR_A_MARK = 256;

    private final EditContext context;
    private final DirectoryCache directories;
    private final LinkCounter links;
    private final VideoLayout video;
    private final DvdStorage dvdStorage;
    private final DvdPlacement dvd;
    private final UdfLimits limits;
    private boolean changed;
    private @Nullable SharedSpace sharedSpace;

    public UdfEditor(EditContext context, BlockAddress root) throws IOException {
        this.context = context;
        directories = new DirectoryCache(context, root, false);
        links = new LinkCounter(context, directories);
        video = new VideoLayout(context);
        dvdStorage = new DvdStorage(context, this::nodeOf);
        dvd = new DvdPlacement(this, context.volume().disc().device(), dvdStorage);
        // New entries follow the root's strategy.
        boolean chained = directories.node(root).icb().strategy() == IcbTag.STRATEGY_4096;
        limits = new UdfLimits(context, chained ? IcbTag.STRATEGY_4096 : IcbTag.STRATEGY_4);
        context.blocks().setGrowth(limits.growsByItself());
    }

    /** Makes the root of a new volume, and returns its ICB's extent. */
    public static FileExtent createRoot(
            EditContext context, int partition, FileEntry form, int formCode, int strategy, Attributes attributes)
            throws IOException {
        FileNode root = context.nodes().create(partition, form, FileType.DIRECTORY, strategy, 0, attributes);
        IcbTag.setFormCode(root.bytes(), formCode);
        DirectoryDraft.create(context, root, root).flush();
        return root.icb().extent();
    }

    @Override
    public Optional<Entry> find(EntryPath path) throws IOException {
        Optional<DirectoryDraft> parent = directories.find(path.parent());
        if (path.isRoot()) {
            return parent.map(root -> NodeAttributes.entry(path, root.node(), false));
        }
        FileIdentifierRecord identifier =
                parent.flatMap(folder -> folder.find(path.name())).orElse(null);
        return identifier == null
                ? Optional.empty()
                : Optional.of(NodeAttributes.entry(
                        path, directories.node(identifier.target()), identifier.has(FileIdentifier.HIDDEN)));
    }

    @Override
    public List<String> namesIn(EntryPath folder) throws IOException {
        return directories.find(folder).map(DirectoryDraft::live).orElse(List.of()).stream()
                .map(FileIdentifierRecord::name)
                .toList();
    }

    @Override
    public List<ByteRange> dataRanges(EntryPath file) throws IOException {
        return nodeOf(file).dataRanges(context.volume());
    }

    private FileNode nodeOf(EntryPath path) throws IOException {
        return directories.node(identifierOf(path).target());
    }

    @Override
    public void setGrowth(boolean allowed) throws IOException {
        if (allowed) {
            Optional<String> reason = PartitionResizer.fixedSizeReason(context.volume());
            RefusedException.ifPresent(reason, "the volume cannot change its size: ");
        }
        context.blocks().setGrowth(allowed);
    }

    @Override
    public void resize(long size, boolean moved) throws IOException {
        setGrowth(true);
        context.blocks().searchAtStart();
        begin();
        PhysicalPartition data = context.volume().dataPartition();
        Extent all = data.allBlocks();
        boolean shrinks = moved || size < context.volume().disc().device().size();
        FreeList unowned = shrinks ? context.freeSpace().unowned(data) : new FreeList(0);
        boolean derived = context.freeSpace().basisOf(data) == FreeSpaceMap.Basis.DERIVED;
        // Blocks that are recorded as used but have no owner must not keep the partition from shrinking.
        if (shrinks && !derived) {
            context.freeSpace().assumeFree(data.reference(), unowned.freeRuns(all));
        }
        PhysicalWriter writer = context.blocks().data();
        writer.searchGaps();
        PartitionResizer resizer = writer.resizer().orElse(null);
        if (resizer != null) {
            resizer.setImageSize(size);
            // Data that no file names stays, as far as it lies within the new size. Moving has dropped it already.
            if (shrinks && derived) {
                writer.giveUp(unowned.freeRuns(Extent.between(moved ? 0 : resizer.lengthWithinImage(), all.end())));
            }
        }
        // What follows the data is now only the old copy of what has moved.
        if (moved && derived) {
            context.noteFreed(data.rangeOf(Extent.between(unowned.usedEnd(all.end()), all.end())));
        }
    }

    /** The space that this edit can lend to another file system on the same image. */
    public SharedSpace sharedSpace() throws IOException {
        if (sharedSpace == null) {
            begin();
            sharedSpace = new SharedSpace(context);
        }
        return sharedSpace;
    }

    /** What moves a file's data out of the way of another file system; empty if the data is sparse or has other owners. */
    public Optional<DvdPlacement.Storage> storageOf(EntryPath file) throws IOException {
        return DvdStorage.suits(context.volume()) && dvdStorage.canVacate(file)
                ? Optional.of(dvdStorage)
                : Optional.empty();
    }

    public String linkTarget(EntryPath link) throws IOException {
        return new FileTree(context.volume(), identifierOf(link).target())
                .linkTarget(find(link).orElseThrow());
    }

    @Override
    public void createFolder(EntryPath path, Attributes attributes, FolderContents contents) throws IOException {
        DirectoryDraft parent = parentForNewName(path);
        LinkCounter.checkCanAddLink(parent.node(), path.parent(), "folders");
        FileNode node = create(parent, path, FileType.DIRECTORY, attributes);
        if (context.nodes().embedsData()) {
            IcbTag.setFormCode(node.bytes(), AllocationDescriptor.EMBEDDED);
        }
        directories.hold(DirectoryDraft.create(context, node, parent.node()));
        video.prepare(path, contents.files());
    }

    @Override
    public void createFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        newFile(path, content, attributes);
    }

    /** Creates a file, and returns where its bytes lie. */
    public List<ByteRange> createAndLocate(EntryPath path, Content content, Attributes attributes) throws IOException {
        return newFile(path, content, attributes).dataRanges(context.volume());
    }

    private FileNode newFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        DirectoryDraft parent = parentForNewName(path);
        List<Extent> held =
                DvdVideo.isFolder(path.parent()) && !video.hasReserved(path) && DvdStorage.suits(context.volume())
                        ? dvdStorage.hold(dvd.sectorsToSpare(path))
                        : List.of();
        FileNode node = create(parent, path, video.fileTypeFor(path), attributes);
        if (!held.isEmpty()) {
            context.blocks().data().giveBack(held);
        }
        video.store(path, node, content);
        dvd.noteCreated(path, content);
        return node;
    }

    @Override
    public void replaceInPlace(EntryPath path, Content content, Attributes attributes) throws IOException {
        InPlace.checkIsFile(find(path).orElseThrow(() -> Lookup.missing(path)));
        if (context.volume().isWriteOnce()) {
            throw InPlace.refusal(path, "the volume is write-once");
        }
        FileNode node = nodeOf(path);
        if (NodeAttributes.nameCount(node) > 1
                || links.hasUncountedNames(node)
                || context.nodes().sharesData(node)) {
            throw InPlace.shared(path);
        }
        InPlace.checkFits(path, content, context.nodes().capacityOf(node));
        dvd.noteOverwriting(path);
        setAttributes(path, attributes);
        context.nodes().overwrite(nodeOf(path), content);
    }

    /** Whether a file has named streams or extended attributes. */
    public boolean hasMoreThanContent(EntryPath file) throws IOException {
        FileNode node = nodeOf(file);
        FileEntry form = node.form();
        return form.attributesLength.get(node.bytes()) > 0
                || !form.attributeIcb.in(node.bytes()).isZero()
                || (form.streamDirectory != null
                        && !form.streamDirectory.in(node.bytes()).isZero());
    }

    @Override
    public boolean rewrite(List<EntryPath> names, Content content) throws IOException {
        EntryPath path = names.get(0);
        // A video disc's files get their places as they are created.
        boolean video = path.depth() > 1 && path.upTo(1).name().matches("(?i)VIDEO_TS|BDMV");
        if (links.hasUncountedNames(nodeOf(path)) || (video && !hasMoreThanContent(path))) {
            return false;
        }
        begin();
        FileNode node = nodeOf(path);
        context.nodes().releaseContent(node);
        context.nodes().store(node, content);
        return true;
    }

    @Override
    public void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException {
        UdfLimits.checkTarget(path, target);
        FileNode node = create(parentForNewName(path), path, FileType.SYMBOLIC_LINK, attributes);
        context.nodes().store(node, Content.of(PathComponent.encode(target)));
    }

    private FileNode create(DirectoryDraft parent, EntryPath path, int fileType, Attributes attributes)
            throws IOException {
        int partition = parent.node().address().partition();
        long uniqueId = context.integrity().takeUniqueId();
        NodeWriter nodes = context.nodes();
        FileNode node = nodes.create(partition, nodes.form(), fileType, limits.strategy(), uniqueId, attributes);
        int characteristics =
                (node.isDirectory() ? FileIdentifier.DIRECTORY : 0) | (attributes.hidden() ? FileIdentifier.HIDDEN : 0);
        parent.add(path.name(), characteristics, node, node.uniqueId());
        context.integrity().count(node.isDirectory(), 1);
        return node;
    }

    @Override
    public void createHardLink(EntryPath path, EntryPath existing) throws IOException {
        DirectoryDraft parent = parentForNewName(path);
        FileNode node = existing.isRoot()
                ? parentOf(existing).node()
                : directories.node(identifierOf(existing).target());
        if (node.isDirectory()) {
            throw Lookup.linkedFolder(existing);
        }
        LinkCounter.checkCanAddLink(node, existing, "names");
        // Each further name has an ID of its own (UDF 3.2.1.1).
        parent.add(path.name(), 0, node, context.integrity().takeUniqueId());
        context.integrity().count(false, 1);
        links.add(node);
        dvd.noteNamed(path);
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        from.checkMovable(to);
        DirectoryDraft target = parentForNewName(to);
        FileIdentifierRecord identifier = identifierOf(from);
        FileNode node = directories.node(identifier.target());
        dvd.noteRemoving(from);
        dvd.noteNamed(to);
        parentOf(from).remove(from.name(), node);
        if (node.isDirectory()) {
            LinkCounter.checkCanAddLink(target.node(), to.parent(), "folders");
            if (!from.parent().equals(to.parent())) {
                directories.at(node.address()).setParent(target.node());
            }
        }
        target.add(to.name(), FileIdentifier.CHARACTERISTICS.getInt(identifier.bytes()), node, identifier.uniqueId());
    }

    @Override
    public void delete(EntryPath path) throws IOException {
        path.checkDeletable();
        trace("delete", path);
        begin();
        FileNode node = directories.node(identifierOf(path).target());
        dvd.noteRemoving(path);
        if (DvdVideo.isFolder(path) || DvdVideo.isFolder(path.parent())) {
            // The file that replaces this one may need the very same sectors.
            context.blocks().data().searchGaps();
        }
        // A name that is only marked deleted can be recovered. But some players ignore the mark, and the marked
        // name takes room that a nearly full volume may not have.
        if (context.volume().isMastered() || context.blocks().freeBlocks() < BLOCKS_FOR_A_MARK) {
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
            node = directories.node(identifierOf(path).target());
            parentOf(path).setHidden(path.name(), attributes.hidden());
        }
        if (node.isDirectory()) {
            directories.at(node.address()).setAttributes(attributes);
        } else {
            NodeAttributes.write(node, attributes, context.now());
            context.nodes().write(node);
        }
    }

    @Override
    public void changeLabels(Map<String, String> changes) throws IOException {
        begin();
        new VolumeSettingsUpdate(context).rename(changes);
    }

    @Override
    public void protect(Protection protection) throws IOException {
        begin();
        new VolumeSettingsUpdate(context).protect(protection);
    }

    @Override
    public void closeDisc() throws IOException {
        if (!context.volume().isWriteOnce()) {
            ProtectionEditor.NONE.closeDisc();
        }
        begin();
        context.closeDisc();
    }

    /** Has this edit move the files of a DVD that are not where its IFO files expect them. */
    public void repairDvd() throws IOException {
        begin();
        dvd.repair();
    }

    /** See {@link DvdPlacement#settle}. Only a caller that must hear of the moves needs to call this before {@link #finish}. */
    public Map<Long, ByteRange> settleDvd() throws IOException {
        return DvdStorage.suits(context.volume()) ? dvd.settle() : Map.of();
    }

    @Override
    public void finish() throws IOException {
        if (changed) {
            changed = false;
            settleDvd();
            directories.flush();
            context.finish();
        }
    }

    private static void trace(String call, EntryPath path) {
        if (LOG.isDebugEnabled()) {
            LOG.debug("{} {}", call, Text.printable(path.toString()));
        }
    }

    private void begin() throws IOException {
        changed = true;
        directories.trim();
    }

    /** Starts an operation that adds a name, checks that the name is allowed and free, and returns its directory. */
    private DirectoryDraft parentForNewName(EntryPath path) throws IOException {
        trace("name", path);
        begin();
        DirectoryDraft parent = parentOf(path);
        if (path.isRoot() || parent.find(path.name()).isPresent()) {
            throw Lookup.taken(path);
        }
        limits.checkName(path);
        return parent;
    }

    private DirectoryDraft parentOf(EntryPath path) throws IOException {
        Optional<DirectoryDraft> parent = directories.find(path.parent());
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
        return context.blocks().hasFreedEnd();
    }

    @Override
    public void forgetDeleted() throws IOException {
        begin();
        parentOf(EntryPath.ROOT).forgetDeleted();
    }

    @Override
    public Limits limits() {
        return limits;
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
    public Optional<BootSpace> bootSpace() {
        return Optional.empty();
    }
}
