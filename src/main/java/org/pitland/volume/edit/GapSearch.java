package org.pitland.volume.edit;

import java.io.IOException;
import java.util.List;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;

/**
 * Decides whether an edit of a mastered image starts with a search for its gaps. Such an image records no free space, so the
 * search reads every directory. An edit can do without: what it adds goes past the image's end, and what it frees is listed
 * for a later edit that does search.
 */
public final class GapSearch {
    /** An image may grow by one part in so many before its freed sectors are used again. */
    private static final int PARTS = 100;

    private GapSearch() {}

    /**
     * Whether the gaps promise much: a hundredth of the volume has been freed, or it ends with blank sectors, as after a resize.
     *
     * @param end the byte after the last sector that may hold data
     */
    public static boolean isPromising(BlockDevice device, List<ByteRange> freed, long end) throws IOException {
        return ByteRange.totalLength(freed) * PARTS >= end
                || device.isBlank(ByteRange.between(Math.max(0, end - Content.CHUNK), end));
    }

    /** Whether a search could find any of a range free. Only sectors that were freed or are blank can be. */
    public static boolean mayFind(BlockDevice device, List<ByteRange> freed, ByteRange range, int sectorSize)
            throws IOException {
        if (range.length() > 0 && !ByteRange.overlapping(freed, range).isEmpty()) {
            return true;
        }
        for (long at = range.start() / sectorSize * sectorSize;
                range.length() > 0 && at < range.end();
                at += sectorSize) {
            if (device.isBlank(new ByteRange(at, sectorSize))) {
                return true;
            }
        }
        return false;
    }
}
