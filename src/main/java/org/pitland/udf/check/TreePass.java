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
import org.pitland.layout.NumberField;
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

/**
 * Pass 3: walks the tree breadth first, checks each entry and directory, and claims their blocks.
 *
 * <p>It collects the entries that it has visited, the counts of files and folders, the highest unique ID, and the names
 * whose target is in doubt. {@link OrphanPass} and {@link SpacePass} work from these. The steps are:
 *
 * <ol>
 *   <li>{@link #walk}, once for the root, the system streams and each orphan. Each entry is entered only once, so a
 *       loop cannot trap the walk. Entries, continuations and directories claim their blocks at once.
 *   <li>{@link #claimData}. File data claims its blocks only after the structures, so that where the two overlap, the
 *       file is blamed and the structure stays in place.
 *   <li>{@link #checkCounts}, when all names are known: link counts and unique IDs.
 * </ol>
 */
final class TreePass {
    /**
     * A name that leads nowhere, or to an entry with another unique ID. If an orphan has the name's ID, that is its
     * true target.
     *
     * @param dangling what to report if no such orphan is found; null if the name can then stay as it is
     */
    record DoubtfulName(
            VisitedEntry directory,
            FileIdentifierRecord identifier,
            @Nullable Finding dangling) {}

    /** An entry's allocated extents, each as a packed address and a number of blocks, to save memory. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Data(VisitedEntry owner, long[] runs) {}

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
    private final ClaimedBlocks claims;
    private final EntryRules entries;
    private final NameRules names;
    private final Progress progress;
    private final Deque<VisitedEntry> directories = new ArrayDeque<>();
    private final Deque<Deferred> deferred = new ArrayDeque<>();
    private final List<Data> data = new ArrayList<>();

    TreePass(LogicalVolume volume, Defects defects, ClaimedBlocks claims, Progress progress) {
        this.volume = volume;
        this.defects = defects;
        this.claims = claims;
        this.progress = progress;
        entries = new EntryRules(volume, defects, new LengthRules(volume, defects, claims));
        names = new NameRules(volume, defects);
    }

    /**
     * Reads an entry; empty if that fails. An entry that can be restored is then reported with a fix, and is checked in
     * the next round. For any other, {@code onLost} is given the reason.
     */
    Optional<FileNode> read(BlockAddress address, Supplier<String> path, Consumer<String> onLost) throws IOException {
        try {
            return Optional.of(FileNode.read(volume, address));
        } catch (UnreadableException e) {
            broken = true;
            boolean unclaimed =
                    e instanceof DamageException && claims.isWithinPartition(address) && claims.isUnowned(address);
            Optional<Bytes> restored = unclaimed ? entries.withTagRestored(address) : Optional.empty();
            if (restored.isEmpty()) {
                onLost.accept(String.valueOf(e.getMessage()));
                return Optional.empty();
            }
            claims.claim(address);
            Finding finding =
                    UdfProblem.ENTRY_UNREADABLE.at(volume.offsetOf(address), path.get() + ": " + e.getMessage());
            Defects.Fix fix = editor -> editor.writeBlock(address, restored.get());
            defects.add(finding, "restore the entry's tag and lengths", Phase.SALVAGE, fix);
            return Optional.empty();
        }
    }

    /** Walks from an entry that no identifier leads to, which should have the file type {@code type}. */
    void walk(FileNode node, String name, int type, boolean counted) throws IOException {
        count(enter(node, null, name, type, counted));
        while (!directories.isEmpty() || !deferred.isEmpty()) {
            if (directories.isEmpty()) {
                Deferred late = deferred.removeFirst();
                follow(late.directory, late.identifier, false);
            } else {
                list(directories.removeFirst());
            }
        }
    }

    private void count(VisitedEntry entry) {
        folders += entry.counted && entry.directory ? 1 : 0;
        files += entry.counted && !entry.directory ? 1 : 0;
    }

