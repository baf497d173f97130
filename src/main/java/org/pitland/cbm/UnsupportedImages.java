package org.pitland.cbm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.drive.ImageShape;
import org.pitland.cbm.drive.ImageType;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.Sectors;
import org.pitland.io.Content;
import org.pitland.layout.Bytes;

/**
 * Recognises Commodore files that Pitland cannot open, such as tapes, raw GCR images and truncated disks, so that the
 * error can say what the file is and what to do with it.
 */
public final class UnsupportedImages {
    private static final String SECTORS_ONLY = "; Pitland reads images of sectors, so convert it to ";
    private static final String NO_DISK = ", not a disk image; put its files on a disk with another tool";

    /** Each kind of file's description, by the text that such a file starts with. */
    private static final List<Map.Entry<String, String>> CONTAINERS = List.of(
            Map.entry("GCR-1541", "a G64 image, of raw GCR tracks" + SECTORS_ONLY + "D64"),
            Map.entry("GCR-1571", "a G71 image, of raw GCR tracks" + SECTORS_ONLY + "D71"),
            Map.entry("P64-1541", "a P64 image, of flux changes" + SECTORS_ONLY + "D64"),
            Map.entry("MNIB-1541-RAW", "a NIB image, of raw GCR tracks" + SECTORS_ONLY + "D64"),
            Map.entry("C\u0015Ad", "an X64 image; cut off its 64 bytes of header to get a D64"),
            Map.entry("C64-TAPE-RAW", "a TAP recording of a tape" + NO_DISK),
            Map.entry("C16-TAPE-RAW", "a TAP recording of a tape" + NO_DISK),
            Map.entry("C64 tape", "a T64 tape archive" + NO_DISK),
            Map.entry("C64S tape", "a T64 tape archive" + NO_DISK),
            Map.entry("C64File\0", "a P00 file, which wraps one file" + NO_DISK),
            Map.entry("C64 CARTRIDGE", "a CRT image of a cartridge, not a disk image"));

    private static final Set<Long> D90_SIZES = Set.of(5_013_504L, 7_520_256L);
    private static final int HEAD_BYTES = 128;

    private UnsupportedImages() {}

    /** What the file is, for an error message; empty if it resembles nothing from Commodore. */
    public static Optional<String> describe(Content device) throws IOException {
        Optional<String> container = describeContainer(device);
        if (container.isPresent()) {
            return Optional.of("unsupported Commodore format: it is " + container.get());
        }
        for (ImageShape shape : ImageShape.ofSize(device.size())) {
            // Any multiple of 64 KiB has the size of a DNP, so that size suggests nothing.
            if (shape.type() != ImageType.DNP) {
                return Optional.of("not a UDF image, nor a Commodore one: it has the size of a " + shape.type()
                        + ", but no header, BAM or directory; it may not be formatted");
            }
        }
        return describeWrongSize(device);
    }

    private static Optional<String> describeContainer(Content device) throws IOException {
        String head = Bytes.readAtMost(device, 0, HEAD_BYTES).text(ISO_8859_1);
        for (Map.Entry<String, String> known : CONTAINERS) {
            if (head.regionMatches(true, 0, known.getKey(), 0, known.getKey().length())) {
                return Optional.of(known.getValue());
            }
        }
        if (head.contains("LYNX")) {
            return Optional.of("a Lynx archive" + NO_DISK);
        }
        return D90_SIZES.contains(device.size())
                ? Optional.of("as large as a D90 image of a hard disk")
                : Optional.empty();
    }

    private static Optional<String> describeWrongSize(Content device) throws IOException {
        for (ImageType type : ImageType.values()) {

            Dos dos = type.dos();
            DosDisk.Region smallest = DosDisk.Region.whole(dos, type.minTracks(), 0, "");
            long header = Sectors.offsetOf(smallest.header());
            if (!type.isPartitioned() && header + ChainBlock.SIZE <= device.size()) {
                Bytes block = Bytes.read(device, header, ChainBlock.SIZE);
                if (dos.header().version.get(block) == dos.version()
                        && dos.header().dosType.get(block).equals(dos.type())) {
                    return Optional.of("the image is truncated or padded: it has the header of a Commodore "
                            + dos.drive() + " disk, but no such image has " + device.size() + " bytes");
                }
            }
        }
        return Optional.empty();
    }
}
