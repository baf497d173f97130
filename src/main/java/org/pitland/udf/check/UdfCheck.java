package org.pitland.udf.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.OverlayDevice;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.edit.RepairEditor;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.inspect.UsedSpace;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.edit.ForeignExtents;

/** All passes over one state of a volume. It needs only the volume descriptors, not a readable root. */
public final class UdfCheck implements CheckResult {
    private final LogicalVolume volume;
    private final VolumeChoice selection;
    private final ForeignExtents.Finder finder;
    private final Defects defects;
    private final ClaimedBlocks usage;
    private final FreeSpaceMap vacancy;
    private final SpacePass space;
    private final TreePass tree;
    private BlockAddress root = new BlockAddress(0, 0);
    private boolean mendable;

    private UdfCheck(Session session, VolumeChoice selection, ForeignExtents.Finder finder, Progress progress)
            throws IOException {
        this.selection = selection;
        this.finder = finder;
        session.reportFindings();
        volume = LogicalVolume.open(session, selection.vatBlock());
        defects = new Defects(volume);
        usage = new ClaimedBlocks(volume);
        vacancy = UsedSpace.freeSpaceOf(volume, finder);
        space = new SpacePass(vacancy, defects, usage);
        tree = new TreePass(volume, defects, usage, progress);
        run(progress);
        volume.disc().findings().all().stream()
                .filter(finding -> UdfProblem.of(finding) != UdfProblem.METADATA_DAMAGED || defects.rawFixes.isEmpty())
                .forEach(defects::add);
    }

    /** Empty if the device has no UDF volume descriptors. */
    public static Optional<CheckResult> of(
            OverlayDevice device, VolumeChoice selection, ForeignExtents.Finder finder, Progress progress)
            throws IOException {
        Optional<Session> session = SessionSearch.find(device, selection, new FindingLog());
        if (session.isEmpty()) {
            return MissingAnchorCheck.inspect(device);
        }
        CheckResult first = attempt(session.get(), selection, finder, progress);
        if (errors(first) == 0
                || !session.get().reserve().isSound()
                || session.get().sequencesAgree()) {
            return Optional.of(first);
        }
        // Both sequences are well sealed, yet differ: the one that makes more sense of the volume is the true one.
        CheckResult second = attempt(
                SessionSearch.find(device, selection, new FindingLog())
                        .orElseThrow()
                        .withSequencesSwapped(),
                selection,
                finder,
                progress);
        if (errors(second) >= errors(first)) {
            return Optional.of(first);
        }
        long offset = session.get()
                .disc()
                .offsetOf(session.get().main().extents().get(0).start());
        return Optional.of(second.and(CheckResult.of(List.of(UdfProblem.MAIN_SEQUENCE_WRONG
                .at(offset, "the main volume descriptors do not fit the volume, but the reserve's do")
                .withFix("copy the reserve")))));
    }

    private static CheckResult attempt(
            Session session, VolumeChoice selection, ForeignExtents.Finder finder, Progress progress)
            throws IOException {
        try {
            return new UdfCheck(session, selection, finder, progress);
        } catch (UnreadableException e) {
            List<Finding> findings = new ArrayList<>(session.disc().findings().all());
            findings.add(UdfProblem.VOLUME_UNREADABLE.at(
                    session.disc().offsetOf(session.logicalVolume().sector()), String.valueOf(e.getMessage())));
            return CheckResult.of(findings);
        }
    }

    private static long errors(CheckResult inspection) {
        return inspection instanceof UdfCheck
                ? inspection.findings().stream().filter(Finding::isError).count()
                : Long.MAX_VALUE;
    }

