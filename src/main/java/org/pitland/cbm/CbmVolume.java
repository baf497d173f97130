package org.pitland.cbm;

import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.nio.file.NotLinkException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.cbm.check.CbmChecker;
import org.pitland.cbm.check.CbmProblem;
import org.pitland.cbm.check.SectorErrors;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.edit.CbmEditor;
import org.pitland.cbm.edit.DiskLabel;
import org.pitland.cbm.read.BlockUsage;
import org.pitland.cbm.read.CbmEntry;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.CbmRecoveryScan;
import org.pitland.cbm.read.CmdPartition;
import org.pitland.cbm.read.CmdPartitionTable;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.DosFileContent;
import org.pitland.cbm.read.Sectors;
import org.pitland.commit.CommitRules;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeHistory;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.edit.WriteStatus;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.NativeListing;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.VolumeLayout;

/** A Commodore or CMD disk image in one state. */
public final class CbmVolume implements Volume, NativeListing {
    private final CbmImage image;
    private final VolumeLayout layout;
    private final List<LabelField> settings;
    private final FindingLog findings = new FindingLog();

    private CbmVolume(CbmImage image) throws IOException {
        this.image = image;
        layout = new CbmLayout(image, image.addressing());
        settings = image.defaultDirectory().map(DiskLabel::of).orElse(List.of());
        image.roots().forEach(root -> CbmProblem.ofDirectory(root).ifPresent(findings::add));
    }

    /** Empty unless both size and content are those of a known type. */
    public static Optional<CbmVolume> open(OverlayDevice device) throws IOException {
        Optional<CbmImage> image = CbmImage.open(device);
        return image.isPresent() ? Optional.of(new CbmVolume(image.get())) : Optional.empty();
    }

    @Override
    public CbmVolume reopened() throws IOException {
        return new CbmVolume(image.reopened());
    }

    @Override
    public int blockSize() {
        return ChainBlock.SIZE;
    }

    @Override
    public Summary summary() throws IOException {
        return CbmReport.summaryOf(image);
    }

    @Override
    public Report report() throws IOException {
        return CbmReport.of(image);
    }

    @Override
    public Entry root() {
        return image.rootEntry();
    }

    private CbmEntry member(Entry entry) throws IOException {
        return image.find(entry.path()).orElseThrow(() -> Lookup.missing(entry.path()));
    }

    /** Empty for a partition table. */
    private Optional<DosDirectory> directoryOf(Entry folder) throws IOException {
        if (folder.path().isRoot()) {
            return image.table().isPresent() ? Optional.empty() : image.defaultDirectory();
        }
        CbmEntry member = member(folder);
        if (member.directory().isEmpty()) {
            // A damaged folder's content fails with the reason.
            content(folder);
            throw new NotDirectoryException(folder.path().toString());
        }
        CbmProblem.ofDirectory(member.directory().get()).ifPresent(findings::add);
        return member.directory();
    }

    @Override
    public List<Entry> list(Entry folder) throws IOException {
        Optional<DosDirectory> directory = directoryOf(folder);
        List<Entry> entries = new ArrayList<>();
        for (CbmEntry member : directory.isPresent() ? directory.get().files() : image.partitions()) {
            entries.add(member.entry());
        }
        return entries;
    }

    @Override
    public List<String> linesOf(Entry folder) throws IOException {
        Optional<DosDirectory> directory = directoryOf(folder);
        return directory.isPresent()
                ? DriveListing.of(directory.get())
                : DriveListing.of(image.table().orElseThrow());
    }

    @Override
    public List<Report.Fact> factsOf(Entry entry) throws IOException {
        return entry.path().isRoot() ? List.of() : DriveListing.factsOf(member(entry));
    }

    @Override
    public Optional<Entry> child(Entry folder, String name) throws IOException {
        return image.entryAt(folder.path().child(name));
    }

    @Override
    public Content content(Entry entry) throws IOException {
        if (entry.isFolder()) {
            throw entry.path().refusal("this is a folder");
        }
        CbmEntry member = member(entry);
        if (member instanceof DosFile file) {
            noteReadErrors(file);
            return DosFileContent.readWhole(file);
        }
        CmdPartition partition = (CmdPartition) member;
        if (!partition.fits()) {
            throw new DamageException(
                    image.table().orElseThrow().faultOf(partition).orElseThrow());
        }
        return new Slice(image.sectors().device(), partition.range());
    }

