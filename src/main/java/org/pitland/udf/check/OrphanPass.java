package org.pitland.udf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.TruncatedException;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.volume.check.Finding;

/**
 * Pass 4: finds the orphans, which are entries that no name leads to, and plans a place for each.
 *
 * <p>It runs after {@link TreePass} has claimed all that the tree owns. The steps are:
 *
 * <ol>
 *   <li>{@link #search} reads blocks without an owner, and keeps the intact entries among them.
 *   <li>{@link #run} drops those that are only earlier versions of live entries. An orphan whose unique ID belongs to a
 *       doubtful name gets that name back, and the others go to lost+found. Each orphan is walked, so that its blocks
 *       are claimed and its children are not taken for orphans. Names that still lead nowhere are removed.
 *   <li>If a damaged entry has lost its extents, {@link #keepLooseData} saves the blocks that are left without an
 *       owner.
 * </ol>
 */
final class OrphanPass {
    private static final Set<Integer> ADOPTED =
            Set.of(FileType.FILE, FileType.DIRECTORY, FileType.SYMBOLIC_LINK, FileType.REAL_TIME);

    private final LogicalVolume volume;
    private final Defects defects;
    private final ClaimedBlocks claims;
    private final TreePass tree;
    private final List<FileNode> found = new ArrayList<>();

    OrphanPass(LogicalVolume volume, Defects defects, ClaimedBlocks claims, TreePass tree) {
        this.volume = volume;
        this.defects = defects;
        this.claims = claims;
        this.tree = tree;
    }

    void search(Partition partition, List<Extent> runs, Progress progress) throws IOException {
        for (Extent run : runs) {
            for (long block = run.start(); block < run.end(); block++) {
                progress.update("Searching", block, partition.length());
                try {
                    Bytes bytes = partition.read(partition.address(block));
                    if (FileEntry.formOf(bytes).isPresent()
                            && Tag.hasValidCrc(bytes)
                            && Tag.LOCATION.get(bytes) == block) {
                        FileNode node = FileNode.read(volume, partition.address(block));
                        if (ADOPTED.contains(node.fileType()) && node.linkCount() > 0 && !IcbTag.isStream(bytes)) {
                            found.add(node);
                        }
                    }
                } catch (TruncatedException restIsMissing) {
                    break;
                } catch (DamageException unusable) {
                    // An entry that cannot be read cannot be adopted.
                }
            }
        }
    }

    /** A directory that is its own parent, and so was the root, if the search has found one. */
    Optional<BlockAddress> root() throws IOException {
        for (FileNode node : found) {
            for (FileIdentifierRecord identifier : identifiersOf(node)) {
                if (identifier.has(FileIdentifier.PARENT) && identifier.target().equals(node.address())) {
                    return Optional.of(node.address());
                }
            }
        }
        return Optional.empty();
    }

    private List<FileIdentifierRecord> identifiersOf(FileNode node) throws IOException {
        try {
            return node.isDirectory() ? Directory.read(volume, node).identifiers() : List.of();
        } catch (UnreadableException unreadable) {
            return List.of();
        }
    }

    void run() throws IOException {
        if (!found.isEmpty()) {
            Set<Long> liveIds = new HashSet<>();
            tree.visited.values().forEach(entry -> liveIds.add(entry.uniqueId));
            found.removeIf(node ->
                    node.uniqueId() >= IntegrityDescriptor.FIRST_UNIQUE_ID && liveIds.contains(node.uniqueId()));
        }
        Set<BlockAddress> children = new HashSet<>();
        Map<Long, FileNode> byId = new HashMap<>();
        for (FileNode node : found) {
            identifiersOf(node).stream()
                    .filter(FileIdentifierRecord::isLive)
                    .forEach(identifier -> children.add(identifier.target()));
            byId.put(node.shortUniqueId(), node);
        }
        for (TreePass.DoubtfulName name : List.copyOf(tree.doubtfulNames)) {
            FileNode node = byId.remove(name.identifier().uniqueId());
            if (node != null && node.uniqueId() != 0) {
                tree.doubtfulNames.remove(name);
                reconnect(name, node);
            }
        }
        // The child of an orphan comes with its parent. The second call takes orphans that only name each other.
        adoptAllBut(children);
        adoptAllBut(Set.of());
        for (TreePass.DoubtfulName name : tree.doubtfulNames) {
            Finding dangling = name.dangling();
            if (dangling != null) {
                long position = name.identifier().position();
                Defects.Fix fix = editor -> editor.dropIdentifier(name.directory().address, position);
                defects.add(dangling, "remove the name", Phase.NAMES, fix);
            }
        }
    }

    private void adoptAllBut(Set<BlockAddress> excepted) throws IOException {
        for (FileNode node : found) {
            BlockAddress address = node.address();
            if (!excepted.contains(address) && !tree.visited.containsKey(address) && claims.isUnowned(address)) {
                defects.add(orphan(node), "move it to lost+found", Phase.NAMES, editor -> editor.adopt(address));
                walk(node);
            }
        }
    }

    private Finding orphan(FileNode node) throws DamageException {
        String message = "no name leads to the " + FileType.describe(node.fileType()) + " at " + node.address();
        return UdfProblem.ORPHAN.at(volume.offsetOf(node.address()), message);
    }

    private void walk(FileNode node) throws IOException {
        tree.walk(node, "#" + node.address().block(), node.isDirectory() ? FileType.DIRECTORY : FileType.FILE, true);
    }

    private void reconnect(TreePass.DoubtfulName name, FileNode node) throws IOException {
        String action = "point the name '" + name.identifier().name() + "' at its entry again";
        Finding dangling = name.dangling();
        if (dangling != null) {
            defects.add(dangling.withFix(action));
        }
        FileExtent pointer = node.icb().extent();
        long position = name.identifier().position();
        Consumer<Bytes> change = bytes -> AllocationDescriptor.LONG.write(FileIdentifier.ICB.in(bytes), pointer);
        Defects.Fix fix = editor -> editor.changeIdentifier(name.directory().address, position, change);
        defects.add(orphan(node), action, Phase.ENTRIES, fix);
        if (!tree.visited.containsKey(node.address())) {
            walk(node);
        }
    }

    /** Plans a file in lost+found for each of these runs of the data partition that is not blank. */
    void keepLooseData(List<Extent> runs) throws IOException {
        for (Extent run : runs) {
            BlockAddress start = volume.dataPartition().address(run.start());
            if (claims.isWithinPartition(FileExtent.recorded(run.length() * volume.blockSize(), start))
                    && !isBlank(run)) {
                String message =
                        run.length() + " blocks from " + start + " have no owner, and may be a damaged file's data";
                Finding finding = UdfProblem.ORPHAN.at(volume.offsetOf(start), message);
                Defects.Fix fix = editor -> editor.adoptBlocks(run);
                defects.add(finding, "make them a file in lost+found", Phase.LOOSE_DATA, fix);
                claims.claim(start.partition(), run, false);
            }
        }
    }

    private boolean isBlank(Extent run) throws IOException {
        for (long block = run.start(); block < run.end(); block++) {
            if (!volume.read(volume.dataPartition().address(block)).isZero()) {
                return false;
            }
        }
        return true;
    }
}
