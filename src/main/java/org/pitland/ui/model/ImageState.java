package org.pitland.ui.model;

import static org.pitland.text.Text.printable;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.pitland.document.Document;
import org.pitland.text.Text;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.Addressing;

/**
 * What the JavaFX thread knows of an image without asking its worker.
 *
 * @param revision rises with each edit, undo, redo and save
 */
public record ImageState(
        long revision,
        Optional<Path> file,
        Summary summary,
        Addressing addressing,

        long size,
        List<String> edits,
        Optional<String> nextRedo,
        Optional<String> readOnlyReason,
        boolean softlyProtected,
        Optional<String> editWarning) {
    static ImageState of(DocumentSnapshot snapshot) {
        Document document = snapshot.document();
        Optional<String> readOnly;
        boolean soft = false;
        Optional<String> warning = Optional.empty();
        try {
            readOnly = document.readOnlyReason();
            soft = readOnly.isPresent() && snapshot.volume().writeStatus().protection() == Protection.SOFT;
            warning = snapshot.volume().writeStatus().editWarning();
        } catch (IOException damage) {
            readOnly = Optional.of(Text.of(damage));
        }
        return new ImageState(
                snapshot.revision(),
                document.path(),
                snapshot.summary(),
                snapshot.addressing(),
                snapshot.whole().length(),
                document.history(),
                document.nextRedo(),
                readOnly,
                soft,
                warning);
    }

    /** The file's name, or the label of an image that has no file yet. */
    public String name() {
        return printable(file.map(Path::getFileName).map(Path::toString).orElse(summary.label()));
    }

    /** False for a file that was opened anyway, and after an edit that left nothing readable. */
    public boolean hasVolume() {
        return summary.capacity() > 0;
    }

    public boolean isModified() {
        return !edits.isEmpty();
    }

    public Optional<String> nextUndo() {
        return isModified() ? Optional.of(edits.get(edits.size() - 1)) : Optional.empty();
    }

    public int blockSize() {
        return summary.blockSize();
    }
}
