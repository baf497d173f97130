package org.pitland.audit;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.boot.BootReferences;
import org.pitland.commit.CommitRules;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.edit.ChangeLog;

/**
 * Reads the overlay afresh before a save, and compares it with the log of what was asked. It shares only the readers with
 * the code that wrote. It proves three things:
 *
 * <ol>
 * <li>Each write lies where these edits may write ({@link WriteAudit}).
 * <li>Each added file's extents map to its source, and so do those of files that were moved ({@link FileAudit}).
 * <li>Each boot entry and partition leads to what it should ({@link ReferenceAudit}).
 * </ol>
 */
public final class SaveAudit {
    /** Opens the edited volume's kind of volume on a device. */
    public interface Opener {
        Optional<Volume> open(OverlayDevice device, Optional<VolumeChoice.Tree> tree) throws IOException;

        /** Whether the whole image holds a volume when it is searched as a file that is opened is. */
        boolean isFoundAfresh() throws IOException;
    }

    /** One state of the image, as the readers see it. */
    record State(OverlayDevice device, Volume volume, BootReferences references) {
        static State of(OverlayDevice device, Volume volume) throws IOException {
            return new State(device, volume, BootReferences.read(device, volume));
        }
    }

    private SaveAudit() {}

    /**
     * Returns only if the image may be saved, and throws an {@link AuditException} otherwise.
     *
     * @param unused tells the bytes that held nothing when the image was last saved; null for a new image
     */
    public static void run(
            OverlayDevice device, Opener opener, ChangeLog log, CommitRules.@Nullable Unused unused, Progress progress)
            throws IOException {
        State edited;
        try {
            AuditException.check(opener.isFoundAfresh(), "the edited image would not open");
            edited = State.of(
                    device,
                    opener.open(device, Optional.empty()).orElseThrow(() -> new DamageException("no volume is found")));
        } catch (UnreadableException e) {
            checkSourcesReadable(log, progress);
            AuditException failure = new AuditException("the edited image cannot be read: " + e.getMessage());
            failure.initCause(e);
            throw failure;
        }
        FileAudit files = new FileAudit(edited, log, progress);
        files.checkAdded(opener);
        OverlayDevice before = device.saved();
        Optional<Volume> volume = unused == null ? Optional.empty() : opener.open(before, Optional.empty());
        State saved = volume.isPresent() ? State.of(before, volume.get()) : null;
        ReferenceAudit.run(saved, edited, log, files);
        if (saved != null && unused != null) {
            if (log.ofKind(ChangeLog.DataMoved.class).findAny().isPresent()) {
                files.checkAllKept(saved);
            } else {
                new WriteAudit(saved, edited, log, files).run(unused, progress);
            }
        }
    }

    /** Added files are still read from their sources, and a damaged source is no fault of Pitland's. */
    private static void checkSourcesReadable(ChangeLog log, Progress progress) throws IOException {
        for (ChangeLog.Created file : log.ofKind(ChangeLog.Created.class).toList()) {
            try {
                long size = file.content().size();
                for (long at = 0; at < size; at += Content.CHUNK) {
                    progress.update("Reading", at, size);
                    file.content().read(at, (int) Math.min(Content.CHUNK, size - at));
                }
            } catch (UnreadableException e) {
                throw e.about(file.folder().child(file.name()));
            }
        }
    }
}
