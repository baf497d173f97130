package org.pitland.iso9660;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.IsoSessions;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeFormat;

/** ISO 9660 without UDF beside it. */
public final class IsoFormat implements VolumeFormat {
    @Override
    public Optional<Volume> open(OverlayDevice device, VolumeChoice choice) throws IOException {
        if (choice.tree().equals(Optional.of(VolumeChoice.Tree.UDF))) {
            return Optional.empty();
        }
        long start =
                choice.startBlock().isPresent() ? choice.startBlock().getAsLong() : IsoSessions.newestStart(device);
        Optional<IsoVolume> iso = IsoVolume.open(device, start, choice);
        if (iso.isPresent()) {
            // A volume whose root cannot be read counts as one that does not open.
            iso.get().root();
        }
        return iso.map(volume -> volume);
    }

    @Override
    public boolean isAnnounced(OverlayDevice device) throws IOException {
        return IsoImage.read(device, 0).isPresent();
    }

    @Override
    public OptionalLong bytesMissingAtStart(OverlayDevice device) throws IOException {
        return IsoSessions.bytesMissingAtStart(device);
    }
}
