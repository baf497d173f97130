package org.pitland.iso9660;

import java.io.IOException;
import java.util.Optional;
import org.pitland.iso9660.read.IsoImage;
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
        Optional<IsoVolume> iso = IsoVolume.open(device, choice.startBlock().orElse(0), choice);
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
}
