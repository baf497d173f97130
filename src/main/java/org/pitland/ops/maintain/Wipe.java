package org.pitland.ops.maintain;

import java.io.IOException;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.ops.edit.BootEdits;
import org.pitland.ops.edit.Edits;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Entry;

/** Destroys the files or the label of an image. Neither can be undone. */
public final class Wipe {
    private static final String STEP = "Wiping";

    private Wipe() {}

    /** Fails unless the volume may be wiped. */
    public static void check(Document document) throws IOException {
        if (document.isInBootImage()) {
            throw new RefusedException(
                    "the EFI boot image is not wiped by itself; wipe the whole image, or delete its files");
        }
        if (document.volume().writeStatus().isWriteOnce()) {
            throw new RefusedException("a write-once volume cannot be wiped");
        }
        if (document.volume().writeStatus().protection() != Protection.NONE) {
            document.checkEditable();
        }
    }

    /** Deletes every file and boot entry and saves, then overwrites with zeros all that the empty volume does not need. */
    public static void files(Document document, Progress progress) throws IOException {
        check(document);
        long tail = document.references().tail().length();
        for (int i = document.volume().bootEntries().size() - 1; i >= 0; i--) {
            BootEdits.remove(document, i);
        }
        Volume volume = document.volume();
        Edits.delete(
                document, volume.list(volume.root()).stream().map(Entry::path).toList());
        document.edit("Forget deleted names", VolumeEditor::forgetDeleted);
        document.saver().renewChecksums(false);
        document.save(progress);
        // The zeroing is a save of its own, so that the old content is never copied into a journal.
        zero(document, WipedRanges.of(document, tail), progress);
    }

    /** Overwrites the structures by which the volume is recognised. */
    public static void label(Document document, Progress progress) throws IOException {
        check(document);
        zero(document, document.volume().layout().labelRanges(), progress);
    }

    private static void zero(Document document, List<ByteRange> ranges, Progress progress) throws IOException {
        document.saver().checkWritable();
        document.change(STEP, EditKind.LOW_LEVEL, transaction -> {
            for (ByteRange range : ranges) {
                transaction.device().erase(range);
            }
        });
        document.saver().saveDestroying((step, done, total) -> progress.update(STEP, done, total));
    }
}
