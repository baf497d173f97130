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
import org.pitland.cbm.read.Bam;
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

/**
 * A Commodore or CMD disk image as a {@link Volume}. If the image has a partition table, the root folder lists the
 * partitions. A check, a recovery and an edit each work on a freshly opened {@link CbmImage}, so that they do not
 * disturb the blocks that this volume has cached.
 */
public final class CbmVolume implements Volume, NativeListing {
    private final CbmImage image;
    private final VolumeLayout layout;
    private final List<LabelField> labelFields;
    private final FindingLog findings = new FindingLog();

    private CbmVolume(CbmImage image) throws IOException {
        this.image = image;
        layout = new CbmLayout(image, image.addressing());
        labelFields = image.defaultDirectory().map(DiskLabel::of).orElse(List.of());
        image.roots().forEach(root -> CbmProblem.ofDirectory(root).ifPresent(findings::add));
    }

    /** Opens an image; empty unless both its size and its content are those of a known type. */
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

    /** The directory of a folder; empty for the root of a partitioned image, which is its partition table. */
    private Optional<DosDirectory> directoryOf(Entry folder) throws IOException {
        if (folder.path().isRoot()) {
            return image.table().isPresent() ? Optional.empty() : image.defaultDirectory();
        }
        CbmEntry listed = image.entryOf(folder.path());
        if (listed.directory().isEmpty()) {
            // If the folder is damaged, asking for its content fails with the reason.
            content(folder);
            throw new NotDirectoryException(folder.path().toString());
        }
        CbmProblem.ofDirectory(listed.directory().get()).ifPresent(findings::add);
        return listed.directory();
    }

    @Override
    public List<Entry> list(Entry folder) throws IOException {
        Optional<DosDirectory> directory = directoryOf(folder);
        List<Entry> entries = new ArrayList<>();
        for (CbmEntry listed : directory.isPresent() ? directory.get().files() : image.partitions()) {
            entries.add(listed.entry());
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
        return entry.path().isRoot() ? List.of() : DriveListing.factsOf(image.entryOf(entry.path()));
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
        CbmEntry listed = image.entryOf(entry.path());
        if (listed instanceof DosFile file) {
            noteReadErrors(file);
            // This fails if a map lists one of the blocks as unread.
            for (int block : image.sectors()
                            .device()
                            .lostRanges(image.sectors().device().whole())
                            .isEmpty()
                    ? List.<Integer>of()
                    : file.blocks()) {
                image.sectors().device().intact().read(Sectors.offsetOf(block), ChainBlock.SIZE);
            }
            return DosFileContent.readWhole(file);
        }
        CmdPartition partition = (CmdPartition) listed;
        if (!partition.fits()) {
            throw new DamageException(
                    image.table().orElseThrow().faultOf(partition).orElseThrow());
        }
        return new Slice(image.sectors().device().intact(), partition.range());
    }

    /** Adds a finding for the first of a file's blocks that the drive could not read. */
    private void noteReadErrors(DosFile file) throws IOException {
        for (int block : file.blocks()) {
            int error = image.sectors().errorOf(block);
            if (error != 0) {
                String message = file.path() + ": its block " + file.disk().nameOf(block) + " gave "
                        + SectorErrors.describe(error) + ", so the bytes may be wrong";
                findings.add(CbmProblem.SECTOR_ERROR.at(Sectors.offsetOf(block), message));
                return;
            }
        }
    }

    @Override
    public List<ByteRange> dataRanges(Entry entry) throws IOException {
        if (entry.kind() != EntryKind.FILE) {
            return List.of();
        }
        if (!(image.entryOf(entry.path()) instanceof DosFile file)) {
            return List.of(((CmdPartition) image.entryOf(entry.path())).range());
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
        return labelFields;
    }

    @Override
    public WriteStatus writeStatus() {
        Optional<String> fault = image.table().flatMap(CmdPartitionTable::firstFault);
        return new WriteStatus(fault, fault, WriteStatus.FIXED_BY_FORMAT, Optional.empty());
    }

    @Override
    public VolumeEditor edit(Instant now) throws IOException {
        return new CbmEditor(image.reopened());
    }

    /**
     * A save may write a block without the journal only if, in the saved image, both the BAM and the chains say that
     * the block is free.
     */
    @Override
    public CommitRules commitRules() throws IOException {
        CbmImage saved = CbmImage.open(image.sectors().device().saved()).orElse(null);
        if (saved == null || !saved.shape().equals(image.shape())) {
            return CommitRules.KEEP_ALL;
        }
        BlockUsage usage = new BlockUsage(saved);
        List<ByteRange> free = new ArrayList<>();
        saved.table().ifPresent(table -> free.addAll(table.gaps()));
        List<ByteRange> used = new ArrayList<>();
        for (DosDisk disk : usage.disks()) {
            Bam bam = disk.bam();
            free.addAll(Sectors.rangesOf(disk.blocksWhere(block -> usage.isUnused(disk, block) && bam.isFree(block))));
            used.addAll(Sectors.rangesOf(disk.blocksWhere(block -> usage.isNeeded(disk, block))));
        }
        List<ByteRange> unused = ByteRange.subtract(ByteRange.union(free), ByteRange.union(used));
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
