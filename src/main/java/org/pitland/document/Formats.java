package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.bridge.BridgeVolume;
import org.pitland.cbm.CbmVolume;
import org.pitland.cbm.UnsupportedImages;
import org.pitland.io.BlockDevice;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.TruncatedException;
import org.pitland.iso9660.IsoVolume;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.text.Text;
import org.pitland.udf.check.UdfCheck;
import org.pitland.udf.disc.UdfProbe;
import org.pitland.volume.NotAnImageException;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.CheckResult;
import org.pitland.volumeset.StandaloneSet;

/** Finds out what an image holds, and where. */
public final class Formats {
    public record Found(VolumeLocation container, Volume volume) {}

    /** What a file that is no image may be instead, by the bytes at an offset. */
    private record Signature(long offset, String hex, String advice) {
        boolean matches(Content file) throws IOException {
            byte[] magic = HexFormat.of().parseHex(hex);
            long position = offset < 0 ? file.size() + offset : offset;
            return position >= 0
                    && position + magic.length <= file.size()
                    && Arrays.equals(file.read(position, magic.length), magic);
        }
    }

    private static final int USUAL_BLOCK = 2048;
    private static final List<Signature> OTHERS = List.of(
            new Signature(0, "504b0304", "it is a zip archive; unpack it first"),
            new Signature(0, "1f8b", "it is compressed with gzip; unpack it first"),
            new Signature(0, "fd377a585a00", "it is compressed with xz; unpack it first"),
            new Signature(0, "425a68", "it is compressed with bzip2; unpack it first"),
            new Signature(0, "28b52ffd", "it is compressed with zstd; unpack it first"),
            new Signature(0, "377abcaf271c", "it is a 7z archive; unpack it first"),
            new Signature(0, "526172211a07", "it is a rar archive; unpack it first"),
            new Signature(-512, "6b6f6c79", "it is an Apple disk image (dmg); convert it to a raw image first"));

    private Formats() {}

    /** {@code subject} starts the message of a failure. */
    public static Found open(BlockDevice image, VolumeChoice selection, String subject) throws IOException {
        try {
            Optional<Found> found = search(image, selection);
            if (found.isPresent()) {
                return found.get();
            }
        } catch (DamageException | TruncatedException e) {
            throw new IOException(subject + e.getMessage(), e);
        }
        String message = subject + whyNot(image, selection);
        throw UdfProbe.startsAsUdf(image) ? new IOException(message) : new NotAnImageException(message);
    }

    static Found openAnyway(BlockDevice image, VolumeChoice selection) {
        try {
            return open(image, selection, "");
        } catch (IOException e) {
            return new Found(
                    VolumeLocation.plain(image),
                    new UnreadableVolume(() -> open(image, selection, "").volume(), Text.of(e), USUAL_BLOCK));
        }
    }

    private static Optional<Found> search(BlockDevice image, VolumeChoice selection) throws IOException {
        boolean announced =
                UdfProbe.startsAsUdf(image) || IsoImage.read(image, 0).isPresent();
        Optional<CbmVolume> commodore = announced ? Optional.empty() : CbmVolume.open(image);
        if (commodore.isPresent()) {
            return Optional.of(new Found(VolumeLocation.plain(image), commodore.get()));
        }
        OptionalLong missing = UdfProbe.bytesMissingAtStart(image);
        List<VolumeLocation> containers = new ArrayList<>(
                missing.isPresent() ? List.of(VolumeLocation.loneSession(image, missing.getAsLong())) : List.of());
        // An image that does not start as a volume does is searched as a whole last, since that reads the most.
        containers.addAll(VolumeLocation.candidates(image));
        containers.add(announced ? (missing.isPresent() ? 1 : 0) : containers.size(), VolumeLocation.plain(image));
        for (VolumeLocation container : containers) {
            Optional<Volume> volume = openIn(container, selection);
            if (volume.isPresent()) {
                return Optional.of(new Found(container, volume.get()));
            }
        }
        return Optional.empty();
    }

    public static Optional<Volume> openIn(VolumeLocation container, VolumeChoice selection) throws IOException {
        BlockDevice view = container.view();
        Optional<Volume> set = StandaloneSet.open(view, selection);
        if (set.isPresent()) {
            return set;
        }
        Optional<IsoVolume> iso = selection.tree().orElse(VolumeChoice.Tree.ISO) == VolumeChoice.Tree.UDF
                ? Optional.empty()
                : IsoVolume.open(view, selection.startBlock().orElse(0), selection);
        // An ISO image that was written over a UDF disk leaves that disk's closing anchors behind.
        if (iso.isEmpty()
                || UdfProbe.startsAsUdf(view)
                || selection.startBlock().isPresent()) {
            Optional<Volume> udf = BridgeVolume.open(view, selection);
            if (udf.isPresent()) {
                return udf;
            }
        }
        if (iso.isPresent()) {
            iso.get().root();
        }
        return iso.map(volume -> volume);
    }

    private static String whyNot(BlockDevice device, VolumeChoice selection) throws IOException {
        if (UdfProbe.startsAsUdf(device)) {
            return selection.equals(VolumeChoice.NEWEST)
                    ? "the image is truncated or damaged: it starts as UDF, but no anchor leads to its volume descriptors"
                    : "there is no UDF volume with this block size, start or end; leave them out to have them detected";
        }
        for (Signature signature : OTHERS) {
            if (signature.matches(device)) {
                return "not a UDF image: " + signature.advice;
            }
        }
        Optional<String> nearMiss = UnsupportedImages.describe(device);
        if (nearMiss.isPresent()) {
            return nearMiss.get();
        }
        return "not a UDF image: "
                + (device.size() == 0
                        ? "the file is empty"
                        : "it has no UDF anchor"
                                + (selection.tree().isPresent() ? "" : ", and no ISO 9660 descriptor either"));
    }

    /** Checks an image whose volume does not open, if it has at least UDF's volume descriptors. */
    public static Optional<CheckResult> inspectDamaged(BlockDevice device, VolumeChoice selection, Progress progress)
            throws IOException {
        return UdfCheck.of(device, selection, IsoVolume::asNeighbour, progress);
    }
}
