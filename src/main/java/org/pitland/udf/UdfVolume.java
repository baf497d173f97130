package org.pitland.udf;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.commit.CommitRules;
import org.pitland.disk.Disk;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.TruncatedException;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.check.UdfCheck;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.udf.edit.UdfEditor;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.free.PartitionSpaceMap;
import org.pitland.udf.inspect.FileStructures;
import org.pitland.udf.inspect.UdfReport;
import org.pitland.udf.inspect.UsedSpace;
import org.pitland.udf.inspect.VolumeStructures;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.recover.UdfRecovery;
import org.pitland.udf.resize.PartitionResizer;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.udf.tree.FileTree;
import org.pitland.udf.tree.VolumeLabels;
import org.pitland.volume.FileSet;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.PartitionBlock;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;

/** A UDF volume in one state. */
public final class UdfVolume implements Volume {
    private final LogicalVolume volume;
    private final VolumeChoice selection;
    private final ForeignExtents.Finder finder;
    private final FileSetSequence fileSets;
    private final FileTree tree;
    private final FreeSpaceMap vacancy;
    private final List<Finding> findingsAtOpening;
    private @Nullable UdfVolume saved;

    private UdfVolume(Session session, VolumeChoice selection, ForeignExtents.Finder finder) throws IOException {
        this.finder = finder;
        this.selection = selection;
        session.reportFindings();
        volume = asOf(LogicalVolume.open(session, selection.vatBlock()), selection.fileSet());
        fileSets = FileSetSequence.read(volume);
        tree = new FileTree(volume, fileSets.root());
        tree.root();
        vacancy = UsedSpace.freeSpaceOf(volume, finder);
        findingsAtOpening = findings();
    }

    private static LogicalVolume asOf(LogicalVolume newest, OptionalLong wanted) throws IOException {
        if (wanted.isEmpty()) {
            return newest;
        }
        NavigableMap<Long, FileSetSequence.Descriptor> sets =
                FileSetSequence.read(newest).prevailing();
        if (!sets.containsKey(wanted.getAsLong())) {
            throw new DamageException("there is no file set " + wanted.getAsLong() + "; they run from "
                    + sets.firstKey() + " to " + sets.lastKey());
        }
        return wanted.getAsLong() == sets.lastKey() ? newest : newest.asOf(wanted.getAsLong());
    }

    /** The byte at which the session starts. */
    public long sessionStart() {
        return volume.disc().offsetOf(volume.session().start());
    }

    /** Opens the UDF volume on a device; empty if there is none. */
    public static Optional<UdfVolume> open(BlockDevice device, VolumeChoice selection, ForeignExtents.Finder finder)
            throws IOException {
        Optional<Session> session = SessionSearch.find(device, selection, new FindingLog());
        if (session.isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(new UdfVolume(session.get(), selection, finder));
        } catch (DamageException | TruncatedException e) {
            if (!session.get().reserve().isSound() || session.get().sequencesAgree()) {
                throw e;
            }
            Session spare = SessionSearch.find(device, selection, new FindingLog())
                    .orElseThrow()
                    .withSequencesSwapped();
            spare.disc()
                    .report(
                            UdfProblem.MAIN_SEQUENCE_WRONG,
                            spare.reserve().extents().get(0).start(),
                            "the main volume descriptors do not fit the volume; the reserve's are used");
            return Optional.of(new UdfVolume(spare, selection, finder));
        }
    }

    @Override
    public UdfVolume reopened() throws IOException {
        UdfVolume fresh = openOn(device())
                .orElseThrow(() -> new DamageException("the volume's descriptors can no longer be found"));
        fresh.saved = saved;
        return fresh;
    }

    private Optional<UdfVolume> openOn(BlockDevice device) throws IOException {
        return open(device, selection.withBlockSize(volume.blockSize()), finder);
    }

    public BlockDevice device() {
        return volume.disc().device();
    }

    private Optional<UdfVolume> saved() throws IOException {
        if (saved == null) {
            saved = openOn(device().saved()).orElse(null);
        }
        return Optional.ofNullable(saved);
    }

    @Override
    public Summary summary() throws IOException {
        long size = volume.blockSize();
        return new Summary(
                volume.label(),
                "UDF " + volume.revision(),
                (int) size,
                volume.dataPartitions().stream().mapToLong(Partition::length).sum() * size,
                freeBlocks() * size);
    }

    /** A pressed disc has no free space, whatever gaps its image has. */
    private long freeBlocks() throws IOException {
        long free = 0;
        for (PhysicalPartition data : volume.dataPartitions()) {
            free += freeBlocks(data);
        }
        return free;
    }

    private long freeBlocks(PhysicalPartition data) throws IOException {
        return switch (vacancy.basisOf(data)) {
            case RECORDED -> vacancy.freeBlocks(data);
            case APPENDED -> data.length() - volume.vat().orElseThrow().block() - 1;
            case DERIVED ->
                Math.min(
                        data.length(),
                        volume.integrity().freeBlocks(data.reference()).orElse(0));
        };
    }

    @Override
    public Report report() throws IOException {
        return UdfReport.of(volume, fileSets.current().bytes(), freeBlocks());
    }

