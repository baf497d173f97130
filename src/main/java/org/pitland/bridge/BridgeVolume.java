package org.pitland.bridge;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.commit.CommitRules;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.IsoChecker;
import org.pitland.iso9660.IsoVolume;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.udf.UdfVolume;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.volume.FileLengths;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeHistory;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.edit.WriteStatus;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.NativeListing;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.VolumeLayout;

/**
 * A UDF volume and an ISO 9660 volume that share the data of their files. Either tree can be shown, but edits go
 * through UDF's tree.
 */
public final class BridgeVolume implements Volume {
    private final UdfVolume udf;
    private final IsoVolume iso;
    private final VolumeChoice choice;
    private final Volume shown;

    private BridgeVolume(UdfVolume udf, IsoVolume iso, VolumeChoice choice) {
        this.udf = udf;
        this.iso = iso;
        this.choice = choice;
        shown = choice.tree().orElse(VolumeChoice.Tree.UDF) == VolumeChoice.Tree.UDF ? udf : iso;
    }

    /** The UDF volume as a bridge, if ISO 9660 stands beside it. */
    static Volume joined(UdfVolume udf, VolumeChoice choice) throws IOException {
        Optional<IsoVolume> iso = udf.blockSize() == IsoDescriptor.SECTOR
                ? IsoVolume.open(udf.device(), udf.sessionStart() / udf.blockSize(), choice)
                : Optional.empty();
        if (iso.isEmpty() && choice.tree().orElse(VolumeChoice.Tree.UDF) != VolumeChoice.Tree.UDF) {
            throw new DamageException("the image has no ISO 9660 tree");
        }
        return iso.isEmpty() ? udf : new BridgeVolume(udf, iso.get(), choice);
    }

    @Override
    public Volume reopened() throws IOException {
        return joined(udf.reopened(), choice);
    }

    @Override
    public int blockSize() {
        return udf.blockSize();
    }

    @Override
    public Summary summary() throws IOException {
        Summary own = shown.summary();
        return new Summary(
                own.label(),
                own.format() + (shown == udf ? " + ISO 9660" : " + UDF"),
                own.extension(),
                own.blockSize(),
                own.capacity(),
                own.free());
    }

    @Override
    public Report report() throws IOException {
        return shown.report();
    }

    @Override
    public Entry root() throws IOException {
        return shown.root();
    }

    @Override
    public List<Entry> list(Entry folder) throws IOException {
        return shown.list(folder);
    }

    @Override
    public Optional<Entry> child(Entry folder, String name) throws IOException {
        return shown.child(folder, name);
    }

    @Override
    public Content content(Entry file) throws IOException {
        return shown.content(file);
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) throws IOException {
        return shown.dataRanges(file);
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        return shown.linkTarget(link);
    }

    @Override
    public List<Entry> streams(Entry entry) throws IOException {
        return shown.streams(entry);
    }

    /**
     * A truncated image is reported once. UDF's partition may end well before the image does, and then only ISO 9660
     * notices.
     */
    @Override
    public List<Finding> findings() {
        return Stream.concat(
                        udf.findings().stream(),
                        udf.findings().stream().anyMatch(UdfProblem.TRUNCATED::isKindOf)
                                ? Stream.empty()
                                : iso.findings().stream())
                .toList();
    }

    @Override
    public List<BootEntry> bootEntries() throws IOException {
        return iso.bootEntriesAmong(shown);
    }

    @Override
    public List<LabelField> labelFields() {
        return shown.labelFields();
    }

    @Override
    public Optional<ShrinkPlan> shrinkPlan() throws IOException {
        return udf.shrinkPlan();
    }

    @Override
    public VolumeEditor edit(Instant now) throws IOException {
        return new BridgeEditor(udf.edit(now), iso.image());
    }

    @Override
    public CommitRules commitRules() throws IOException {
        return udf.commitRules();
    }

    @Override
    public CheckResult check(Progress progress) throws IOException {
        IsoChecker.Reordering reordering = now -> {
            RefusedException.ifPresent(writeStatus().lastingReadOnlyReason(), "the directories cannot be moved: ");
            BridgeEditor editor = freshEditor(now);
            editor.reorderIso();
            editor.finish();
        };
        CheckResult structures =
                udf.checkStructures(progress).and(new IsoChecker(iso, new FileLengths(udf), reordering, progress));
        return udf.withDvdCheck(structures, now -> {
            BridgeEditor editor = freshEditor(now);
            editor.repairDvd();
            editor.finish();
        });
    }

    private BridgeEditor freshEditor(Instant now) throws IOException {
        return new BridgeEditor(udf.reopened().edit(now), iso.reopened().image());
    }

    @Override
    public List<RecoverableFile> recoverableFiles(Progress progress) throws IOException {
        return udf.recoverableFiles(progress);
    }

    @Override
    public FormatSettings formatSettings() throws IOException {
        return shown.formatSettings().with(CommonOptions.BRIDGE, true);
    }

    @Override
    public Optional<NativeListing> nativeListing() {
        return Optional.empty();
    }

    @Override
    public VolumeLayout layout() {
        return new BridgeLayout(shown.layout(), (shown == udf ? iso : udf).layout(), udf.layout());
    }

    @Override
    public VolumeHistory history() throws IOException {
        VolumeHistory earlier = udf.history();
        List<VolumeChoice.Alternative> all = new ArrayList<>(iso.otherTrees());
        all.add(0, new VolumeChoice.Alternative("UDF tree", choice.withTree(VolumeChoice.Tree.UDF)));
        all.addAll(earlier.alternatives());
        return new VolumeHistory(all, earlier.fileSets());
    }

    @Override
    public WriteStatus writeStatus() throws IOException {
        WriteStatus status = udf.writeStatus();
        if (shown != udf) {
            return status.withReadOnlyReason(Optional.of("only its UDF tree can be edited, and the others follow it"));
        }
        return status.isWriteOnce()
                ? status.withReadOnlyReason(
                        Optional.of("it is write-once, and its ISO 9660 side would have to be rewritten"))
                : status;
    }

    @Override
    public Limits limits() throws IOException {
        return new BridgeLimits(udf.limits(), iso.image());
    }
}
