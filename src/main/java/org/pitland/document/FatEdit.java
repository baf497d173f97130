package org.pitland.document;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.pitland.audit.SaveAudit;
import org.pitland.boot.BootUpdate;
import org.pitland.fat.FatFormat;
import org.pitland.fat.FatVolume;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Progress;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
import org.pitland.overlay.Provenance;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.edit.ChangeLog;

/**
 * Edits a FAT image apart from the image that holds it, and gives the result as content. That content refers straight to
 * the saved image and to the added files, so it costs little memory, however many edits follow each other.
 */
public final class FatEdit {
    private FatEdit() {}

    /** A new FAT image that is just large enough for what an edit adds, which is about so many bytes. */
    public static Content create(long expectedBytes, Instant now, Document.Edit edit) throws IOException {
        MemoryDevice empty = new MemoryDevice(0);
        FatVolume.format(empty, expectedBytes, (int) now.getEpochSecond());
        return apply(empty, empty.whole(), now, edit);
    }

    /** The image in a range of some content that no longer changes, after an edit. It grows as it must, and is audited. */
    static Content apply(Content source, ByteRange range, Instant now, Document.Edit edit) throws IOException {
        try (Overlay before = new Overlay(new MemoryDevice(0));
                Overlay device = placed(before, source, range)) {
            FatVolume volume = FatVolume.open(device, device.whole()).orElseThrow();
            ChangeLog log = new ChangeLog();
            RecordingEditor editor =
                    new RecordingEditor(volume.edit(now), log, BootUpdate.begin(device, volume, log, List.of()));
            editor.setGrowth(true);
            edit.apply(editor);
            editor.finish();
            SaveAudit.run(device, new Opener(device), log, volume.commitRules().unusedRanges(), Progress.NONE);
            return flattened(device);
        }
    }

    private static Overlay placed(Overlay base, Content source, ByteRange range) {
        base.place(new ByteRange(0, range.length()), source, range.start());
        return new Overlay(base);
    }

    private static Content flattened(Overlay device) throws IOException {
        // Only references are placed in it, so it has nothing to close.
        Overlay flat = new Overlay(new MemoryDevice(device.size()));
        long at = 0;
        for (Provenance.Run run : Provenance.of(device)) {
            if (run.isCopied()) {
                flat.place(
                        new ByteRange(at, run.length()), Content.of(device.read(at, Math.toIntExact(run.length()))), 0);
            } else {
                // An overlay that has grown reads as zeros past the end of its base.
                long present = Math.max(0, Math.min(run.length(), run.source().size() - run.position()));
                flat.place(new ByteRange(at, present), run.source(), run.position());
            }
            at += run.length();
        }
        return flat;
    }

    private record Opener(OverlayDevice whole) implements SaveAudit.Opener {
        @Override
        public Optional<Volume> open(OverlayDevice device, Optional<VolumeChoice.Tree> tree) throws IOException {
            return new FatFormat().open(device, VolumeChoice.NEWEST);
        }

        @Override
        public boolean isFoundAfresh() throws IOException {
            return open(whole, Optional.empty()).isPresent();
        }
    }
}
