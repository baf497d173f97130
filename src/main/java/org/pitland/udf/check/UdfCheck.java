package org.pitland.udf.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.edit.RepairEditor;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.inspect.VolumeStructures;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.ForeignExtents;

/**
 * Checks one state of a UDF volume, and can apply one round of repair to it. It needs only the volume descriptors; the
 * root need not be readable.
 *
 * <p>The passes run in this order, each relying on the blocks that the earlier ones have claimed:
 *
 * <ol>
 *   <li>{@link VolumePass}: the descriptors outside the partitions.
 *   <li>{@link PartitionPass}: the structures that map the partitions, and the file set descriptor.
 *   <li>{@link TreePass}: every entry and name.
 *   <li>{@link OrphanPass}: entries and data that the tree does not reach.
 *   <li>{@link SpacePass}: free space and counts.
 * </ol>
 *
 * <p>The passes write nothing. They leave findings and fixes in {@link Defects}. A round of repair applies only the
 * most basic of the fixes, after which this object is stale: the caller checks again, until no fix is left.
 */
public final class UdfCheck implements CheckResult {
    private final LogicalVolume volume;
    private final VolumeChoice choice;
    private final ForeignExtents.Finder finder;
    private final Defects defects;
    private final ClaimedBlocks claims;
    private final FreeSpaceMap freeSpace;
    private final SpacePass space;
    private final TreePass tree;
    private BlockAddress root = new BlockAddress(0, 0);
    /** False if the check could not learn which blocks are in use. Any fix might then overwrite something. */
    private boolean repairable;

    private UdfCheck(Session session, VolumeChoice choice, ForeignExtents.Finder finder, Progress progress)
            throws IOException {
        this.choice = choice;
        this.finder = finder;
        session.reportFindings();
        volume = LogicalVolume.open(session, choice.vatBlock());
        defects = new Defects(volume);
        claims = new ClaimedBlocks(volume);
        freeSpace = new VolumeStructures(volume).freeSpace(finder);
        space = new SpacePass(freeSpace, defects, claims);
        tree = new TreePass(volume, defects, claims, progress);
        run(progress);
        // Add what the readers have logged. Damaged metadata is left out if there are raw fixes, which report it
        // already.
        volume.disc().findings().all().stream()
                .filter(finding -> !UdfProblem.METADATA_DAMAGED.isKindOf(finding) || defects.rawFixes.isEmpty())
                .forEach(defects::add);
    }

    /** Empty if the device has no UDF volume descriptors. */
    public static Optional<CheckResult> of(
            OverlayDevice device, VolumeChoice choice, ForeignExtents.Finder finder, Progress progress)
            throws IOException {
        Session session = SessionSearch.find(device, choice).orElse(null);
        if (session == null) {
            return MissingAnchorCheck.inspect(device);
        }
        CheckResult first = attempt(session, choice, finder, progress);
        if (errors(first) == 0 || !session.hasDifferentReserve()) {
            return Optional.of(first);
        }
        // The two sequences are intact, yet differ. The one that gives fewer errors is taken to be the true one.

        CheckResult second = attempt(session.withSequencesSwapped(), choice, finder, progress);
        if (errors(second) >= errors(first)) {
            return Optional.of(first);
        }
        long offset = session.disc().offsetOf(session.main().firstExtent().start());
        String message = "the main volume descriptors do not fit the volume, but the reserve's do";
        Finding wrong = UdfProblem.MAIN_SEQUENCE_WRONG.at(offset, message).withFix("copy the reserve");
        return Optional.of(second.and(CheckResult.of(List.of(wrong))));
    }

    private static CheckResult attempt(
            Session session, VolumeChoice choice, ForeignExtents.Finder finder, Progress progress) throws IOException {
        try {
            return new UdfCheck(session, choice, finder, progress);
        } catch (UnreadableException e) {
            List<Finding> findings = new ArrayList<>(session.disc().findings().all());
            findings.add(UdfProblem.VOLUME_UNREADABLE.at(
                    session.disc().offsetOf(session.logicalVolume().sector()), String.valueOf(e.getMessage())));
            return CheckResult.of(findings);
        }
    }

    private static long errors(CheckResult result) {
        return result instanceof UdfCheck
                ? result.findings().stream().filter(Finding::isError).count()
                : Long.MAX_VALUE;
    }