    private void run(Progress progress) throws IOException {
        // Whatever lies on a missing member would look like damage, and be given up.
        if (volume.disc().findings().all().stream()
                .anyMatch(finding -> UdfProblem.of(finding) == UdfProblem.MEMBER_MISSING)) {
            return;
        }
        new VolumePass(volume, defects).run();
        PartitionPass partitions = new PartitionPass(volume, defects, usage);
        partitions.run();
        space.readRecords();
        FileSetSequence sets = FileSetSequence.read(volume);
        partitions.checkFileSets(sets);
        root = sets.root();
        List<String> rootLost = new ArrayList<>();
        Optional<FileNode> top = tree.read(root, () -> "/", rootLost::add);
        if (top.isPresent() && !tree.mayBeDirectory(top.get())) {
            rootLost.add(
                    "the file set leads to a " + FileType.describe(top.get().fileType()) + ", not to a folder");
            tree.broken = true;
        } else if (top.isPresent()) {
            tree.walk(top.get(), "", FileType.DIRECTORY, true);
        }
        walkSystemStreams(sets.current());
        tree.claimData();
        mendable = claimNeighbours()
                && volume.disc().findings().all().stream()
                        .noneMatch(finding -> UdfProblem.of(finding) == UdfProblem.TRUNCATED);

        OrphanPass orphans = new OrphanPass(volume, defects, usage, tree, progress);
        Partition entries = volume.partition(sets.current().address().partition());
        for (Partition partition : volume.spansVolumes() ? volume.partitions() : List.of(entries)) {
            orphans.search(partition, space.orphanSearchArea(partition, tree.broken));
        }
        if (!rootLost.isEmpty()) {
            Optional<BlockAddress> found = orphans.root();
            defects.add(
                    UdfProblem.ENTRY_UNREADABLE.at(
                            volume.offsetOf(sets.current().address()), "/: " + rootLost.get(0)),
                    found.isPresent() ? "point at the root again" : "make a new root",
                    Phase.SALVAGE,
                    mender -> mender.setRoot(found));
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

    private void walkSystemStreams(FileSetSequence.Descriptor fileSet) throws IOException {
        BlockAddress address = AllocationDescriptor.target(FileSetDescriptor.SYSTEM_STREAMS.in(fileSet.bytes()))
                .orElse(null);
        if (address == null) {
            return;
        }
        Optional<FileNode> node = tree.visited.containsKey(address)
                ? Optional.empty()
                : tree.read(address, () -> "the system streams", why -> {});
        if (node.isPresent() && node.get().isDirectory()) {
            tree.walk(node.get(), "the system streams", node.get().fileType(), false);
        } else {
            defects.add(
                    UdfProblem.ENTRY_UNREADABLE
                            .at(volume.offsetOf(fileSet.address()), "the pointer to the system streams leads to none")
                            .harmlessIf(true),
                    "clear the pointer",
                    Phase.ENTRIES,
                    mender -> mender.changeFileSet(descriptor ->
                            FileSetDescriptor.SYSTEM_STREAMS.in(descriptor).clear()));
        }
    }

    /** False if the neighbours are too damaged to tell what they use; their own check says why. */
    private boolean claimNeighbours() throws IOException {
        try {
            usage.claim(vacancy.foreignExtents().occupied(), false);
            return true;
        } catch (UnreadableException unknown) {
            return false;
        }
    }

    @Override
    public List<Finding> findings() {
        return mendable
                ? defects.findings()
                : defects.findings().stream().map(Finding::withoutFix).toList();
    }

    @Override
    public boolean repair(Instant now) throws IOException {
        if (!mendable || (defects.rawFixes.isEmpty() && defects.fixes.isEmpty())) {
            return false;
        }
        if (!defects.rawFixes.isEmpty()) {
            for (Defects.RawFix fix : defects.rawFixes) {
                fix.apply(now);
            }
            return true;
        }
        Map.Entry<Phase, List<Defects.Fix>> round = defects.fixes.firstEntry();
        RepairEditor mender = new RepairEditor(
                vacancy,
                savedVacancy(),
                root,
                space.freeRuns(round.getKey() == Phase.CLOSING),
                tree.highestId + 1,
                now);
        for (Defects.Fix fix : round.getValue()) {
            fix.apply(mender);
        }
        mender.finish();
        return true;
    }

    /** Only write-once media need to know what is saved; elsewhere the saved records are what is in doubt. */
    private @Nullable FreeSpaceMap savedVacancy() throws IOException {
        Optional<Session> saved = volume.isWriteOnce()
                ? SessionSearch.find(volume.disc().device().saved(), selection, new FindingLog())
                : Optional.empty();
        return saved.isEmpty()
                ? null
                : UsedSpace.freeSpaceOf(LogicalVolume.open(saved.get(), OptionalLong.empty()), finder);
    }
}
