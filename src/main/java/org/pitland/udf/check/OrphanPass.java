package org.pitland.udf.check;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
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

/** Pass 4: entries that no name leads to. Each goes back to a name that has lost its target, or to lost+found. */
final class OrphanPass {
    private static final Set<Integer> ADOPTED =
            Set.of(FileType.FILE, FileType.DIRECTORY, FileType.SYMBOLIC_LINK, FileType.REAL_TIME);

    private final LogicalVolume volume;
    private final Defects defects;
    private final ClaimedBlocks usage;
    private final TreePass tree;
    private final Progress progress;
    private final Map<BlockAddress, FileNode> found = new LinkedHashMap<>();

    OrphanPass(LogicalVolume volume, Defects defects, ClaimedBlocks usage, TreePass tree, Progress progress) {
        this.volume = volume;
        this.defects = defects;
        this.usage = usage;
        this.tree = tree;
        this.progress = progress;
    }

    /** Looks for entries in blocks that nothing owns. */
    void search(Partition partition, List<Extent> runs) throws IOException {
        for (Extent run : runs) {
            for (long block = run.start(); block < run.end(); block++) {
                progress.update("Searching", block, partition.length());
                try {
                    Bytes bytes = partition.read(partition.address(block));
                    if (FileEntry.formOf(bytes)
                                    .filter(form -> Tag.isIntact(form.type(), bytes, Tag.LOCATION.get(bytes)))
                                    .isPresent()
                            && Tag.LOCATION.get(bytes) == block) {
                        FileNode node = FileNode.read(volume, partition.address(block));
                        if (ADOPTED.contains(node.fileType()) && node.linkCount() > 0 && !IcbTag.isStream(bytes)) {
                            found.put(node.address(), node);
                        }
                    }
                } catch (TruncatedException restIsMissing) {
                    break;
                } catch (DamageException unusable) { // What cannot be read is nothing to adopt.
                }
            }
        }
    }

    /** The folder that calls itself its own parent, if the search has met one. */
    Optional<BlockAddress> root() throws IOException {
        for (FileNode node : found.values()) {
            if (node.isDirectory()
                    && identifiersOf(node).stream()
                            .anyMatch(identifier -> identifier.has(FileIdentifier.PARENT)
                                    && identifier.target().equals(node.address()))) {
                return Optional.of(node.address());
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
        Set<BlockAddress> named = new HashSet<>();
        Map<Long, FileNode> byId = new HashMap<>();
        Set<Long> liveIds = found.isEmpty()
                ? Set.of()
                : tree.visited.values().stream().map(entry -> entry.uniqueId).collect(Collectors.toSet());
        // An entry with a live one's ID is an earlier state of that, left behind.
        found.values()
                .removeIf(node ->
                        node.uniqueId() >= IntegrityDescriptor.FIRST_UNIQUE_ID && liveIds.contains(node.uniqueId()));
        for (FileNode node : found.values()) {
            identifiersOf(node).stream()
                    .filter(FileIdentifierRecord::isLive)
                    .forEach(identifier -> named.add(identifier.target()));
            byId.put(node.uniqueId() & AllocationDescriptor.UNIQUE_ID.maximum(), node);
        }
        for (TreePass.DoubtfulName suspect : List.copyOf(tree.doubtfulNames)) {
            FileNode node = byId.remove(AllocationDescriptor.UNIQUE_ID.get(
                    FileIdentifier.ICB.in(suspect.identifier().bytes())));
            if (node != null && node.uniqueId() != 0) {
                tree.doubtfulNames.remove(suspect);
                reconnect(suspect, node);
            }
        }
        // Those that another orphan names come with it, unless they only name each other.
        for (boolean tops : List.of(true, false)) {
            for (FileNode node : found.values()) {
                if ((!tops || !named.contains(node.address()))
                        && !tree.visited.containsKey(node.address())
                        && usage.isUnowned(node.address())) {
                    defects.add(
                            orphan(node), "move it to lost+found", Phase.NAMES, mender -> mender.adopt(node.address()));
                    walk(node);
                }
            }
        }
        for (TreePass.DoubtfulName suspect : tree.doubtfulNames) {
            Finding dangling = suspect.dangling();
            if (dangling != null) {
                defects.add(
                        dangling,
                        "remove the name",
                        Phase.NAMES,
                        mender -> mender.dropIdentifier(
                                suspect.directory().address,
                                suspect.identifier().position()));
            }
        }
    }

    private Finding orphan(FileNode node) throws DamageException {
        return UdfProblem.ORPHAN.at(
                volume.offsetOf(node.address()),
                "no name leads to the " + FileType.describe(node.fileType()) + " at " + node.address());
    }

    private void walk(FileNode node) throws IOException {
        tree.walk(node, "#" + node.address().block(), node.isDirectory() ? FileType.DIRECTORY : FileType.FILE, true);
    }

    private void reconnect(TreePass.DoubtfulName suspect, FileNode node) throws IOException {
        Defects.Fix fix = mender -> mender.changeIdentifier(
                suspect.directory().address,
                suspect.identifier().position(),
                bytes -> AllocationDescriptor.LONG.write(
                        FileIdentifier.ICB.in(bytes),
                        FileExtent.recorded(
                                (long) IcbTag.blocksFor(node.icb().strategy()) * volume.blockSize(), node.address())));
        String words = "point the name '" + suspect.identifier().name() + "' at its entry again";
        Finding dangling = suspect.dangling();
        if (dangling != null) {
            defects.add(dangling.withFix(words));
        }
        defects.add(orphan(node), words, Phase.ENTRIES, fix);
        if (!tree.visited.containsKey(node.address())) {
            walk(node);
        }
    }

    /** Makes a file of each run of the data partition that is not blank. */
    void keepLooseData(List<Extent> runs) throws IOException {
        for (Extent run : runs) {
            BlockAddress start = volume.dataPartition().address(run.start());
            if (usage.exists(FileExtent.recorded(run.length() * volume.blockSize(), start)) && !isBlank(run)) {
                defects.add(
                        UdfProblem.ORPHAN.at(
                                volume.offsetOf(start),
                                run.length() + " blocks from " + start
                                        + " have no owner, and may be a damaged file's data"),
                        "make them a file in lost+found",
                        Phase.LOOSE_DATA,
                        mender -> mender.adoptBlocks(run));
                usage.claim(start.partition(), run, false);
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
