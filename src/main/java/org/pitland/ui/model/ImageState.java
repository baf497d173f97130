package org.pitland.ui.model;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.document.Document;
import org.pitland.text.Sizes;
import org.pitland.text.Text;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Medium;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.Addressing;

/**
 * What the JavaFX thread knows of an image without asking its worker.
 *
 * @param revision rises with each edit, undo, redo and save
 * @param warnings what the user should know before the edits are saved
 * @param medium what the volume is meant for, as far as its format tells
 * @param showsUsualTree false if the user has turned to another tree, session or generation
 * @param staleChecksums the image's own checksums that the edits have made stale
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
        List<String> warnings,
        List<String> staleChecksums,
        Optional<Medium> medium,
        boolean showsUsualTree,
        boolean showsBootImage) {
    static ImageState of(DocumentSnapshot snapshot) {
        Document document = snapshot.document();
        Optional<String> readOnly;
        boolean soft = false;
        List<String> warnings = new ArrayList<>();
        List<String> checksums = List.of();
        Optional<Medium> medium = Optional.empty();
        try {
            readOnly = document.readOnlyReason();
            soft = readOnly.isPresent() && snapshot.volume().writeStatus().protection() == Protection.SOFT;
            FormatSettings settings =
                    snapshot.summary().capacity() > 0 ? snapshot.volume().formatSettings() : FormatSettings.NONE;
            medium = settings.has(CommonOptions.MEDIUM)
                    ? Optional.of(settings.get(CommonOptions.MEDIUM, Medium.HD))
                    : medium;
            if (document.isModified()) {
                snapshot.volume().writeStatus().editWarning().ifPresent(warnings::add);
                warnings.addAll(document.saver().warnings());
                checksums = document.saver().staleChecksums();
            }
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
                warnings,
                checksums,
                medium,
                document.choice().withCharset(Optional.empty()).equals(VolumeChoice.NEWEST),
                document.isInBootImage());
    }

    /** The file's name, or the label of an image that has no file yet. A boot image within it may have no label. */
    public String name() {
        return printable(file.map(Path::getFileName)
                .map(Path::toString)
                .orElse(summary.label().isEmpty() ? summary.format() : summary.label()));
    }

    /** The name of what the file list shows, which may be only the EFI boot image within the image. */
    public String treeName() {
        return showsBootImage ? text("tree.efi-of", name()) : name();
    }

    /** What the image's name should end in. Other programs expect an .iso file to have the blocks of an optical disc. */
    public String extension() {
        boolean isDisk = medium.equals(Optional.of(Medium.HD)) && blockSize() != 2048;
        return isDisk && summary.extension().equals(Summary.USUAL_EXTENSION) ? "img" : summary.extension();
    }

    /** The smallest disc that holds the image and is a Blu-ray if the image is for one, by the name of its size. */
    public Optional<String> disc() {
        long least = medium.filter(Medium::isBluRay)
                .map(meant -> meant.capacity().orElse(0))
                .orElse(0L);
        return Stream.of("cd", "dvd", "dvd-dl", "bd", "bd-dl", "bd-xl")
                .filter(disc -> Sizes.parse(disc) >= Math.max(size, least))
                .findFirst();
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
