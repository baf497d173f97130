package org.pitland.document;

import java.nio.file.Path;
import java.util.Optional;
import org.pitland.io.Progress;
import org.pitland.volume.VolumeChoice;

/**
 * How to open an image.
 *
 * @param readOnly change nothing on the host, not even to recover an interrupted save
 * @param map ddrescue's map of the image, instead of one that lies beside it
 * @param progress hears of the unpacking of a compressed image
 */
public record OpenOptions(boolean readOnly, VolumeChoice choice, Optional<Path> map, Progress progress) {
    public static final OpenOptions EDIT = new OpenOptions(false, VolumeChoice.NEWEST);
    public static final OpenOptions READ = new OpenOptions(true, VolumeChoice.NEWEST);

    public OpenOptions(boolean readOnly, VolumeChoice choice) {
        this(readOnly, choice, Optional.empty(), Progress.NONE);
    }

    public OpenOptions withProgress(Progress shown) {
        return new OpenOptions(readOnly, choice, map, shown);
    }
}