    private void run(Progress progress) throws IOException {
        // Everything on a missing member would look like damage, and a repair would discard it.
        if (!volume.disc().findingsOf(UdfProblem.MEMBER_MISSING).isEmpty()) {
            return;
        }
        new VolumePass(volume, volume.session(), volume.disc(), defects).run();
        PartitionPass partitions = new PartitionPass(volume, defects, claims);
        partitions.run();
        space.readRecords();
        FileSetSequence sets = FileSetSequence.read(volume);
        partitions.checkFileSets(sets);

        root = sets.root();
        Optional<String> rootLost = walkRoot();
        walkSystemStreams(sets.current());
        tree.claimData();
        repairable = claimForeignExtents()
                && volume.disc().findingsOf(UdfProblem.TRUNCATED).isEmpty();

        OrphanPass orphans = new OrphanPass(volume, defects, claims, tree);
        BlockAddress fileSet = sets.current().address();
        Partition entries = volume.partition(fileSet.partition());
        for (Partition partition : volume.spansVolumes() ? volume.partitions() : List.of(entries)) {
            orphans.search(partition, space.orphanSearchArea(partition, tree.broken), progress);
        }
        if (rootLost.isPresent()) {
            Optional<BlockAddress> found = orphans.root();
            Finding finding = UdfProblem.ENTRY_UNREADABLE.at(volume.offsetOf(fileSet), "/: " + rootLost.get());
            String action = found.isPresent() ? "point at the root again" : "make a new root";
            defects.add(finding, action, Phase.SALVAGE, editor -> editor.setRoot(found));
        }
        orphans.run();
        tree.claimData();
        tree.checkCounts();
        if (defects.hasLostData()) {
            orphans.keepLooseData(space.leaked(volume.dataPartition()));
        }

        partitions.compareMirror();
        space.run(tree);
    }

    /** Walks the tree. If the file set leads to no root and its entry cannot be restored, returns the reason. */
    private Optional<String> walkRoot() throws IOException {
        List<String> lost = new ArrayList<>();
        FileNode top = tree.read(root, () -> "/", lost::add).orElse(null);
        if (top != null && tree.mayBeDirectory(top)) {
            tree.walk(top, "", FileType.DIRECTORY, true);
        } else if (top != null) {
            lost.add("the file set leads to a " + FileType.describe(top.fileType()) + ", not to a folder");
            tree.broken = true;
        }
        return lost.stream().findFirst();
    }

    private void walkSystemStreams(FileSetSequence.Descriptor fileSet) throws IOException {
        BlockAddress address = fileSet.systemStreams().orElse(null);
        if (address == null) {
            return;
        }
        Optional<FileNode> node = tree.visited.containsKey(address)
                ? Optional.empty()
                : tree.read(address, () -> "the system streams", why -> {});
        if (node.isPresent() && node.get().isDirectory()) {
            tree.walk(node.get(), "the system streams", node.get().fileType(), false);
        } else {
            String message = "the pointer to the system streams leads to none";
            Finding finding = UdfProblem.ENTRY_UNREADABLE.at(volume.offsetOf(fileSet.address()), message);
            Consumer<Bytes> clear =
                    bytes -> FileSetDescriptor.SYSTEM_STREAMS.in(bytes).clear();
            Defects.Fix fix = editor -> editor.changeFileSet(clear);
            defects.add(finding.harmlessIf(true), "clear the pointer", Phase.ENTRIES, fix);
        }
    }

    /**
     * Claims the blocks of other file systems on the image. Returns false if they are too damaged to tell; their own
     * check says why.
     */
    private boolean claimForeignExtents() throws IOException {
        try {
            claims.claim(freeSpace.foreignExtents().occupied(), false);
            return true;
        } catch (UnreadableException unknown) {
            return false;
        }
    }

    @Override
    public List<Finding> findings() {
        return repairable
                ? defects.findings()
                : defects.findings().stream().map(Finding::withoutFix).toList();
    }

    @Override
    public boolean repair(Instant now) throws IOException {
        if (!repairable || (defects.rawFixes.isEmpty() && defects.fixes.isEmpty())) {
            return false;
        }
        for (Defects.RawFix fix : defects.rawFixes) {
            fix.apply(now);
        }
        if (defects.rawFixes.isEmpty()) {
            Map.Entry<Phase, List<Defects.Fix>> round = defects.fixes.firstEntry();
            Map<Integer, List<Extent>> free = space.freeRuns(round.getKey() == Phase.CLOSING);
            RepairEditor editor = new RepairEditor(freeSpace, savedFreeSpace(), root, free, tree.highestId + 1, now);
            for (Defects.Fix fix : round.getValue()) {
                fix.apply(editor);
            }
            editor.finish();
        }
        return true;
    }

    /**
     * The saved state of a write-once volume, which tells the blocks that cannot be rewritten. For any other volume it
     * is null, since the saved records of free space are just what the check doubts.
     */
    private @Nullable FreeSpaceMap savedFreeSpace() throws IOException {
        OverlayDevice device = volume.disc().device().saved();
        Session saved =
                volume.isWriteOnce() ? SessionSearch.find(device, choice).orElse(null) : null;
        return saved == null ? null : VolumeStructures.of(saved).freeSpace(finder);
    }
}
