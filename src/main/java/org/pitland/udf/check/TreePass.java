package org.pitland.udf.check;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.space.Extent;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.EntryPath;

/** Pass 3: walks the tree, claims every block that it meets, and counts the names that lead to each entry. */
final class TreePass {
    /** A name that leads nowhere, or to an entry with another unique ID. An orphan with its ID is its true target. */
    record DoubtfulName(
            VisitedEntry directory,
            FileIdentifierRecord identifier,
            @Nullable Finding dangling) {}

    /** An entry's allocated extents, as a packed address and a number of blocks each, since there may be millions. */
    private static final class Data {
        final VisitedEntry owner;
        final long[] runs;

        Data(VisitedEntry owner, long[] runs) {
            this.owner = owner;
            this.runs = runs;
        }
    }

    private record Deferred(VisitedEntry directory, FileIdentifierRecord identifier) {}

    final Map<BlockAddress, VisitedEntry> visited = new LinkedHashMap<>();
    final List<DoubtfulName> doubtfulNames = new ArrayList<>();
    long files;
    long folders;
    long highestId;

    /** Whether any part of the tree could not be followed, so that entries may have been cut off. */
    boolean broken;

    private final LogicalVolume volume;
    private final Defects defects;
    private final ClaimedBlocks usage;
    private final EntryRules entries;
    private final NameRules names;
    private final Progress progress;
    private final Deque<VisitedEntry> directories = new ArrayDeque<>();
    private final Deque<Deferred> deferred = new ArrayDeque<>();
    private final List<Data> data = new ArrayList<>();

    TreePass(LogicalVolume volume, Defects defects, ClaimedBlocks usage, Progress progress) {
        this.volume = volume;
        this.defects = defects;
        this.usage = usage;
        this.progress = progress;
        entries = new EntryRules(volume, defects, usage);
        names = new NameRules(volume, defects);
    }

    /** Reads an entry. Where that fails but it can be salvaged, it says so, and the entry waits for the next round. */
    Optional<FileNode> read(BlockAddress address, Supplier<String> subject, Consumer<String> lost) throws IOException {
        try {
            return Optional.of(FileNode.read(volume, address));
        } catch (UnreadableException e) {
            broken = true;
            Optional<Bytes> salvaged = e instanceof DamageException
                            && usage.exists(FileExtent.recorded(1, address))
                            && usage.isUnowned(address)
                    ? entries.withTagRestored(address)
                    : Optional.empty();
            if (salvaged.isEmpty()) {
                lost.accept(String.valueOf(e.getMessage()));
                return Optional.empty();
            }
            usage.claim(address);
            defects.add(
                    UdfProblem.ENTRY_UNREADABLE.at(volume.offsetOf(address), subject.get() + ": " + e.getMessage()),
                    "restore the entry's tag and lengths",
                    Phase.SALVAGE,
                    mender -> mender.writeBlock(address, salvaged.get()));
            return Optional.empty();
        }
    }

    /** Walks from an entry that no identifier leads to: the root, the system streams, an orphan. */
    void walk(FileNode node, String name, int type, boolean counted) throws IOException {
        VisitedEntry top = enter(node, new VisitedEntry(node.address(), null, name, counted), type);
        folders += counted && top.directory ? 1 : 0;
        files += counted && !top.directory ? 1 : 0;
        while (!directories.isEmpty() || !deferred.isEmpty()) {
            if (directories.isEmpty()) {
                Deferred late = deferred.removeFirst();
                follow(late.directory, late.identifier, false);
            } else {
                list(directories.removeFirst());
            }
        }
    }

    private VisitedEntry enter(FileNode node, VisitedEntry entry, int type) throws IOException {
        progress.update("Checking", visited.size(), 0);
        visited.put(entry.address, entry);
        entry.uniqueId = node.uniqueId();
        entry.recordedLinks = node.linkCount();
        entry.directory = type == FileType.DIRECTORY || type == FileType.STREAM_DIRECTORY;
        Allocation allocation = entries.check(node, entry::path);
        boolean typed = entries.checkType(node, type, entry::path);
        node.icb().blocks().forEach(usage::claim);
        boolean clash = false;
        for (BlockAddress continuation : allocation.continuations()) {
            clash |= usage.claim(continuation) != ClaimedBlocks.Clash.NONE;
        }
        if (clash) {
            defects.add(
                    defects.about(UdfProblem.CROSS_LINK, node, entry::path, "its list of extents is another's too"),
                    "give it a list of its own",
                    Phase.CROSS_LINKS,
                    mender -> mender.setExtents(entry.address, allocation.extents(), node.size()));
        }
        if (!allocation.extents().isEmpty()) {
            Data content = dataOf(entry, allocation.extents());
            if (entry.directory) {
                claim(content, true);
            } else {
                data.add(content);
            }
        }
        if (entry.directory && typed) {
            directories.addLast(entry);
        }
        broken |= !typed;
        attach(node, entry, node.form().attributeIcb, FileType.EXTENDED_ATTRIBUTES);
        if (node.form().streamDirectory != null) {
            attach(node, entry, node.form().streamDirectory, FileType.STREAM_DIRECTORY);
        }
        return entry;
    }