    /** Checks an entry that is met for the first time, and queues it if it is a directory. */
    private VisitedEntry enter(FileNode node, @Nullable VisitedEntry parent, String name, int type, boolean counted)
            throws IOException {
        progress.update("Checking", visited.size(), 0);
        boolean directory = type == FileType.DIRECTORY || type == FileType.STREAM_DIRECTORY;
        VisitedEntry entry = new VisitedEntry(node, parent, name, counted, directory);
        visited.put(entry.address, entry);
        Allocation allocation = entries.check(node, entry);
        boolean typeIsRight = entries.checkType(node, entry, type);
        node.icb().blocks().forEach(claims::claim);
        boolean clash = false;
        for (BlockAddress continuation : allocation.continuations()) {
            clash |= claims.claim(continuation) != ClaimedBlocks.Clash.NONE;
        }
        if (clash) {
            Finding finding = defects.about(UdfProblem.CROSS_LINK, entry, "its list of extents is another's too");
            Defects.Fix fix = editor -> editor.setExtents(entry.address, allocation.extents(), node.size());
            defects.add(finding, "give it a list of its own", Phase.CROSS_LINKS, fix);
        }
        if (!allocation.extents().isEmpty()) {
            Data content = dataOf(entry, allocation.extents());
            if (directory) {
                claim(content, true);
            } else {
                data.add(content);
            }
        }
        if (directory && typeIsRight) {
            directories.addLast(entry);
        }
        broken |= !typeIsRight;
        followPointer(node, entry, node.form().attributeIcb, FileType.EXTENDED_ATTRIBUTES);
        if (node.form().streamDirectory != null) {
            followPointer(node, entry, node.form().streamDirectory, FileType.STREAM_DIRECTORY);
        }
        return entry;
    }

