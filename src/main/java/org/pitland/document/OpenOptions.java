package org.pitland.document;

import org.pitland.volume.VolumeChoice;

/**
 * How to open an image.
 *
 * @param readOnly change nothing on the host, not even to recover an interrupted save
 */
public record OpenOptions(boolean readOnly, VolumeChoice choice) {
    public static final OpenOptions EDIT = new OpenOptions(false, VolumeChoice.NEWEST);
    public static final OpenOptions READ = new OpenOptions(true, VolumeChoice.NEWEST);
}
