package org.pitland.document;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.commit.CommitRules;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.overlay.OverlayDevice;
import org.pitland.text.Text;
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
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.NativeListing;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.PartitionBlocks;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.VolumeLayout;

/** Stands in for a volume that cannot be opened, so that its bytes can still be seen, changed and saved. */
record UnreadableVolume(Opener opener, String reason, int blockSize, OverlayDevice device, VolumeChoice choice)
        implements Volume, VolumeLayout {
    /** Tries to open the real volume. */
    @FunctionalInterface
    interface Opener {
        Volume open() throws IOException;
    }

    /** The volume that {@code opener} opens, or else a stand-in that keeps the opener for another try. */
    static Volume orElse(Opener opener, int blockSize, OverlayDevice device, VolumeChoice choice) {
        try {
            return opener.open();
        } catch (IOException e) {
            return new UnreadableVolume(opener, Text.of(e), blockSize, device, choice);
        }
    }

    private DamageException failure() {
        return new DamageException(reason);
    }

    @Override
    public Volume reopened() throws IOException {
        return opener.open();
    }

    @Override
    public Summary summary() {
        return new Summary("", "Unreadable", Summary.USUAL_EXTENSION, blockSize, 0, 0);
    }

    @Override
    public Report report() throws IOException {
        throw failure();
    }

    @Override
    public Entry root() {
        return new Entry(EntryPath.ROOT, EntryKind.FOLDER, 0, Attributes.of(0, Instant.EPOCH), 0, 1);
    }

    @Override
    public List<Entry> list(Entry folder) {
        return List.of();
    }

    @Override
    public Optional<Entry> child(Entry folder, String name) {
        return Optional.empty();
    }

    @Override
    public Content content(Entry file) throws IOException {
        throw failure();
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) {
        return List.of();
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        throw failure();
    }

    @Override
    public ByteRange placeOf(Entry entry) {
        return new ByteRange(0, 0);
    }

    @Override
    public List<Structure> structures() {
        return List.of(structureOf(root()));
    }

    @Override
    public Structure structureOf(Entry entry) {
        return new Structure(null, Structure.UNREADABLE).withDetail(reason);
    }

    @Override
    public List<SpaceMap> spaceMaps() {
        return List.of();
    }

    @Override
    public List<Finding> findings() {
        return List.of(new Finding("volume-unreadable", Finding.Severity.ERROR, 0, "", reason));
    }

    @Override
    public List<LabelField> labelFields() {
        return List.of();
    }

    @Override
    public List<ByteRange> labelRanges() throws IOException {
        throw failure();
    }

    @Override
    public VolumeEditor edit(Instant now) throws IOException {
        throw failure();
    }

    @Override
    public CommitRules commitRules() {
        return CommitRules.KEEP_ALL;
    }

    @Override
    public CheckResult check(Progress progress) throws IOException {
        return Formats.checkDamaged(device, choice, progress).orElseGet(() -> CheckResult.of(findings()));
    }

    @Override
    public FormatSettings formatSettings() {
        return FormatSettings.NONE;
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
    public Optional<ShrinkPlan> shrinkPlan() {
        return Optional.empty();
    }

    @Override
    public VolumeHistory history() {
        return VolumeHistory.NONE;
    }

    @Override
    public List<Entry> streams(Entry entry) {
        return List.of();
    }

    @Override
    public VolumeLayout layout() {
        return this;
    }

    @Override
    public Addressing addressing() {
        return Addressing.linear(blockSize);
    }

    @Override
    public Optional<Structure> recognise(long offset) {
        return Optional.empty();
    }

    @Override
    public List<PartitionBlocks> partitions() {
        return List.of();
    }

    @Override
    public WriteStatus writeStatus() {
        return new WriteStatus(Optional.of(reason), Optional.empty(), WriteStatus.FIXED_BY_FORMAT, Optional.empty());
    }

    @Override
    public List<RecoverableFile> recoverableFiles(Progress progress) throws IOException {
        return Formats.scan(device, choice, progress);
    }

    @Override
    public Limits limits() throws IOException {
        throw failure();
    }

    @Override
    public OptionalLong isoSession() {
        return OptionalLong.empty();
    }
}
