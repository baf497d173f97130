package org.pitland.bridge;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.IsoVolume;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.overlay.OverlayDevice;
import org.pitland.udf.UdfVolume;
import org.pitland.udf.check.UdfCheck;
import org.pitland.udf.disc.UdfProbe;
import org.pitland.udf.recover.UdfRecovery;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeFormat;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.entry.RecoverableFile;

/** UDF, alone or as a bridge. The format lies here because UDF must leave the blocks of an ISO 9660 side alone. */
public final class UdfFormat implements VolumeFormat {
    @Override
    public Optional<Volume> open(OverlayDevice device, VolumeChoice choice) throws IOException {
        boolean askedFor = choice.startBlock().isPresent() || choice.tree().equals(Optional.of(VolumeChoice.Tree.UDF));
        // An ISO image that was written over a UDF disk leaves that disk's closing anchors behind.
        if (!askedFor && !isAnnounced(device) && IsoImage.read(device, 0).isPresent()) {
            return Optional.empty();
        }
        Optional<UdfVolume> udf;
        try {
            udf = UdfVolume.open(device, choice, IsoVolume::foreignExtents);
        } catch (UnreadableException e) {
            if (choice.tree().orElse(VolumeChoice.Tree.UDF) == VolumeChoice.Tree.UDF) {
                throw e;
            }
            // The ISO 9660 side was asked for, and can do without UDF.
            return Optional.empty();
        }
        return udf.isEmpty() ? Optional.empty() : Optional.of(BridgeVolume.joined(udf.get(), choice));
    }

    @Override
    public boolean isAnnounced(OverlayDevice device) throws IOException {
        return UdfProbe.startsAsUdf(device);
    }

    @Override
    public OptionalLong bytesMissingAtStart(OverlayDevice device) throws IOException {
        return UdfProbe.bytesMissingAtStart(device);
    }

    @Override
    public Optional<String> whyDamaged(OverlayDevice device, VolumeChoice choice) throws IOException {
        String reason = choice.blockSize().isEmpty()
                        && choice.startBlock().isEmpty()
                        && choice.lastBlock().isEmpty()
                ? "the image is truncated or damaged: it starts as UDF, but no anchor leads to its volume descriptors"
                : "there is no UDF volume with this block size, start or end; leave them out to have them detected";
        return isAnnounced(device) ? Optional.of(reason) : Optional.empty();
    }

    @Override
    public Optional<CheckResult> checkDamaged(OverlayDevice device, VolumeChoice choice, Progress progress)
            throws IOException {
        return UdfCheck.of(device, choice, IsoVolume::foreignExtents, progress);
    }

    @Override
    public List<RecoverableFile> scan(OverlayDevice device, VolumeChoice choice, Progress progress) throws IOException {
        return UdfRecovery.find(device, choice, progress);
    }
}