    @Override
    public Entry root() throws IOException {
        return tree.root();
    }

    @Override
    public List<Entry> list(Entry folder) throws IOException {
        return tree.list(folder);
    }

    @Override
    public Optional<Entry> child(Entry folder, String name) throws IOException {
        return tree.child(folder, name);
    }

    @Override
    public Content content(Entry file) throws IOException {
        return tree.node(file).content(volume).requireComplete();
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        return tree.linkTarget(link);
    }

    @Override
    public List<Entry> streams(Entry entry) throws IOException {
        return tree.streams(entry);
    }

    @Override
    public ByteRange placeOf(Entry entry) throws IOException {
        return new ByteRange(volume.offsetOf(tree.node(entry).icb().location()), volume.blockSize());
    }

    @Override
    public List<Structure> structures() {
        return new VolumeStructures(volume).all();
    }

    @Override
    public Structure structureOf(Entry entry) throws IOException {
        return new FileStructures(volume).of(tree, entry);
    }

    @Override
    public List<SpaceMap> spaceMaps() throws IOException {
        return PartitionSpaceMap.of(volume);
    }

    @Override
    public List<Finding> findings() {
        return volume.disc().findings().all();
    }

    @Override
    public Optional<Structure> recognise(long offset) throws IOException {
        return new VolumeStructures(volume).recognise(offset / volume.blockSize());
    }

    @Override
    public List<LabelField> labelFields() {
        return VolumeLabels.of(volume, fileSets.current().bytes()).settings();
    }

    @Override
    public Protection protection() {
        return FileSetSequence.protectionOf(
                FileSetSequence.protectionFlags(volume, fileSets.current().bytes()));
    }

    @Override
    public boolean isWriteOnce() {
        return volume.isWriteOnce();
    }

    @Override
    public boolean isAppendable() {
        return volume.isAppendable();
    }

    @Override
    public List<ByteRange> labelRanges() {
        List<ByteRange> ranges = new ArrayList<>(volume.session().descriptorRanges());
        volume.integrity()
                .descriptors()
                .forEach(descriptor ->
                        ranges.add(volume.disc().rangeOf(volume.disc().sectorsOf(descriptor))));
        for (VolumeSetMember member : volume.otherMembers()) {
            member.session().descriptorRanges().forEach(range -> ranges.add(range.moved(member.origin())));
        }
        return ByteRange.union(ranges);
    }

    @Override
    public Optional<String> lastingReadOnlyReason() throws IOException {
        return EditRefusal.of(vacancy, fileSets, findingsAtOpening);
    }

    @Override
    public UdfEditor edit(Instant now) throws IOException {
        return new UdfEditor(
                new EditContext(vacancy, saved().map(before -> before.vacancy).orElse(null), now), fileSets.root());
    }

    @Override
    public CommitRules commitRules() throws IOException {
        Optional<UdfVolume> before = saved();
        return before.isEmpty() ? CommitRules.KEEP_ALL : UdfCommitRules.over(before.get().vacancy);
    }

    @Override
    public int blockSize() {
        return volume.blockSize();
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) throws IOException {
        return tree.node(file).content(volume).locate(0, file.size());
    }

    @Override
    public List<PartitionBlock> addressesOf(long offset) {
        return volume.partitions().stream()
                .flatMap(partition -> partition.blockAt(offset / volume.blockSize()).stream()
                        .mapToObj(block -> new PartitionBlock(partition.reference(), partition.kind(), block)))
                .toList();
    }

    @Override
    public OptionalLong offsetOf(int partition, long block) {
        try {
            return block < 0
                    ? OptionalLong.empty()
                    : OptionalLong.of(volume.offsetOf(new BlockAddress(partition, block)));
        } catch (DamageException unmapped) {
            return OptionalLong.empty();
        }
    }

    @Override
    public List<VolumeChoice.Alternative> alternatives() throws IOException {
        return EarlierStates.of(volume, fileSets, selection);
    }

    @Override
    public Optional<String> fixedSizeReason() {
        return PartitionResizer.fixedSizeReason(volume);
    }

    @Override
    public ShrinkPlan shrinkPlan() throws IOException {
        return ShrinkPlanner.roomIn(vacancy, this);
    }

    @Override
    public Optional<String> editWarning() throws IOException {
        return UsedSpace.hasHfs(volume) ? Optional.of(Disk.HFS_WARNING) : Optional.empty();
    }

    @Override
    public CheckResult check(Progress progress) throws IOException {
        return UdfCheck.of(device(), selection.withBlockSize(blockSize()), finder, progress)
                .orElseGet(() -> CheckResult.of(findings()));
    }

    @Override
    public Optional<String> repairRefusal() throws IOException {
        return EditRefusal.ofRepair(volume, fileSets);
    }

    @Override
    public List<RecoverableFile> recoverableFiles(Progress progress) throws IOException {
        return UdfRecovery.find(device(), selection.withBlockSize(blockSize()), progress);
    }

    @Override
    public List<FileSet> fileSets() throws IOException {
        return fileSets.describe(volume);
    }
}