    /** Follows an entry's pointer to its streams or its extended attributes. */
    private void attach(FileNode node, VisitedEntry owner, GroupField pointer, int type) throws IOException {
        BlockAddress target =
                AllocationDescriptor.target(pointer.in(node.bytes())).orElse(null);
        if (target == null) {
            return;
        }
        List<String> trouble = new ArrayList<>();
        Optional<FileNode> attached = visited.containsKey(target) || owner.depth > EntryPath.MAX_DEPTH
                ? Optional.empty()
                : read(target, owner::path, trouble::add);
        if (attached.isPresent() && attached.get().fileType() == type) {
            enter(attached.get(), new VisitedEntry(target, owner, ":" + FileType.describe(type), false), type);
        } else if (attached.isPresent()
                || !trouble.isEmpty()
                || visited.containsKey(target)
                || owner.depth > EntryPath.MAX_DEPTH) {
            defects.add(
                    defects.about(
                            UdfProblem.ENTRY_UNREADABLE,
                            node,
                            owner::path,
                            "its pointer to its " + FileType.describe(type) + " leads to none"),
                    "clear the pointer",
                    Phase.ENTRIES,
                    mender -> mender.changeEntry(
                            owner.address, entry -> pointer.in(entry.bytes()).clear()));
        }
    }

    private void list(VisitedEntry folder) throws IOException {
        FileNode node = FileNode.read(volume, folder.address);
        Directory directory;
        try {
            if (folder.depth > EntryPath.MAX_DEPTH) {
                throw new DamageException("folders are nested more than " + EntryPath.MAX_DEPTH + " deep");
            }
            directory = Directory.read(volume, node);
        } catch (UnreadableException e) {
            broken = true;
            defects.add(
                    defects.about(UdfProblem.DIRECTORY_DAMAGED, node, folder::path, String.valueOf(e.getMessage())));
            return;
        }
        broken |= !directory.isComplete();
        names.check(folder, directory).ifPresent(parent -> parent.links++);
        for (FileIdentifierRecord identifier : directory.identifiers()) {
            if (identifier.isLive()) {
                follow(folder, identifier, true);
            }
        }
    }

    private void follow(VisitedEntry folder, FileIdentifierRecord identifier, boolean mayDefer) throws IOException {
        BlockAddress target = identifier.target();
        Supplier<String> subject = () -> new VisitedEntry(target, folder, identifier.name(), false).path();
        long ownId = AllocationDescriptor.UNIQUE_ID.get(FileIdentifier.ICB.in(identifier.bytes()));
        highestId = Math.max(highestId, volume.revision().atLeast(Revision.V2_00) ? ownId : 0);
        VisitedEntry entry = visited.get(target);
        if (entry != null && (entry.directory || entry.counted != folder.counted)) {
            doubtfulNames.add(new DoubtfulName(
                    folder,
                    identifier,
                    names.finding(
                            UdfProblem.DIRECTORY_LOOP,
                            folder,
                            identifier,
                            "it leads to " + entry.path() + ", which has its place elsewhere")));
            broken = true;
            return;
        }
        if (entry == null) {
            List<String> trouble = new ArrayList<>();
            FileNode node = read(target, subject, trouble::add).orElse(null);
            if (node == null) {
                if (!trouble.isEmpty()) {
                    doubtfulNames.add(new DoubtfulName(
                            folder,
                            identifier,
                            names.finding(UdfProblem.ENTRY_UNREADABLE, folder, identifier, trouble.get(0))));
                }
                return;
            }
            boolean flagged = identifier.has(FileIdentifier.DIRECTORY);
            boolean directory =
                    flagged == (node.fileType() == FileType.DIRECTORY) ? flagged : entries.looksLikeDirectory(node);
            // A folder that two names lead to belongs under the one that it calls its parent.
            if (directory && mayDefer && !namesAsParent(node, folder)) {
                deferred.addLast(new Deferred(folder, identifier));
                return;
            }
            entry = enter(
                    node,
                    new VisitedEntry(target, folder, identifier.name(), folder.counted),
                    directory ? FileType.DIRECTORY : FileType.FILE);
        }
        entry.links++;
        folders += entry.counted && entry.directory ? 1 : 0;
        files += entry.counted && !entry.directory ? 1 : 0;
        names.checkAgainstEntry(folder, identifier, entry);
        if (ownId != (entry.uniqueId & AllocationDescriptor.UNIQUE_ID.maximum()) && ownId != 0) {
            doubtfulNames.add(new DoubtfulName(folder, identifier, null));
        }
    }

