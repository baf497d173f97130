package org.pitland.udf;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.commit.CommitRules;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.check.UdfCheck;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.edit.UdfEditor;
import org.pitland.udf.format.InheritedSettings;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.inspect.UdfReport;
import org.pitland.udf.inspect.VolumeStructures;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.recover.UdfRecovery;
import org.pitland.udf.resize.PartitionResizer;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.udf.tree.FileTree;
import org.pitland.udf.tree.VolumeLabels;
import org.pitland.udf.video.DvdStorage;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeHistory;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.edit.WriteStatus;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.NativeListing;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.VolumeLayout;
import org.pitland.volume.video.DvdCheck;

/**
 * A UDF volume as it is in one state of an image. An edit makes this object stale; {@link #reopened} reads the new
 * state. The class only joins the parts of {@code udf} to the {@link Volume} interface.
 */
public final class UdfVolume implements Volume {
    private final LogicalVolume volume;
    private final VolumeChoice choice;
    private final ForeignExtents.Finder finder;
    private final FileSetSequence fileSets;
    private final FileTree tree;
    private final FreeSpaceMap freeSpace;
    private final List<Finding> findingsAtOpening;

    /** The volume in the saved image, which is opened when an edit or a save first needs it. */
    private @Nullable UdfVolume saved;

    private UdfVolume(Session session, VolumeChoice choice, ForeignExtents.Finder finder) throws IOException {
        this.finder = finder;
        this.choice = choice;
        session.reportFindings();
        volume = asOf(LogicalVolume.open(session, choice.vatBlock()), choice.fileSet());
        fileSets = FileSetSequence.read(volume);
        tree = new FileTree(volume, fileSets.root());
        // Opening fails unless the root can be read.
        tree.root();
        freeSpace = new VolumeStructures(volume).freeSpace(finder);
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

    /**
     * Opens the UDF volume on a device; empty if there is none. If the main volume descriptors lead to no readable
     * root, the reserve's are tried.
     */
    public static Optional<UdfVolume> open(OverlayDevice device, VolumeChoice choice, ForeignExtents.Finder finder)
            throws IOException {
        Session session = SessionSearch.find(device, choice).orElse(null);
        return session == null ? Optional.empty() : Optional.of(open(session, choice, finder));
    }

    /** Opens the volume of a session that has just been found. */
    public static UdfVolume open(Session session, VolumeChoice choice, ForeignExtents.Finder finder)
            throws IOException {
        try {
            return new UdfVolume(session, choice, finder);
        } catch (UnreadableException e) {
            if (!session.hasDifferentReserve()) {
                throw e;
            }
            Session swapped = session.withSequencesSwapped();
            String message = "the main volume descriptors do not fit the volume; the reserve's are used";
            swapped.disc()
                    .report(
                            UdfProblem.MAIN_SEQUENCE_WRONG,
                            session.main().firstExtent().start(),
                            message);
            return new UdfVolume(swapped, choice, finder);
        }
    }

    @Override
    public UdfVolume reopened() throws IOException {
        UdfVolume fresh = openOn(device())
                .orElseThrow(() -> new DamageException("the volume's descriptors can no longer be found"));
        fresh.saved = saved;
        return fresh;
    }

    private Optional<UdfVolume> openOn(OverlayDevice device) throws IOException {
        return open(device, choice.withBlockSize(volume.blockSize()), finder);
    }

    public OverlayDevice device() {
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
                Summary.USUAL_EXTENSION,
                (int) size,
                volume.dataPartitions().stream().mapToLong(Partition::length).sum() * size,
                freeBlocks() * size);
    }

