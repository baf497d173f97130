package org.pitland.udf.disc;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.descriptor.VolumeStructureDescriptor;

/**
 * A session's volume recognition sequence (ECMA-167 2/8.3), which tells other systems what formats the session holds.
 *
 * @param offset the byte of the image at which the sequence starts
 * @param stride the bytes from one descriptor to the next
 * @param identifiers the standard identifier of each descriptor, in order
 */
public record RecognitionSequence(long offset, int stride, List<String> identifiers) {
    private static final int MAX_DESCRIPTORS = 256;

    public static RecognitionSequence read(Disc disc, long sessionStart) throws IOException {
        long offset = disc.offsetOf(sessionStart) + VolumeStructureDescriptor.SEQUENCE_OFFSET;
        int stride = VolumeStructureDescriptor.stride(disc.blockSize());
        int size = VolumeStructureDescriptor.LAYOUT.size();
        List<String> identifiers = new ArrayList<>();
        for (long at = offset;
                at + size <= disc.device().size() && identifiers.size() < MAX_DESCRIPTORS;
                at += stride) {
            String identifier = VolumeStructureDescriptor.IDENTIFIER.get(
                    Bytes.of(disc.device().read(at, size)));
            if (!VolumeStructureDescriptor.NAMES.containsKey(identifier)) {
                break;
            }
            identifiers.add(identifier);
        }
        return new RecognitionSequence(offset, stride, identifiers);
    }

    public boolean announcesUdf() {
        return identifiers.contains("NSR02") || identifiers.contains("NSR03");
    }

    public boolean announcesIso9660() {
        return identifiers.contains("CD001");
    }

    public ByteRange range() {
        return new ByteRange(offset, (long) stride * identifiers.size());
    }

    /** Writes the three descriptors that announce UDF. */
    public static void write(Disc disc, long offset, Revision revision) throws IOException {
        long at = offset;
        for (String identifier : List.of("BEA01", revision.nsrIdentifier(), "TEA01")) {
            Bytes descriptor = Bytes.zeroed(VolumeStructureDescriptor.stride(disc.blockSize()));
            VolumeStructureDescriptor.IDENTIFIER.set(descriptor, identifier);
            VolumeStructureDescriptor.VERSION.set(descriptor, 1);
            disc.device().write(at, descriptor.array());
            at += descriptor.length();
        }
    }
}
