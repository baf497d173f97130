package org.pitland.document;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.pitland.boot.BootReferences;
import org.pitland.boot.BootUpdate;
import org.pitland.boot.EfiVolume;
import org.pitland.boot.Hybrid;
import org.pitland.io.ByteRange;
import org.pitland.io.CancelledException;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Shift;

/** One change of a document while it is being made. It becomes one step of the undo history, or leaves no trace. */
public final class Transaction {
    /** The work of a change. */
    @FunctionalInterface
    public interface Steps {
        void run(Transaction transaction) throws IOException;
    }

    /** Work that may be taken back. It returns whether it changed anything. */
    @FunctionalInterface
    public interface Attempt {
        boolean run() throws IOException;
    }

    private final Document document;
    private final ImageLayers image;
    private final ChangeLog log;

    Transaction(Document document, ImageLayers image, ChangeLog log) {
        this.log = log;
        this.document = document;
        this.image = image;
    }

    /** The image's bytes, counted as the volume counts them. */
    public OverlayDevice device() {
        return image.location().view();
    }

    /** The volume as the steps so far have left it. */
    public Volume volume() {
        return document.reopenedOrUnreadable();
    }

    /** Runs an editor of the chosen tree to its end. */
    public void edit(Document.Edit edit) throws IOException {
        if (document.volume() instanceof EfiVolume efi) {
            editBootImage(efi.reopened(), edit);
        } else {
            editOuter(edit);
        }
    }

    /** Edits the FAT volume of a boot entry, and gives the result to the file or the entry that holds it. */
    public void editBootImage(EfiVolume efi, Document.Edit edit) throws IOException {
        BootEntry entry = efi.entry();
        RefusedException.ifPresent(efi.fat().damage(), EfiVolume.titleOf(entry) + " is a damaged FAT image: ");
        Content edited = FatEdit.apply(device().snapshot(), entry.image(), document.now(), edit);
        if (entry.path().isEmpty()) {
            editOuter(editor -> editor.boot().set(efi.index(), BootEntry.Request.of(entry.platform()), edited));
            return;
        }
        EntryPath path = entry.path().get();
        Attributes attributes = Lookup.entry(efi.outer(), path).attributes().withTimes(document.now(), document.now());
        boolean inPlace = edited.size() == entry.image().length()
                && attempt(() -> {
                    editOuter(editor -> editor.replaceInPlace(path, edited, attributes));
                    return true;
                });
        if (!inPlace) {
            editOuter(editor -> {
                editor.delete(path);
                editor.createFile(path, edited, attributes);
            });
        }
    }

    /** If the edit frees the end of a mastered image, the image is cut to fit. */
    void editOuter(Document.Edit edit) throws IOException {
        BootUpdate boot = beginBootUpdate();
        // The editor gets a volume of its own, so that the document's stays good for reading if the edit fails.
        RecordingEditor editor =
                new RecordingEditor(document.outerVolume().reopened().edit(document.now()), log, boot);
        edit.apply(editor);
        editor.finish();
        boot.finish(Shift.NONE);
        if (editor.hasFreedEnd()) {
            long size = document.shrinkPlan().trimmedSize();
            if (size < device().size()) {
                editOuter(trimming -> trimming.resize(size, false));
            }
        }
    }

    /** Writes partition tables and the MBR's code for the volume as the steps so far have left it. */
    public Hybrid hybrid() throws IOException {
        return new Hybrid(device(), document.outerVolume().reopened(), log);
    }

    /** Runs work that moves the volume's data as a shift says, and then lets everything that points at that data follow. */
    public void moveData(Shift shift, Steps work) throws IOException {
        BootUpdate boot = beginBootUpdate();
        log.add(new ChangeLog.DataMoved());
        work.run(this);
        boot.finish(shift);
    }

    private BootUpdate beginBootUpdate() throws IOException {
        List<ChangeLog.BootFileGone> gone = Stream.of(document.log(), log)
                .flatMap(each -> each.ofKind(ChangeLog.BootFileGone.class))
                .toList();
        return BootUpdate.begin(device(), document.outerVolume().reopened(), log, gone);
    }

    /** Notes something that the user should know before this change is saved. */
    public void warn(String text) {
        log.add(new ChangeLog.Warning(text));
    }

    /** A format plans for a device that ends with its volume, so the tail is taken off a scratch copy and added to the sizes. */
    static ShrinkPlan shrinkPlan(OverlayDevice device, Volume volume, VolumeChoice choice) throws IOException {
        ByteRange tail = BootReferences.read(device, volume).tail();
        try (Overlay scratch = new Overlay(device)) {
            scratch.resize(tail.start());
            ShrinkPlan plan = (tail.length() == 0
                            ? volume
                            : Formats.open(scratch, choice).orElseThrow())
                    .shrinkPlan()
                    .orElseThrow();
            return new ShrinkPlan(
                    plan.gaps(),
                    plan.end(),
                    plan.unit(),
                    end -> plan.sizeFor().applyAsLong(end) + tail.length(),
                    plan.keptEnd(),
                    plan.trailing());
        }
    }

    /**
     * Runs work, and takes back only that work if it fails or leaves a volume that opened before unable to open.
     *
     * @return whether the work changed something, and stands
     */
    public boolean attempt(Attempt work) throws IOException {
        Overlay.Mark mark = image.overlay().mark();
        Volume before = volume();
        try {
            boolean changed = work.run();
            if (!(before instanceof UnreadableVolume)) {
                before.reopened();
            }
            return changed;
        } catch (CancelledException e) {
            throw e;
        } catch (IOException e) {
            image.overlay().revertTo(mark);
            return false;
        }
    }

    /** Checks the image as the steps so far have left it. */
    public CheckResult check(Progress progress) throws IOException {
        return document.check(volume(), progress);
    }
}