    private void noteReadErrors(DosFile file) throws IOException {
        file.parts().stream()
                .flatMap(part -> part.chain().blocks().stream())
                .filter(block -> image.sectors().errorOf(block) != 0)
                .findFirst()
                .ifPresent(block -> findings.add(CbmProblem.SECTOR_ERROR.at(
                        Sectors.offsetOf(block),
                        file.path() + ": its block " + file.disk().nameOf(block) + " gave "
                                + SectorErrors.describe(image.sectors().errorOf(block))
                                + ", so the bytes may be wrong")));
    }

    @Override
    public List<ByteRange> dataRanges(Entry entry) throws IOException {
        if (entry.kind() != EntryKind.FILE) {
            return List.of();
        }
        if (!(member(entry) instanceof DosFile file)) {
            return List.of(((CmdPartition) member(entry)).range());
        }
        List<ByteRange> ranges = new ArrayList<>();
        for (DosFile.Part part : file.parts()) {
            ranges.addAll(DosFileContent.rangesOf(part, image.sectors()));
        }
        return ranges;
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        throw new NotLinkException(link.path().toString());
    }

    @Override
    public List<Finding> findings() {
        return findings.all();
    }

    @Override
    public CheckResult check(Progress progress) throws IOException {
        return new CbmChecker(image.reopened(), progress);
    }

    @Override
    public List<RecoverableFile> recoverableFiles(Progress progress) throws IOException {
        return CbmRecoveryScan.scan(image.reopened(), progress);
    }

    @Override
    public List<LabelField> labelFields() {
        return settings;
    }

    @Override
    public WriteStatus writeStatus() {
        Optional<String> fault = image.table()
                .flatMap(table -> table.partitions().stream()
                        .map(table::faultOf)
                        .flatMap(Optional::stream)
                        .findFirst());
        return new WriteStatus(fault, fault, WriteStatus.FIXED_BY_FORMAT, Optional.empty());
    }

    @Override
    public VolumeEditor edit(Instant now) throws IOException {
        return new CbmEditor(image.reopened());
    }

    /** A block is unused only if the BAM and the chains agree that it is. */
    @Override
    public CommitRules commitRules() throws IOException {
        CbmImage saved = CbmImage.open(image.sectors().device().saved()).orElse(null);
        if (saved == null || !saved.shape().equals(image.shape())) {
            return CommitRules.KEEP_ALL;
        }
        BlockUsage census = new BlockUsage(saved);
        List<ByteRange> idle =
                new ArrayList<>(saved.table().map(CmdPartitionTable::gaps).orElse(List.of()));
        List<ByteRange> used = new ArrayList<>();
        for (DosDisk disk : census.disks()) {
            for (int block = disk.start(); block < disk.end(); block++) {
                if (!census.isUnused(disk, block)) {
                    // The entry of a 1581's subdirectory uses all its blocks, for which its own BAM speaks.
                    if (census.usersOf(disk, block) != 1 || !census.liesInSubdirectory(disk, block)) {
                        Sectors.rangeOf(block).appendTo(used);
                    }
                } else if (disk.bam().isFree(block)) {
                    Sectors.rangeOf(block).appendTo(idle);
                }
            }
        }
        List<ByteRange> unused = ByteRange.subtract(ByteRange.union(idle), ByteRange.union(used));
        return CommitRules.of(range -> ByteRange.common(List.of(range), unused));
    }

    @Override
    public FormatSettings formatSettings() throws IOException {
        return image.defaultDirectory()
                .map(root -> FormatSettings.NONE
                        .with(CommonOptions.LABEL, root.label())
                        .with(CbmFormatter.ID, root.id()))
                .orElse(FormatSettings.NONE.with(CommonOptions.LABEL, ""))
                .with(CbmFormatter.TYPE, image.shape().type());
    }

    @Override
    public Optional<NativeListing> nativeListing() {
        return Optional.of(this);
    }

    @Override
    public List<Entry> streams(Entry entry) {
        return List.of();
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
    public VolumeLayout layout() {
        return layout;
    }

    @Override
    public Limits limits() throws IOException {
        return reopened().edit(Instant.EPOCH).limits();
    }
}
