package org.pitland.volume;

import java.io.IOException;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;

/** Goes through the sectors of an image that are not blank, as a search for lost structures does. */
public final class SectorScan {
    /** Looks at a sector. The bytes are valid only during the call. */
    @FunctionalInterface
    public interface Visitor {
        void visit(long offset, Bytes sector) throws IOException;
    }

    private SectorScan() {}

    /** Visits the whole sectors in sorted ranges. */
    public static void run(Content image, List<ByteRange> ranges, int sectorSize, Progress progress, Visitor visitor)
            throws IOException {
        long total = ByteRange.totalLength(ranges);
        long done = 0;
        byte[] chunk = new byte[(int) Math.min(Content.CHUNK, total)];
        for (ByteRange range : ranges) {
            for (long at = Extent.roundUp(range.start(), sectorSize);
                    at + sectorSize <= range.end();
                    at += chunk.length) {
                progress.update("Searching", done, total);
                int length = (int) Math.min(chunk.length, range.end() - at);
                image.read(at, chunk, 0, length);
                boolean blank = Fill.isZero(chunk, 0, length);
                for (int within = 0; !blank && within + sectorSize <= length; within += sectorSize) {
                    if (!Fill.isZero(chunk, within, sectorSize)) {
                        visitor.visit(at + within, Bytes.of(chunk).slice(within, sectorSize));
                    }
                }
                done += length;
            }
        }
    }
}