    /** Follows an entry's pointer to its stream directory or its extended attribute file, if the pointer is set. */
    private void followPointer(FileNode node, VisitedEntry owner, GroupField pointer, int type) throws IOException {
        BlockAddress target =
                AllocationDescriptor.target(pointer.in(node.bytes())).orElse(null);
        if (target == null) {
            return;
        }
        if (!visited.containsKey(target) && owner.depth <= EntryPath.MAX_DEPTH) {
            List<String> lost = new ArrayList<>();
            FileNode found = read(target, owner::path, lost::add).orElse(null);
            if (found == null && lost.isEmpty()) {
                // The target will be restored, so the pointer is right.
                return;
            }
            if (found != null && found.fileType() == type) {
                enter(found, owner, ":" + FileType.describe(type), type, false);
                return;
            }
        }
        String what = "its pointer to its " + FileType.describe(type) + " leads to none";
        Finding finding = defects.about(UdfProblem.ENTRY_UNREADABLE, owner, what);
        Consumer<Bytes> fix = bytes -> pointer.in(bytes).clear();
        defects.addEntryFix(finding, "clear the pointer", Phase.ENTRIES, owner, fix);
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
            defects.add(defects.about(UdfProblem.DIRECTORY_DAMAGED, folder, String.valueOf(e.getMessage())));
            return;
        }
        broken |= !directory.isComplete();
        names.check(folder, directory);
        for (FileIdentifierRecord identifier : directory.identifiers()) {
            if (identifier.isLive()) {
                follow(folder, identifier, true);
            }
        }
    }

    /** Follows one name to its entry, and counts the name. */
    private void follow(VisitedEntry folder, FileIdentifierRecord identifier, boolean mayDefer) throws IOException {
        long nameId = identifier.uniqueId();
        highestId = Math.max(highestId, volume.revision().atLeast(Revision.V2_00) ? nameId : 0);
        VisitedEntry entry = visited.get(identifier.target());
        if (entry != null && (entry.directory || entry.counted != folder.counted)) {
            String what = "it leads to " + entry.path() + ", which has its place elsewhere";
            addDangling(UdfProblem.DIRECTORY_LOOP, folder, identifier, what);
            broken = true;
            return;
        }
        if (entry == null) {
            List<String> lost = new ArrayList<>();
            Optional<FileNode> node = read(identifier.target(), () -> folder.pathOf(identifier.name()), lost::add);
            if (node.isEmpty()) {
                if (!lost.isEmpty()) {
                    addDangling(UdfProblem.ENTRY_UNREADABLE, folder, identifier, lost.get(0));
                }
                return;
            }
            // If the name and the entry disagree on being a directory, the content decides.
            boolean flagged = identifier.has(FileIdentifier.DIRECTORY);
            boolean agree = flagged == (node.get().fileType() == FileType.DIRECTORY);
            boolean directory = agree ? flagged : entries.looksLikeDirectory(node.get());
            // A directory that gives another parent waits, so that a name in that parent can reach it first.
            if (directory && mayDefer && !hasParent(node.get(), folder)) {
                deferred.addLast(new Deferred(folder, identifier));
                return;
            }
            int type = directory ? FileType.DIRECTORY : FileType.FILE;
            entry = enter(node.get(), folder, identifier.name(), type, folder.counted);
        }
        entry.links++;
        count(entry);
        names.checkAgainstEntry(folder, identifier, entry);
        if (nameId != entry.shortUniqueId() && nameId != 0) {
            doubtfulNames.add(new DoubtfulName(folder, identifier, null));
        }
    }

    private void addDangling(UdfProblem problem, VisitedEntry folder, FileIdentifierRecord identifier, String what)
            throws IOException {
        doubtfulNames.add(new DoubtfulName(folder, identifier, names.finding(problem, folder, identifier, what)));
    }

    /** Whether a directory's first identifier points to {@code parent}, or cannot be read. */
    private boolean hasParent(FileNode directory, VisitedEntry parent) throws IOException {
        try {
            Bytes first = Bytes.of(directory.content(volume).read(0, FileIdentifier.LAYOUT.size()));
            return new FileIdentifierRecord(first, 0).target().equals(parent.address);
        } catch (UnreadableException unreadable) {
            return true;
        }
    }

    /** Claims the data of the files that have been visited since the last call. */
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
            if (extent.isAllocated() && claims.isWithinPartition(extent)) {
                runs[length++] = extent.start().pack();
                runs[length++] = extent.blocks(volume.blockSize()).length();
            }
        }
        return new Data(owner, Arrays.copyOf(runs, length));
    }

    /** Files may share data on mastered and write-once volumes, where no edit frees or overwrites shared blocks. */
    private void claim(Data content, boolean structure) throws IOException {
        boolean clash = false;
        for (int i = 0; i < content.runs.length; i += 2) {
            BlockAddress start = BlockAddress.unpack(content.runs[i]);
            ClaimedBlocks.Clash found =
                    claims.claim(start.partition(), new Extent(start.block(), content.runs[i + 1]), structure);
            clash |= found == ClaimedBlocks.Clash.WITH_STRUCTURE
                    || (found == ClaimedBlocks.Clash.WITH_DATA && !volume.isMastered() && !volume.isWriteOnce());
        }
        if (clash) {
            broken |= structure;
            String what = "some of its blocks belong to something else too";
            Finding finding = defects.about(UdfProblem.CROSS_LINK, content.owner, what);
            Defects.Fix fix = editor -> editor.copyContent(content.owner.address);
            defects.add(finding, "give it a copy of its own", Phase.CROSS_LINKS, fix);
        }
    }

    void checkCounts() throws IOException {
        Set<Long> ids = new HashSet<>();
        for (VisitedEntry entry : visited.values()) {
            checkLinkCount(entry);
            if (entry.counted) {
                checkUniqueId(entry, ids);
            }
        }
    }

    private void checkLinkCount(VisitedEntry entry) throws DamageException {
        // Orphans, extended attribute files and stream directories have no names to count.
        boolean unnamed = entry.links == 0 || (entry.directory && !entry.counted);
        // The field has the same place in both forms of entry.
        NumberField count = FileEntry.PLAIN.linkCount;
        if (!unnamed && entry.links != entry.recordedLinks && entry.links <= count.maximum()) {
            String what = "its link count is " + entry.recordedLinks + ", but should be " + entry.links;
            // The danger is a count so low that deleting one name frees a file which still has others.
            boolean harmless = volume.isMastered()
                    || entry.recordedLinks > entry.links
                    || (entry.directory && entry.recordedLinks > 0);
            Finding finding = defects.about(UdfProblem.LINK_COUNT, entry, what).harmlessIf(harmless);
            defects.addEntryFix(finding, "recount", Phase.DETAILS, entry, bytes -> count.set(bytes, entry.links));
        }
    }

    /** The root's ID is 0. Every other ID is unique, and its low 32 bits are at least 16 (UDF 3.2.1.1). */
    private void checkUniqueId(VisitedEntry entry, Set<Long> ids) throws DamageException {
        boolean allowed = entry.uniqueId >= 0 && entry.shortUniqueId() >= IntegrityDescriptor.FIRST_UNIQUE_ID;
        if (entry.isRoot() ? entry.uniqueId == 0 : allowed && ids.add(entry.uniqueId)) {
            highestId = Math.max(highestId, entry.uniqueId);
            return;
        }
        String what = "its unique ID, " + entry.uniqueId + ", is reserved or another's too";
        defects.add(defects.about(UdfProblem.UNIQUE_ID, entry, what), "give it a new one", Phase.DETAILS, editor -> {
            long fresh = entry.isRoot() ? 0 : editor.takeUniqueId();
            editor.changeEntry(entry.address, node -> node.form().uniqueId.set(node.bytes(), fresh));
        });
    }

    boolean mayBeDirectory(FileNode node) throws IOException {
        return node.fileType() == FileType.DIRECTORY || entries.looksLikeDirectory(node);
    }
}
