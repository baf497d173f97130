package org.pitland.udf.disc;

import java.io.IOException;
import java.util.Arrays;
import org.pitland.host.HostException;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;

/** Reads an image from a sector towards its start, passing quickly over blank sectors. */
public final class BackwardScan {
    /** The scan gives up after this many blank bytes. */
    private static final long MAX_BLANK_BYTES = 256L << 20;

    private static final int FIRST_CHUNK = 1 << 16;

    private final Disc disc;
    private final long lowest;
    private long sector;
    private long chunkStart;
    private byte[] chunk = new byte[0];
    private long blankBytes;

    /** Scans the sectors from {@code last} down to {@code lowest}. */
    public BackwardScan(Disc disc, long last, long lowest) {
        this.disc = disc;
        this.lowest = Math.max(0, lowest);
        sector = Math.min(last, disc.sectors() - 1) + 1;
        chunkStart = sector;
    }

    /** Moves to the next sector that is not blank, if there is one. */
    public boolean advance() throws IOException {
        int size = disc.blockSize();
        while (sector > lowest && blankBytes < MAX_BLANK_BYTES) {
            if (sector == chunkStart) {
                chunkStart = Math.max(lowest, sector - (chunk.length == 0 ? FIRST_CHUNK : Content.CHUNK) / size);
                int length = (int) (sector - chunkStart) * size;
                chunk = chunk.length == length ? chunk : new byte[length];
                read(0, length);
            }
            sector--;
            if (!Fill.isZero(chunk, (int) (sector - chunkStart) * size, size)) {
                return true;
            }
            blankBytes += size;
        }
        return false;
    }

    public long sector() {
        return sector;
    }

    /** The current sector's bytes, which are valid until the next call of {@link #advance}. */
    public Bytes bytes() {
        return Bytes.of(chunk).slice((sector - chunkStart) * disc.blockSize(), disc.blockSize());
    }

    /** An added file whose source has gone counts as blank. It holds no descriptor, and the user must be able to delete it. */
    private void read(int start, int length) throws IOException {
        try {
            disc.device().read(disc.offsetOf(chunkStart) + start, chunk, start, length);
        } catch (HostException sourceGone) {
            Arrays.fill(chunk, start, start + length, (byte) 0);
            for (int at = 0; length > disc.blockSize() && at < length; at += disc.blockSize()) {
                read(start + at, disc.blockSize());
            }
        }
    }
}
