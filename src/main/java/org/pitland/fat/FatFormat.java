package org.pitland.fat;

import java.io.IOException;
import java.util.Optional;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeFormat;

/** A FAT volume that fills its image, such as an installer's efi.img. Nothing but its parameters tells it. */
public final class FatFormat implements VolumeFormat {
    @Override
    public Optional<Volume> open(OverlayDevice device, VolumeChoice choice) throws IOException {
        boolean wanted = choice.tree().orElse(VolumeChoice.Tree.EFI) == VolumeChoice.Tree.EFI;
        return wanted ? FatVolume.open(device, device.whole()).map(volume -> volume) : Optional.empty();
    }
}
