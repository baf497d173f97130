package org.pitland.space;

import java.io.IOException;

/**
 * A partition's free space, followed by the space that the partition could grow into.
 *
 * @param within answers for the blocks before {@code boundary}
 * @param beyond answers for all other blocks, under the same block numbers
 */
public record JoinedSpace(FreeSpace within, long boundary, FreeSpace beyond) implements FreeSpace {
    /** Continues a record past its boundary with an unlimited number of free blocks. */
    public static JoinedSpace endless(FreeSpace within, long boundary) {
        return new JoinedSpace(within, boundary, FreeList.allFree(Long.MAX_VALUE));
    }

    @Override
    public long length() {
        return Math.max(boundary, beyond.length());
    }

    @Override
    public long nextFree(long from, long limit) throws IOException {
        long at = from < boundary ? within.nextFree(from, Math.min(limit, boundary)) : from;
        return at < boundary ? at : beyond.nextFree(at, limit);
    }

    @Override
    public long nextUsed(long from, long limit) throws IOException {
        long at = from < boundary ? within.nextUsed(from, Math.min(limit, boundary)) : from;
        return at < boundary ? at : beyond.nextUsed(at, limit);
    }

    @Override
    public void mark(Extent extent, boolean free) throws IOException {
        if (extent.start() < boundary) {
            within.mark(Extent.between(extent.start(), Math.min(extent.end(), boundary)), free);
        }
        if (extent.end() > boundary) {
            beyond.mark(Extent.between(Math.max(extent.start(), boundary), extent.end()), free);
        }
    }
}