    /**
     * The free blocks that users are told of. A mastered disc has only what it records, whatever gaps its image has.
     */
    private long freeBlocks() throws IOException {
        long free = 0;
        for (PhysicalPartition data : volume.dataPartitions()) {
            OptionalLong recorded = volume.integrity().freeBlocks(data.reference());
            free += switch (freeSpace.basisOf(data)) {
                case RECORDED -> freeSpace.freeBlocks(data);
                case APPENDED -> data.length() - volume.vat().orElseThrow().block() - 1;
                case DERIVED -> Math.min(data.length(), recorded.orElse(0));
            };
        }
        return free;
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
    public List<Finding> findings() {
        return volume.disc().findings().all();
    }

    @Override
    public List<LabelField> labelFields() {
        return labels().fields();
    }

    @Override
    public UdfEditor edit(Instant now) throws IOException {
        EditContext context = new EditContext(
                freeSpace, saved().map(before -> before.freeSpace).orElse(null), now);
        context.setReopener(device -> openOn(device).orElseThrow().freeSpace);
        return new UdfEditor(context, fileSets.root());
    }

    @Override
    public CommitRules commitRules() throws IOException {
        Optional<UdfVolume> before = saved();
        return before.isEmpty() ? CommitRules.KEEP_ALL : UdfCommitRules.over(before.get().freeSpace);
    }

    @Override
    public int blockSize() {
        return volume.blockSize();
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) throws IOException {
        return tree.node(file).dataRanges(volume);
    }

    @Override
    public Optional<ShrinkPlan> shrinkPlan() throws IOException {
        return Optional.of(ShrinkPlanner.plan(freeSpace, this));
    }

    @Override
    public CheckResult check(Progress progress) throws IOException {
        return withDvdCheck(checkStructures(progress), now -> {
            UdfEditor editor = reopened().edit(now);
            editor.repairDvd();
            editor.finish();
        });
    }

    /** Adds the check of a DVD's files to that of the structures, if this volume could be a DVD. */
    public CheckResult withDvdCheck(CheckResult structures, DvdCheck.Repair repair) throws IOException {
        return DvdStorage.suits(volume) ? DvdCheck.after(structures, this, device(), repair) : structures;
    }

    public CheckResult checkStructures(Progress progress) throws IOException {
        return UdfCheck.of(device(), choice.withBlockSize(blockSize()), finder, progress)
                .orElseGet(() -> CheckResult.of(findings()));
    }

    @Override
    public List<RecoverableFile> recoverableFiles(Progress progress) throws IOException {
        return UdfRecovery.find(device(), choice.withBlockSize(blockSize()), progress);
    }

    @Override
    public FormatSettings formatSettings() {
        return InheritedSettings.of(volume, labels());
    }

    private VolumeLabels labels() {
        return VolumeLabels.of(volume, fileSets.current().bytes());
    }

    @Override
    public Optional<NativeListing> nativeListing() {
        return Optional.empty();
    }

    @Override
    public List<BootEntry> bootEntries() {
        return List.of();
    }

    @Override
    public VolumeLayout layout() {
        return new UdfLayout(volume, tree);
    }

    @Override
    public VolumeHistory history() throws IOException {
        return new VolumeHistory(EarlierStates.of(volume, fileSets, choice), fileSets.describe(volume));
    }

    @Override
    public WriteStatus writeStatus() throws IOException {
        int flags = FileSetSequence.protectionFlags(volume, fileSets.current().bytes());
        return new WriteStatus(
                FileSetSequence.protectionOf(flags),
                EditRefusal.describePressedDisc(volume, flags),
                volume.isWriteOnce(),
                volume.isAppendable(),
                EditRefusal.of(freeSpace, fileSets, findingsAtOpening),
                EditRefusal.ofRepair(volume, fileSets),
                PartitionResizer.fixedSizeReason(volume),
                volume.hasHfs() ? Optional.of(Disk.HFS_WARNING) : Optional.empty());
    }

    @Override
    public Limits limits() throws IOException {
        // An editor frees an unsaved virtual allocation table as it starts, so this one gets an overlay of its own.
        return openOn(new Overlay(device())).orElseThrow().edit(Instant.EPOCH).limits();
    }
}
