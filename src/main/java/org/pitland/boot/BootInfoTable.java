package org.pitland.boot;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.Bytes;

/**
 * Reads and writes the two parts of a boot image that record where the image lies: the boot info table of isolinux and
 * GRUB, and GRUB's pointer to its own second stage.
 */
final class BootInfoTable {
    /**
     * The offset of GRUB's pointer, which is the image's own position in sectors of 512 bytes plus {@link #GRUB_SKIP}.
     */
    private static final int GRUB_POINTER = 2548;

    static final long MAX_IMAGE = 16L << 20;

    private static final int GRUB_SKIP = 5;

    private BootInfoTable() {}

    /** A boot image with its info table filled in for its place, and with {@code grub} also GRUB's pointer, which the table's checksum covers. */
    static Bytes stamped(Content device, long sessionStart, ByteRange image, boolean grub) throws IOException {
        int size = ElTorito.INFO_TABLE.size();
        if (image.length() < size || image.length() > MAX_IMAGE) {
            throw new RefusedException("a boot image with an info table has from " + size + " bytes to 16 MiB");
        }
        Bytes bytes = Bytes.read(device, image.start(), (int) image.length());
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
        return bytes;
    }

    /** Whether the boot image at an offset has GRUB's pointer, with the value that matches its own info table. */
    static boolean isGrub(Content device, long offset) throws IOException {
        Bytes head = Bytes.readAtMost(device, offset, GRUB_POINTER + Long.BYTES);
        long expected = ElTorito.INFO_LOCATION.get(head) * SECTOR / ElTorito.VIRTUAL_SECTOR + GRUB_SKIP;
        return head.length() == GRUB_POINTER + Long.BYTES && head.number(GRUB_POINTER, Long.BYTES) == expected;
    }
}
