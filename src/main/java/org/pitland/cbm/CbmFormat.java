package org.pitland.cbm;

import java.io.IOException;
import java.util.Optional;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeFormat;

/** Commodore and CMD disks. They have no signature, and are known by their size and content. */
public final class CbmFormat implements VolumeFormat {
    @Override
    public Optional<Volume> open(OverlayDevice device, VolumeChoice choice) throws IOException {
        return CbmVolume.open(device).map(volume -> volume);
    }

    @Override
    public Optional<String> whyUnsupported(OverlayDevice device) throws IOException {
        return UnsupportedImages.describe(device);
    }
}
