package org.pitland.document;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.container.DeadSectorMarkers;
import org.pitland.container.Holes;
import org.pitland.container.ImageSource;
import org.pitland.container.RescueMaps;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.MemoryDevice;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.Overlay;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.Finding;
import org.pitland.volume.format.Blueprint;

/**
 * An image as it was opened: its source, the overlay that takes its edits, and the volume that was found in it.
 *
 * @param source null for a new image, which exists only in its overlay
 */
record ImageLayers(@Nullable ImageSource source, Overlay overlay, VolumeLocation location, Volume volume)
        implements Closeable {
    /** The block size that the views use where there is no volume to tell. */
    private static final int USUAL_BLOCK_SIZE = 2048;

    /** Reads source, then containers, then partition or session, then volume. If that fails, the source is closed. */
    static ImageLayers open(ImageSource outermost, OpenOptions options, boolean anyway, Object subject)
            throws IOException {
        VolumeChoice choice = options.choice();
        List<ImageSource> sources;
        try {
            sources = Containers.unwrap(outermost, options);
        } catch (UnreadableException e) {
            throw e.about(subject);
        }
        ImageSource likeliest = sources.get(0);
        try {
            for (ImageSource source : sources) {
                DeadSectorMarkers markers = new DeadSectorMarkers(Holes.of(source));
                Overlay overlay = new Overlay(markers);
                Optional<Formats.Found> found = search(overlay, choice, anyway, subject);
                if (found.isPresent()) {
                    markers.limitTo(found.get().volume().blockSize());
                    return new ImageLayers(
                            source, overlay, found.get().location(), found.get().volume());
                }
            }
            Overlay overlay = new Overlay(new DeadSectorMarkers(Holes.of(likeliest)));
            if (!anyway) {
                IOException failure = Formats.failure(overlay, choice, subject + ": ");
                throw failure instanceof UnreadableException damage ? advised(damage, overlay, choice) : failure;
            }
            Volume standIn =
                    UnreadableVolume.orElse(() -> volumeIn(overlay, choice), USUAL_BLOCK_SIZE, overlay, choice);
            return new ImageLayers(likeliest, overlay, VolumeLocation.whole(overlay), standIn);
        } catch (IOException | RuntimeException e) {
            likeliest.close();
            throw e;
        }
    }

    private static Optional<Formats.Found> search(Overlay overlay, VolumeChoice choice, boolean anyway, Object subject)
            throws IOException {
        try {
            return Formats.search(overlay, choice);
        } catch (IOException e) {
            if (anyway) {
                return Optional.empty();
            }
            throw e instanceof UnreadableException damage ? advised(damage.about(subject), overlay, choice) : e;
        }
    }

    /** A failure with its way out. If the image opens without the user's choice, the choice is at fault and no damage. */
    private static IOException advised(UnreadableException damage, Overlay overlay, VolumeChoice choice)
            throws IOException {
        boolean chosen = !choice.equals(VolumeChoice.NEWEST)
                && search(overlay, VolumeChoice.NEWEST, true, "").isPresent();
        return chosen || WayOut.isIn(String.valueOf(damage.getMessage()))
                ? damage
                : damage.advising(WayOut.ofUnopened(overlay, choice));
    }

    private static Volume volumeIn(Overlay overlay, VolumeChoice choice) throws IOException {
        Optional<Formats.Found> found = Formats.search(overlay, choice);
        if (found.isEmpty()) {
            throw Formats.failure(overlay, choice, "");
        }
        return found.get().volume();
    }

    static ImageLayers formatted(Blueprint blueprint) throws IOException {
        Overlay overlay = new Overlay(new MemoryDevice(0, blueprint.segments()));
        try {
            blueprint.writeTo(overlay);
            return new ImageLayers(
                    null, overlay, VolumeLocation.whole(overlay), volumeIn(overlay, VolumeChoice.NEWEST));
        } catch (IOException | RuntimeException e) {
            overlay.close();
            throw e;
        }
    }

    /** What is unusual about the file, its containers or the volume's place in them. */
    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        for (ImageSource.Note note : source == null ? List.<ImageSource.Note>of() : source.notes()) {
            findings.add(new Finding(
                    note.code(),
                    note.isWarning() ? Finding.Severity.WARNING : Finding.Severity.NOTE,
                    0,
                    "",
                    note.message()));
        }
        if (!location.note().isEmpty()) {
            findings.add(new Finding("container", Finding.Severity.NOTE, 0, "", location.note()));
        }
        return findings;
    }

    /** Why no edit of any kind could be saved, which is so within a container. */
    Optional<String> readOnlyReason() {
        return source == null || source.committer().isPresent()
                ? Optional.empty()
                : lastNote(ImageSource.Note.CONTAINER).map(message -> message + "; convert it to edit it");
    }

    /** Why files should not be edited: an edit could put data on sectors that the map would go on calling lost. */
    Optional<String> unreadReason() {
        return lastNote(RescueMaps.NOTE).map(message -> message + "; finish the rescue, or move the map away");
    }

    private Optional<String> lastNote(String code) {
        return Stream.ofNullable(source)
                .flatMap(opened -> opened.notes().stream())
                .filter(note -> note.code().equals(code))
                .map(ImageSource.Note::message)
                .reduce((earlier, later) -> later);
    }

    /** What a copy of the image holds: the edited bytes, or for an image in a container, that container. */
    BlockDevice bytesToCopy() throws IOException {
        BlockDevice bytes = overlay;
        for (ImageSource inner = source;
                inner != null && inner.outer().isPresent();
                inner = inner.outer().get()) {
            bytes = inner.outer().get().bytes();
        }
        return bytes;
    }

    /**
     * The lost ranges of a copy of a part of {@link #bytesToCopy}, counted from the part's start. dvdisaster's markers are
     * left out, since the copy has them too.
     */
    List<ByteRange> lostInCopy(ByteRange part) throws IOException {
        List<ByteRange> lost = bytesToCopy().lostRanges(part);
        if (source != null && source.outer().isEmpty()) {
            lost = ByteRange.common(
                    lost,
                    source.bytes().lostRanges(part.intersect(source.bytes().whole())));
        }
        return ByteRange.moved(ByteRange.union(lost), -part.start());
    }

    @Override
    public void close() throws IOException {
        try (source) {
            overlay.close();
        }
    }
}
