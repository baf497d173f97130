package org.pitland.compatibility;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Makes an image look as if root had owned its source files. {@code create} records each file's owner, and only root
 * can choose that owner, so the bytes would otherwise depend on who runs the test. The structures are found by their
 * signatures, without Pitland's readers.
 */
final class Owners {
    private static final int SMALLEST_BLOCK = 512;

    // A descriptor's tag (ECMA-167 3/7.2), and the owner in a file entry of either kind (4/14.9, 4/14.17).
    private static final int TAG_SIZE = 16;
    private static final int TAG_CHECKSUM = 4;
    private static final int TAG_CRC = 8;
    private static final int TAG_CRC_LENGTH = 10;
    private static final int FILE_ENTRY = 261;
    private static final int EXTENDED_FILE_ENTRY = 266;
    private static final int ENTRY_UID = 36;
    private static final int ENTRY_GID = 40;

    // Rock Ridge's PX entry: "PX", its length and its version; then numbers in both byte orders (RRIP 4.1.1).
    private static final int PX_START = 'P' | 'X' << 8 | 36 << 16 | 1 << 24;
    private static final int PX_SIZE = 36;
    private static final int PX_UID = 20;
    private static final int PX_GID = 28;

    private Owners() {}

    /** Replaces one user ID and one group ID with zero wherever the image records an owner. */
    static void replaceWithRoot(byte[] image, int uid, int gid) {
        ByteBuffer bytes = ByteBuffer.wrap(image).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 0; at + SMALLEST_BLOCK <= image.length; at += SMALLEST_BLOCK) {
            int tag = bytes.getShort(at);
            if ((tag == FILE_ENTRY || tag == EXTENDED_FILE_ENTRY) && isSealed(bytes, at)) {
                clear(bytes, at + ENTRY_UID, Integer.BYTES, uid);
                clear(bytes, at + ENTRY_GID, Integer.BYTES, gid);
                bytes.putShort(at + TAG_CRC, crc(bytes, at));
                bytes.put(at + TAG_CHECKSUM, checksum(bytes, at));
            }
        }
        for (int at = 0; at + PX_SIZE <= image.length; at++) {
            if (image[at] == 'P' && bytes.getInt(at) == PX_START) {
                clear(bytes, at + PX_UID, 2 * Integer.BYTES, uid);
                clear(bytes, at + PX_GID, 2 * Integer.BYTES, gid);
            }
        }
    }

    /** Only an entry with a right tag is sealed again, so that a wrong tag still changes the image's sum. */
    private static boolean isSealed(ByteBuffer bytes, int tag) {
        return bytes.get(tag + TAG_CHECKSUM) == checksum(bytes, tag)
                && bytes.getShort(tag + TAG_CRC) == crc(bytes, tag);
    }

    private static void clear(ByteBuffer bytes, int at, int length, int id) {
        if (bytes.getInt(at) == id) {
            bytes.put(at, new byte[length]);
        }
    }

    private static byte checksum(ByteBuffer bytes, int tag) {
        int sum = 0;
        for (int i = 0; i < TAG_SIZE; i++) {
            sum += i == TAG_CHECKSUM ? 0 : bytes.get(tag + i);
        }
        return (byte) sum;
    }

    /** CRC-ITU-T of the bytes that the tag covers (ECMA-167 3/7.2.6). */
    private static short crc(ByteBuffer bytes, int tag) {
        int crc = 0;
        int length = Short.toUnsignedInt(bytes.getShort(tag + TAG_CRC_LENGTH));
        for (int i = 0; i < length; i++) {
            crc ^= Byte.toUnsignedInt(bytes.get(tag + TAG_SIZE + i)) << 8;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc << 1) ^ ((crc & 0x8000) != 0 ? 0x1021 : 0);
            }
        }
        return (short) crc;
    }
}
