package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.boot.EfiVolume;
import org.pitland.bridge.UdfFormat;
import org.pitland.cbm.CbmFormat;
import org.pitland.disk.Disk;
import org.pitland.fat.FatFormat;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.iso9660.IsoFormat;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.NotAnImageException;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeFormat;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volumeset.StandaloneSet;

/** The list of volume formats, and the search for a volume in an image. */
final class Formats {
    /** The formats that have a signature, in the order in which they are tried. */
    private static final List<VolumeFormat> SIGNED = List.of(StandaloneSet::open, new UdfFormat(), new IsoFormat());

    /** The formats that are known by size and content. They are tried only on a whole image that has no signature. */
    private static final List<VolumeFormat> UNSIGNED = List.of(new CbmFormat(), new FatFormat());

    /** A volume, and where in the image it lies. */
    record Found(VolumeLocation location, Volume volume) {}

    /** Asks one format something. */
    @FunctionalInterface
    private interface Question<T> {
        Optional<T> of(VolumeFormat format) throws IOException;
    }

    private Formats() {}

    private static <T> Optional<T> firstAnswer(List<VolumeFormat> formats, Question<T> question) throws IOException {
        Optional<T> answer = Optional.empty();
        for (int i = 0; i < formats.size() && answer.isEmpty(); i++) {
            answer = question.of(formats.get(i));
        }
        return answer;
    }

    /** Looks in each place where an image may hold a volume. */
    static Optional<Found> search(OverlayDevice image, VolumeChoice choice) throws IOException {
        boolean announced = firstAnswer(
                        SIGNED, format -> format.isAnnounced(image) ? Optional.of(format) : Optional.empty())
                .isPresent();
        Optional<Volume> unsigned =
                announced ? Optional.empty() : firstAnswer(UNSIGNED, format -> format.open(image, choice));
        if (unsigned.isPresent()) {
            return Optional.of(new Found(VolumeLocation.whole(image), unsigned.get()));
        }
        List<VolumeLocation> locations = new ArrayList<>(VolumeLocation.partitions(image));
        // An image without a signature is searched as a whole last, since that search reads the most.
        locations.add(announced ? 0 : locations.size(), VolumeLocation.whole(image));
        for (VolumeFormat format : SIGNED) {
            format.bytesMissingAtStart(image)
                    .ifPresent(missing -> locations.add(0, VolumeLocation.loneSession(image, missing)));
        }
        for (VolumeLocation location : locations) {
            Optional<Volume> volume = open(location.view(), choice);
            if (volume.isPresent()) {
                return Optional.of(new Found(location, volume.get()));
            }
        }
        return Optional.empty();
    }

    /** Opens the volume that starts where a device does. */
    static Optional<Volume> open(OverlayDevice device, VolumeChoice choice) throws IOException {
        Optional<Volume> outer = firstAnswer(SIGNED, format -> format.open(device, choice.outer()));
        return outer.isEmpty() || choice.tree().orElse(null) != VolumeChoice.Tree.EFI
                ? outer
                : Optional.of(EfiVolume.in(device, outer.get()));
    }

    /** Explains why {@link #search} found nothing. {@code subject} starts the message. */
    static IOException failure(OverlayDevice image, VolumeChoice choice, String subject) throws IOException {
        Optional<String> damage = firstAnswer(SIGNED, format -> format.whyDamaged(image, choice));
        if (damage.isPresent()) {
            return new DamageException(subject + damage.get());
        }
        Optional<String> advice = OtherFiles.adviceFor(image);
        if (advice.isEmpty() && new Disk(image).hasHfs()) {
            advice = Optional.of("it is a Macintosh disc with only an HFS volume; hfsutils can read it");
        }
        Optional<String> unsupported =
                advice.isPresent() ? Optional.empty() : firstAnswer(UNSIGNED, format -> format.whyUnsupported(image));
        String lack = image.size() == 0
                ? "the file is empty"
                : "it has no UDF anchor" + (choice.tree().isPresent() ? "" : ", and no ISO 9660 descriptor either")
                        + "; if it once was one, 'pitland recover' may find its files";
        return new NotAnImageException(subject + unsupported.orElse("not a UDF image: " + advice.orElse(lack)));
    }

    /** Whether a device whose volume does not open has at least the remains of a volume. */
    static boolean hasRemains(OverlayDevice device, VolumeChoice choice) throws IOException {
        return firstAnswer(SIGNED, format -> format.whyDamaged(device, choice)).isPresent()
                || checkDamaged(device, choice, Progress.NONE).isPresent();
    }

    static Optional<CheckResult> checkDamaged(OverlayDevice device, VolumeChoice choice, Progress progress)
            throws IOException {
        return firstAnswer(SIGNED, format -> format.checkDamaged(device, choice, progress));
    }

    static List<RecoverableFile> scan(OverlayDevice device, VolumeChoice choice, Progress progress) throws IOException {
        return firstAnswer(
                        SIGNED,
                        format -> Optional.of(format.scan(device, choice, progress))
                                .filter(files -> !files.isEmpty()))
                .orElse(List.of());
    }

    /** Opens a volume of any format whose block size is known. */
    static Optional<Volume> reopen(OverlayDevice device, VolumeChoice choice, int blockSize) throws IOException {
        Optional<Volume> signed =
                VolumeChoice.isBlockSize(blockSize) ? open(device, choice.withBlockSize(blockSize)) : Optional.empty();
        return signed.isPresent() ? signed : firstAnswer(UNSIGNED, format -> format.open(device, choice));
    }
}
