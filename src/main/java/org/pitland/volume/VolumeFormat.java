package org.pitland.volume;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.Progress;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.entry.RecoverableFile;

/** One kind of file system. To add a kind, implement this and list it in {@code document.Formats}. */
public interface VolumeFormat {
    /** Opens the volume that starts where the device does; empty if it holds none of this format. */
    Optional<Volume> open(OverlayDevice device, VolumeChoice choice) throws IOException;

    /** Whether the device starts with this format's signature, whether or not its volume opens. */
    default boolean isAnnounced(OverlayDevice device) throws IOException {
        return false;
    }

    /** For an image of a later session alone, how many bytes of the disc came before that session. */
    default OptionalLong bytesMissingAtStart(OverlayDevice device) throws IOException {
        return OptionalLong.empty();
    }

    /** Why no volume opens, if the device is evidently of this format. */
    default Optional<String> whyDamaged(OverlayDevice device, VolumeChoice choice) throws IOException {
        return Optional.empty();
    }

    /** What the device holds instead, if that is a relative of this format which Pitland does not read. */
    default Optional<String> whyUnsupported(OverlayDevice device) throws IOException {
        return Optional.empty();
    }

    /** Checks a volume that does not open, if enough of it is left. */
    default Optional<CheckResult> checkDamaged(OverlayDevice device, VolumeChoice choice, Progress progress)
            throws IOException {
        return Optional.empty();
    }

    /** Searches for the files of a volume that does not open. */
    default List<RecoverableFile> scan(OverlayDevice device, VolumeChoice choice, Progress progress)
            throws IOException {
        return List.of();
    }
}
