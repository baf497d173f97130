package org.pitland.io;

import java.util.Arrays;

/** One byte value, repeated without end. */
public enum Fill implements Content {
    ZEROS((byte) 0),
    ONES((byte) 0xFF);

    @SuppressWarnings("ImmutableEnumChecker")
    private final byte[] pattern = new byte[1 << 12];

    Fill(byte value) {
        Arrays.fill(pattern, value);
    }

    @Override
    public long size() {
        return Long.MAX_VALUE;
    }

    @Override
    public void read(long position, byte[] target, int start, int length) {
        // arraycopy is fast from the first call, whereas Arrays.fill is fast only once the JIT has fully compiled it.
        for (int done = 0; done < length; done += pattern.length) {
            System.arraycopy(pattern, 0, target, start + done, Math.min(pattern.length, length - done));
        }
    }

    public static boolean isZero(byte[] bytes, int start, int length) {
        for (int done = 0; done < length; done += ZEROS.pattern.length) {
            int part = Math.min(ZEROS.pattern.length, length - done);
            if (!Arrays.equals(bytes, start + done, start + done + part, ZEROS.pattern, 0, part)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean isThreadSafe() {
        return true;
    }
}
