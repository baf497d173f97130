package org.pitland.fat;

import java.io.IOException;
import java.nio.file.NotLinkException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.commit.CommitRules;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.ExtentContent;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.volume.Volume;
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

/** A FAT volume as a {@link Volume}. Names are found in any case, and by their short form too. */
public final class FatVolume implements Volume {
    private final FatImage image;
    private final String label;
    private @Nullable List<Finding> checked;

    private FatVolume(FatImage image) throws IOException {
        this.image = image;
        try {
            label = image.label();
        } catch (UnreadableException e) {
            throw e.about("the FAT volume's root folder");
        }
    }

    /** Opens the volume in a part of a device; empty if there is none. Only one that starts with its device can be edited. */
    public static Optional<FatVolume> open(OverlayDevice device, ByteRange place) throws IOException {
        Optional<FatImage> image = FatImage.read(device, place);
        return image.isPresent() ? Optional.of(new FatVolume(image.get())) : Optional.empty();
    }

    /** Makes an empty device a volume that is as small as can be, and is meant to grow to about so many bytes. */
    public static void format(BlockDevice device, long expectedBytes, int serial) throws IOException {
        FatWriter.writeEmpty(device, expectedBytes, serial);
    }

    @Override
    public FatVolume reopened() throws IOException {
        return new FatVolume(image.reopened());
    }

    @Override
    public int blockSize() {
        return image.geometry.sectorSize();
    }

    @Override
    public Entry root() {
        return FatImage.rootEntry();
    }

    @Override
    public List<Entry> list(Entry folder) throws IOException {
        folder.path().checkDepth();
        FatDirectory directory = image.directoryAt(folder.path());
        return directory.children().stream()
                .map(child -> image.entryOf(new FatImage.Found(folder.path().child(child.name()), directory, child)))
                .toList();
    }

    @Override
    public Optional<Entry> child(Entry folder, String name) throws IOException {
        return image.entryAt(folder.path().child(name));
    }

    @Override
    public Content content(Entry file) throws IOException {
        if (file.isFolder()) {
            throw file.path().refusal("this is a folder");
        }
        return new ExtentContent(image.device.intact(), dataRanges(file));
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) throws IOException {
        if (file.isFolder()) {
            return List.of();
        }
        FatImage.Found found = image.require(file.path());
        if (image.entryOf(found).id() != file.id()) {
            throw new DamageException("its folder has another entry of this name");
        }
        return image.dataOf(found.child());
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        throw new NotLinkException(link.path().toString());
    }

    @Override
    public List<Entry> streams(Entry entry) {
        return List.of();
    }

    @Override
    public Summary summary() throws IOException {
        Geometry geometry = image.geometry;
        return new Summary(
                label,
                geometry.title(),
                "img",
                blockSize(),
                geometry.clusters() * geometry.clusterSize(),
                limits().freeBytes());
    }

    @Override
    public Report report() throws IOException {
        Geometry geometry = image.geometry;
        long free = (long) image.table().freeClusters() * geometry.clusterSectors();
        String serial = HexFormat.of().withUpperCase().toHexDigits((int) BootSector.SERIAL.get(image.identity()));
        List<Report.Region> regions = new ArrayList<>(
                List.of(region(new ByteRange(0, geometry.table(0).start()), "RESERVED")));
        for (int i = 0; i < geometry.tables(); i++) {
            regions.add(region(geometry.table(i), "FAT"));
        }
        if (geometry.rootEntries() > 0) {
            regions.add(region(geometry.root(), "ROOT"));
        }
        regions.add(region(ByteRange.between(geometry.dataStart(), geometry.size()), "DATA"));
        return new Report(
                List.of(
                        new Report.Fact("label", label),
                        new Report.Fact(
                                "uuid", image.hasIdentity() ? serial.substring(0, 4) + "-" + serial.substring(4) : ""),
                        new Report.Fact("format", "fat" + geometry.bits()),
                        new Report.Fact("blocksize", (long) blockSize()),
                        new Report.Fact("clustersize", (long) geometry.clusterSize()),
                        new Report.Fact("blocks", geometry.sectors()),
                        new Report.Fact("usedblocks", geometry.sectors() - free),
                        new Report.Fact("freeblocks", free)),
                regions);
    }

    private Report.Region region(ByteRange range, String type) {
        return new Report.Region(
                image.onDevice(range).start() / blockSize(), Extent.blocksFor(range.length(), blockSize()), type);
    }

    @Override
    public List<LabelField> labelFields() {
        return List.of(new LabelField("label", "Label", label));
    }

    @Override
    public FormatSettings formatSettings() {
        return label.isEmpty() ? FormatSettings.NONE : FormatSettings.NONE.with(CommonOptions.LABEL, label);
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
        return new FatLayout(image);
    }

    @Override
    public VolumeHistory history() {
        return VolumeHistory.NONE;
    }

    @Override
    public List<Finding> findings() {
        return FatChecker.truncationOf(image).stream().toList();
    }

    @Override
    public CheckResult check(Progress progress) throws IOException {
        if (checked == null) {
            checked = FatChecker.check(image, progress);
        }
        return CheckResult.of(checked);
    }

    /** The first error that a check finds. An edit of such a volume could give one file's clusters to another. */
    public Optional<String> damage() throws IOException {
        return check(Progress.NONE).findings().stream()
                .filter(Finding::isError)
                .findFirst()
                .map(Finding::message);
    }

    @Override
    public List<RecoverableFile> recoverableFiles(Progress progress) {
        return List.of();
    }

    @Override
    public WriteStatus writeStatus() throws IOException {
        return new WriteStatus(
                damage().map(error -> "its FAT volume is damaged (" + error + "); fsck.vfat can repair that"),
                Optional.empty(),
                Optional.of(FatLimits.NO_RESIZING),
                Optional.empty());
    }

    @Override
    public Limits limits() throws IOException {
        return limits(false);
    }

    /** The limits of an edit that does or does not let the volume grow. */
    public Limits limits(boolean grows) throws IOException {
        long free = (long) image.table().freeClusters() * image.geometry.clusterSize();
        return new FatLimits(image.geometry.clusterSize(), () -> free, grows);
    }

    @Override
    public Optional<ShrinkPlan> shrinkPlan() {
        return Optional.empty();
    }

    @Override
    public VolumeEditor edit(Instant now) throws IOException {
        if (image.place.start() != 0) {
            throw new RefusedException("a FAT volume within another is edited through that one");
        }
        return new FatEditor(image.reopened(), now);
    }

    @Override
    public CommitRules commitRules() throws IOException {
        FatImage saved = FatImage.read(image.device.saved(), image.place).orElse(null);
        if (saved == null) {
            return CommitRules.KEEP_ALL;
        }
        List<ByteRange> free = saved.rangesOf(saved.table().runs(true));
        return CommitRules.of(range -> ByteRange.common(List.of(range), ByteRange.overlapping(free, range)));
    }
}
