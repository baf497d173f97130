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
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;

/** Says what a file is that is no Commodore image which Pitland reads, but comes close. */
public final class UnsupportedImages {
    private static final String SECTORS_ONLY = "; Pitland reads images of sectors, so convert it to ";
    private static final String NO_DISK = ", not a disk image; put its files on a disk with another tool";

    /** By the text at the file's start. */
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
    private static final int START = 128;

    private UnsupportedImages() {}

    public static Optional<String> describe(OverlayDevice device) throws IOException {
        String start = new String(device.read(0, (int) Math.min(START, device.size())), ISO_8859_1);
        Optional<String> container = CONTAINERS.stream()
                .filter(known -> start.regionMatches(
                        true, 0, known.getKey(), 0, known.getKey().length()))
                .map(Map.Entry::getValue)
                .findFirst()
                .or(() -> Optional.of("a Lynx archive" + NO_DISK).filter(words -> start.contains("LYNX")))
                .or(() -> Optional.of("as large as a D90 image of a hard disk")
                        .filter(words -> D90_SIZES.contains(device.size())));
        if (container.isPresent()) {
            return Optional.of("unsupported Commodore format: it is " + container.get());
        }
        Optional<ImageType> sized = ImageShape.ofSize(device.size()).stream()
                .map(ImageShape::type)
                .filter(type -> type != ImageType.DNP)
                .findFirst();
        return sized.isPresent()
                ? Optional.of("not a UDF image, nor a Commodore one: it has the size of a " + sized.get()
                        + ", but no header, BAM or directory; it may not be formatted")
                : ofWrongSize(device);
    }

    private static Optional<String> ofWrongSize(OverlayDevice device) throws IOException {
        for (ImageType type : ImageType.values()) {
            ImageShape shape = new ImageShape(type, type.minTracks(), false);
            Dos dos = type.dos();
            long header = Sectors.offsetOf(
                    DosDisk.Region.whole(dos, shape.tracks(), 0, "").header());
            if (!type.isPartitioned() && header + ChainBlock.SIZE <= device.size()) {
                Bytes block = Bytes.of(device.read(header, ChainBlock.SIZE));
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
