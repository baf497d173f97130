package org.pitland.container;

import java.util.stream.IntStream;

/** The error detection code of a CD's sector (ECMA-130 14.3): a CRC of 32 bits, least significant bit first. */
final class Edc {
    private static final int POLYNOMIAL = 0xD801_8001;
    private static final int[] TABLE = IntStream.range(0, 256).map(Edc::ofByte).toArray();

    private Edc() {}

    private static int ofByte(int value) {
        int code = value;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
            code = (code >>> 1) ^ ((code & 1) * POLYNOMIAL);
        }
        return code;
    }

    /** Whether the code that is recorded at {@code end} is that of the bytes from {@code start} up to there. */
    static boolean holds(byte[] bytes, int start, int end) {
        int code = 0;
        for (int i = start; i < end + Integer.BYTES; i++) {
            code = (code >>> Byte.SIZE) ^ TABLE[(code ^ bytes[i]) & 0xFF];
        }
        // A CRC that runs on over its own recorded value ends as zero.
        return code == 0;
    }
}
