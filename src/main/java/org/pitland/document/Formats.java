package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.archive.StandaloneSet;
import org.pitland.block.BlockDevice;
import org.pitland.block.Content;
import org.pitland.block.Progress;
import org.pitland.block.TruncatedException;
import org.pitland.bridge.BridgeVolume;
import org.pitland.cbm.CbmVolume;
import org.pitland.cbm.NearMiss;
import org.pitland.iso9660.IsoVolume;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.udf.check.UdfInspection;
import org.pitland.udf.disc.Signs;
import org.pitland.volume.DamageException;
import org.pitland.volume.Inspection;
import org.pitland.volume.Selection;
import org.pitland.volume.Text;
import org.pitland.volume.Volume;

/** Finds out what an image holds, and where. */
final class Formats {
    record Found(Container container, Volume volume) {}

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
    static Found open(BlockDevice image, Selection selection, String subject) throws IOException {
        try {
            Optional<Found> found = search(image, selection);
            if (found.isPresent()) {
                return found.get();
            }
        } catch (DamageException | TruncatedException e) {
            throw new IOException(subject + e.getMessage(), e);
        }
        String message = subject + whyNot(image, selection);
        throw Signs.announceUdf(image) ? new IOException(message) : new NotAnImageException(message);
    }

    static Found openAnyway(BlockDevice image, Selection selection) {
        try {
            return open(image, selection, "");
        } catch (IOException e) {
            return new Found(
                    Container.plain(image),
                    new UnreadableVolume(() -> open(image, selection, "").volume(), Text.of(e), USUAL_BLOCK));
        }
    }

    private static Optional<Found> search(BlockDevice image, Selection selection) throws IOException {
        boolean announced = Signs.announceUdf(image) || IsoImage.read(image, 0).isPresent();
        Optional<CbmVolume> commodore = announced ? Optional.empty() : CbmVolume.open(image);
        if (commodore.isPresent()) {
            return Optional.of(new Found(Container.plain(image), commodore.get()));
        }
        OptionalLong missing = Signs.missingStart(image);
        List<Container> containers = new ArrayList<>(
                missing.isPresent() ? List.of(Container.loneSession(image, missing.getAsLong())) : List.of());
        // An image that does not start as a volume does is searched as a whole last, since that reads the most.
        containers.addAll(Container.candidates(image));
        containers.add(announced ? (missing.isPresent() ? 1 : 0) : containers.size(), Container.plain(image));
        for (Container container : containers) {
            Optional<Volume> volume = openIn(container, selection);
            if (volume.isPresent()) {
                return Optional.of(new Found(container, volume.get()));
            }
        }
        return Optional.empty();
    }

    static Optional<Volume> openIn(Container container, Selection selection) throws IOException {
        BlockDevice view = container.view();
        Optional<Volume> set = StandaloneSet.open(view, selection);
        if (set.isPresent()) {
            return set;
        }
        Optional<IsoVolume> iso = selection.tree().orElse(Selection.Tree.ISO) == Selection.Tree.UDF
                ? Optional.empty()
                : IsoVolume.open(view, selection.startBlock().orElse(0), selection);
        // An ISO image that was written over a UDF disk leaves that disk's closing anchors behind.
        if (iso.isEmpty() || Signs.announceUdf(view) || selection.startBlock().isPresent()) {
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

    private static String whyNot(BlockDevice device, Selection selection) throws IOException {
        if (Signs.announceUdf(device)) {
            return selection.equals(Selection.NEWEST)
                    ? "the image is truncated or damaged: it starts as UDF, but no anchor leads to its volume descriptors"
                    : "there is no UDF volume with this block size, start or end; leave them out to have them detected";
        }
        for (Signature signature : OTHERS) {
            if (signature.matches(device)) {
                return "not a UDF image: " + signature.advice;
            }
        }
        Optional<String> nearMiss = NearMiss.of(device);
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
    static Optional<Inspection> inspectDamaged(BlockDevice device, Selection selection, Progress progress)
            throws IOException {
        return UdfInspection.of(device, selection, IsoVolume::asNeighbour, progress);
    }
}
