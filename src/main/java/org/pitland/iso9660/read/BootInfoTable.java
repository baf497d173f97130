package org.pitland.iso9660.read;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;

/** The parts of a boot image that record where it lies. */
public final class BootInfoTable {
    /** GRUB's image keeps the sector of its own second part here, counted in 512 bytes. */
    private static final int GRUB_POINTER = 2548;

    private static final int GRUB_SKIP = 5;

    private BootInfoTable() {}

    /** Whether an image has GRUB's pointer, right for the place {@code start}. */
    static boolean hasGrubPointer(Content device, long offset, long start) throws IOException {
        return offset + GRUB_POINTER + Long.BYTES <= device.size()
                && Bytes.of(device.read(offset + GRUB_POINTER, Long.BYTES)).number(0, Long.BYTES)
                        == start / ElTorito.VIRTUAL_SECTOR + GRUB_SKIP;
    }

    /** Writes the info table of an image, and if asked GRUB's pointer, which its checksum covers. */
    public static void write(OverlayDevice device, long sessionStart, ByteRange image, boolean grub)
            throws IOException {
        int size = ElTorito.INFO_TABLE.size();
        if (image.length() < size || image.length() > 16L * Content.CHUNK) {
            throw new IOException("a boot image with an info table has from " + size + " bytes to 16 MiB");
        }
        Bytes bytes = Bytes.of(device.read(image.start(), (int) image.length()));
        if (grub && bytes.length() >= GRUB_POINTER + Long.BYTES) {
            bytes.putNumber(GRUB_POINTER, Long.BYTES, image.start() / ElTorito.VIRTUAL_SECTOR + GRUB_SKIP);
        }
        long sum = 0;
        for (int offset = size; offset < bytes.length(); offset += Integer.BYTES) {
            sum += bytes.number(offset, Integer.BYTES);
        }
        ElTorito.INFO_DESCRIPTOR.set(bytes, sessionStart + IsoDescriptor.FIRST_SECTOR);
        ElTorito.INFO_LOCATION.set(bytes, image.start() / SECTOR);
        ElTorito.INFO_LENGTH.set(bytes, image.length());
        ElTorito.INFO_CHECKSUM.set(bytes, sum & ElTorito.INFO_CHECKSUM.maximum());
        ElTorito.INFO_RESERVED.in(bytes).clear();
        device.update(image.start(), bytes.array());
    }

    /** Whether an image has GRUB's pointer for the place that its own info table gives. */
    public static boolean isGrub(Content device, long offset) throws IOException {
        return offset + SECTOR <= device.size()
                && hasGrubPointer(
                        device, offset, ElTorito.INFO_LOCATION.get(Bytes.of(device.read(offset, SECTOR))) * SECTOR);
    }
}