    private boolean namesAsParent(FileNode directory, VisitedEntry parent) throws IOException {
        try {
            return new FileIdentifierRecord(
                            Bytes.of(directory.content(volume).read(0, FileIdentifier.LAYOUT.size())), 0)
                    .target()
                    .equals(parent.address);
        } catch (UnreadableException unreadable) {
            return true;
        }
    }

    /** Claims the files' data, once all structures have their blocks, so that a clash is blamed on the file. */
    void claimData() throws IOException {
        for (Data content : data) {
            claim(content, false);
        }
        data.clear();
    }

    private Data dataOf(VisitedEntry owner, List<FileExtent> extents) {
        long[] runs = new long[2 * extents.size()];
        int length = 0;
        for (FileExtent extent : extents) {
            if (extent.isAllocated() && usage.exists(extent)) {
                runs[length++] = extent.start().pack();
                runs[length++] = extent.blocks(volume.blockSize()).length();
            }
        }
        return new Data(owner, Arrays.copyOf(runs, length));
    }

    private void claim(Data content, boolean structure) throws IOException {
        boolean clash = false;
        for (int i = 0; i < content.runs.length; i += 2) {
            BlockAddress start = BlockAddress.unpack(content.runs[i]);
            ClaimedBlocks.Clash found =
                    usage.claim(start.partition(), new Extent(start.block(), content.runs[i + 1]), structure);
            clash |= found == ClaimedBlocks.Clash.WITH_STRUCTURE
                    || (found == ClaimedBlocks.Clash.WITH_DATA && !volume.isMastered() && !volume.isWriteOnce());
        }
        if (clash) {
            broken |= structure;
            VisitedEntry owner = content.owner;
            defects.add(
                    defects.about(
                            UdfProblem.CROSS_LINK,
                            FileNode.read(volume, owner.address),
                            owner::path,
                            "some of its blocks belong to something else too"),
                    "give it a copy of its own",
                    Phase.CROSS_LINKS,
                    mender -> mender.copyContent(owner.address));
        }
    }

    /** After the walk: link counts and unique IDs. */
    void checkCounts() throws IOException {
        Set<Long> ids = new HashSet<>();
        for (VisitedEntry entry : visited.values()) {
            boolean owned = entry.links == 0 || (entry.directory && !entry.counted);
            if (!owned && entry.links != entry.recordedLinks && entry.links <= FileEntry.PLAIN.linkCount.maximum()) {
                Finding finding = defects.about(
                        UdfProblem.LINK_COUNT,
                        FileNode.read(volume, entry.address),
                        entry::path,
                        "its link count is " + entry.recordedLinks + ", but should be " + entry.links);
                defects.add(
                        finding.harmlessIf(volume.isMastered()
                                || entry.recordedLinks > entry.links
                                || (entry.directory && entry.recordedLinks > 0)),
                        "recount",
                        Phase.DETAILS,
                        mender -> mender.changeEntry(
                                entry.address, node -> node.form().linkCount.set(node.bytes(), entry.links)));
            }
            if (!entry.counted) {
                continue;
            }
            boolean root = entry.parent == null && entry.name.isEmpty();
            boolean fits = root
                    ? entry.uniqueId == 0
                    : entry.uniqueId >= 0
                            && (entry.uniqueId & AllocationDescriptor.UNIQUE_ID.maximum())
                                    >= IntegrityDescriptor.FIRST_UNIQUE_ID
                            && ids.add(entry.uniqueId);
            highestId = Math.max(highestId, fits ? entry.uniqueId : 0);
            if (!fits) {
                defects.add(
                        defects.about(
                                UdfProblem.UNIQUE_ID,
                                FileNode.read(volume, entry.address),
                                entry::path,
                                "its unique ID, " + entry.uniqueId + ", is reserved or another's too"),
                        "give it a new one",
                        Phase.DETAILS,
                        mender -> {
                            long fresh = root ? 0 : mender.takeUniqueId();
                            mender.changeEntry(
                                    entry.address, node -> node.form().uniqueId.set(node.bytes(), fresh));
                        });
            }
        }
    }

    boolean mayBeDirectory(FileNode node) throws IOException {
        return node.fileType() == FileType.DIRECTORY || entries.looksLikeDirectory(node);
    }
}
