package org.pitland.udf.disc;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VolumeStructureDescriptor;

/** Looks for signs of UDF on a device without opening a volume. */
public final class UdfProbe {
    private UdfProbe() {}

    /** Whether the first session has a recognition sequence that announces UDF. */
    public static boolean startsAsUdf(OverlayDevice device) throws IOException {
        for (int size = VolumeStructureDescriptor.LAYOUT.size(); size <= Disc.MAX_BLOCK_SIZE; size *= 2) {
            if (RecognitionSequence.read(new Disc(device, size), 0).announcesUdf()) {
                return true;
            }
        }
        return false;
    }

    /**
     * For a later session that was copied from a disc without the earlier ones, how many bytes are missing before it.
     * The anchor's tag location still counts from the start of the disc, and so gives the answer.
     */
    public static OptionalLong bytesMissingAtStart(OverlayDevice device) throws IOException {
        for (int size = Disc.MIN_BLOCK_SIZE; size <= Disc.MAX_BLOCK_SIZE; size *= 2) {
            Optional<SectorDescriptor> anchor = new Disc(device, size)
                    .descriptorAt(AnchorPointer.DISTANCE)
                    .filter(found -> found.type() == DescriptorType.ANCHOR && Tag.hasValidCrc(found.bytes()));
            long missing = anchor.map(found -> Tag.LOCATION.get(found.bytes()) - found.sector())
                    .orElse(0L);
            // A session's descriptors lie in the session. The copies of the anchor with which mkisofs pads an image
            // point to descriptors before them.
            if (missing > 0
                    && SectorExtent.LOCATION.get(
                                    AnchorPointer.MAIN.in(anchor.orElseThrow().bytes()))
                            >= missing) {
                return OptionalLong.of(missing * size);
            }
            if (anchor.isPresent() && missing == 0) {
                break;
            }
        }
        return OptionalLong.empty();
    }

    /** Whether bytes start with a descriptor of UDF or of its recognition sequence. */
    public static boolean startsDescriptor(Bytes bytes) {
        return (Tag.typeOf(bytes).isPresent() && Tag.VERSION.get(bytes) >= 2 && Tag.VERSION.get(bytes) <= 3)
                || (bytes.length() > 6
                        && bytes.byteAt(6) == 1
                        && bytes.slice(1, 5).text(StandardCharsets.ISO_8859_1).matches("BEA01|NSR0[23]|TEA01|CD001"));
    }
}
