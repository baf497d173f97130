package org.pitland.document;

import java.io.IOException;
import org.pitland.io.CancelledException;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.edit.VolumeEditor;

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
    private final OpenedImage image;

    Transaction(Document document, OpenedImage image) {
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

    /** Runs an editor to its end. If that frees the end of a mastered image, the image is cut to fit. */
    public void edit(Document.Edit edit) throws IOException {
        // The editor gets a volume of its own, so that the document's stays good for reading if the edit fails.
        VolumeEditor editor = document.volume().reopened().edit(document.now());
        edit.apply(editor);
        editor.finish();
        if (editor.size().hasFreedEnd()) {
            ShrinkPlan plan = document.volume().reopened().shrinkPlan().orElseThrow();
            long size = plan.sizeFor().applyAsLong(plan.dataEnd());
            if (size < device().size()) {
                edit(trimming -> trimming.size().resize(size, false));
            }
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
}
