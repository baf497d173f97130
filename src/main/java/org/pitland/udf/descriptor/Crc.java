package org.pitland.udf.descriptor;

import org.pitland.layout.Bytes;

/** The descriptor CRC: polynomial 0x1021, starting from zero (ECMA-167 1/7.2.6). */
final class Crc {
    private static final int STRIDE = 8;

    /** Row n gives a byte's effect on the CRC when n more bytes follow. Eight rows let one step take eight bytes. */
    private static final char[] TABLE = new char[STRIDE * 256];

    static {
        for (int value = 0; value < 256; value++) {
            int crc = value << 8;
            for (int bit = 1; bit <= STRIDE * 8; bit++) {
                crc = (crc & 0x8000) != 0 ? crc << 1 ^ 0x1021 : crc << 1;
                if (bit % 8 == 0) {
                    TABLE[(bit / 8 - 1) * 256 + value] = (char) crc;
                }
            }
        }
    }

    private Crc() {}

    static int of(Bytes bytes) {
        byte[] data = bytes.array();
        int at = bytes.start();
        int end = at + bytes.length();
        int crc = 0;
        for (; at + STRIDE <= end; at += STRIDE) {
            crc = effect(7, data[at] ^ crc >> 8)
                    ^ effect(6, data[at + 1] ^ crc)
                    ^ effect(5, data[at + 2])
                    ^ effect(4, data[at + 3])
                    ^ effect(3, data[at + 4])
                    ^ effect(2, data[at + 5])
                    ^ effect(1, data[at + 6])
                    ^ effect(0, data[at + 7]);
        }
        for (; at < end; at++) {
            crc = (crc << 8 & 0xFFFF) ^ effect(0, data[at] ^ crc >> 8);
        }
        return crc;
    }

    private static int effect(int row, int value) {
        return TABLE[row << 8 | (value & 0xFF)];
    }
}
