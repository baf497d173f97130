package org.pitland.boot;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.pitland.commit.CommitRules;
import org.pitland.fat.FatVolume;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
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
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.NativeListing;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.VolumeLayout;

/**
 * The FAT volume in a UEFI boot image, read where it lies in the outer image. It has no editor of its own, since a change
 * of it is a change of the outer volume.
 *
 * @param index of the boot entry
 */
public record EfiVolume(OverlayDevice device, Volume outer, int index, BootEntry entry, FatVolume fat)
        implements Volume {
    /** The volume of the first UEFI entry. */
    public static EfiVolume in(OverlayDevice device, Volume outer) throws IOException {
        List<BootEntry> entries = outer.bootEntries();
        for (int i = 0; i < entries.size(); i++) {
            if (entries.get(i).platform() == BootEntry.Platform.UEFI) {
                return of(device, outer, i, entries.get(i));
            }
        }
        throw new RefusedException("the image has no UEFI boot entry, and so no EFI tree");
    }

    public static EfiVolume of(OverlayDevice device, Volume outer, int index, BootEntry entry) throws IOException {
        return new EfiVolume(device, outer, index, entry, open(device, entry.image(), titleOf(entry)));
    }

    private static FatVolume open(OverlayDevice device, ByteRange place, String title) throws IOException {
        try {
            return FatVolume.open(device, place)
                    .orElseThrow(() -> new RefusedException(title
                            + " is not a FAT image; UEFI boots from one, which can be made from the"
                            + " folder that holds EFI/BOOT"));
        } catch (UnreadableException e) {
            throw e.about(title);
        }
    }

    /** Fails, naming {@code title}, unless some content is a sound FAT volume. */
    public static void checkBootable(Content image, String title) throws IOException {
        try (Overlay device = new Overlay(new MemoryDevice(0))) {
            device.place(image.whole(), image, 0);
            RefusedException.ifPresent(
                    open(device, device.whole(), title).damage(), title + " is a damaged FAT image: ");
        } catch (UnreadableException e) {
            RefusedException refusal = new RefusedException(String.valueOf(e.getMessage()));
            refusal.initCause(e);
            throw refusal;
        }
    }

    /** Names an entry's image in a sentence. */
    public static String titleOf(BootEntry entry) {
        return entry.path().map(EntryPath::toString).orElse("the EFI boot image");
    }

    @Override
    public EfiVolume reopened() throws IOException {
        return in(device, outer.reopened());
    }

    @Override
    public Summary summary() throws IOException {
        Summary own = fat.summary();
        return new Summary(
                own.label(), own.format(), outer.summary().extension(), own.blockSize(), own.capacity(), own.free());
    }

    @Override
    public WriteStatus writeStatus() throws IOException {
        WriteStatus own = fat.writeStatus();
        WriteStatus around = outer.writeStatus();
        return new WriteStatus(
                around.readOnlyReason().or(own::readOnlyReason),
                own.repairRefusal(),
                own.fixedSizeReason(),
                around.editWarning());
    }

    @Override
    public Limits limits() throws IOException {
        return fat.limits(true);
    }

    @Override
    public CommitRules commitRules() throws IOException {
        return outer.commitRules();
    }

    @Override
    public int blockSize() {
        return fat.blockSize();
    }

    @Override
    public Entry root() {
        return fat.root();
    }

    @Override
    public List<Entry> list(Entry folder) throws IOException {
        return fat.list(folder);
    }

    @Override
    public Optional<Entry> child(Entry folder, String name) throws IOException {
        return fat.child(folder, name);
    }

    @Override
    public Content content(Entry file) throws IOException {
        return fat.content(file);
    }

    @Override
    public List<ByteRange> dataRanges(Entry file) throws IOException {
        return fat.dataRanges(file);
    }

    @Override
    public String linkTarget(Entry link) throws IOException {
        return fat.linkTarget(link);
    }

    @Override
    public List<Entry> streams(Entry owner) {
        return fat.streams(owner);
    }

    @Override
    public Report report() throws IOException {
        return fat.report();
    }

    @Override
    public List<LabelField> labelFields() {
        return fat.labelFields();
    }

    @Override
    public FormatSettings formatSettings() {
        return fat.formatSettings();
    }

    @Override
    public Optional<NativeListing> nativeListing() {
        return fat.nativeListing();
    }

    @Override
    public List<BootEntry> bootEntries() {
        return fat.bootEntries();
    }

    @Override
    public VolumeLayout layout() {
        return fat.layout();
    }

    @Override
    public VolumeHistory history() {
        return fat.history();
    }

    @Override
    public List<Finding> findings() {
        return fat.findings();
    }

    @Override
    public CheckResult check(Progress progress) throws IOException {
        return fat.check(progress);
    }

    @Override
    public List<RecoverableFile> recoverableFiles(Progress progress) {
        return fat.recoverableFiles(progress);
    }

    @Override
    public Optional<ShrinkPlan> shrinkPlan() {
        return fat.shrinkPlan();
    }

    @Override
    public VolumeEditor edit(Instant now) throws IOException {
        return fat.edit(now);
    }
}
