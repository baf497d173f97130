package org.pitland.cbm.drive;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.pitland.cbm.descriptor.BlockLink;

/**
 * Converts between block numbers and track and sector, for tracks of different lengths. Tracks count from 1, and
 * sectors and blocks from 0.
 */
public final class TrackGeometry {
    /** The first block of each track, followed by the total number of blocks. */
    private final int[] starts;

    TrackGeometry(int tracks, IntUnaryOperator sectorsOn) {
        starts = new int[tracks + 1];
        for (int track = 1; track <= tracks; track++) {
            starts[track] = starts[track - 1] + sectorsOn.applyAsInt(track);
        }
    }

    public int tracks() {
        return starts.length - 1;
    }

    public int blocks() {
        return starts[tracks()];
    }

    public int sectorsOn(int track) {
        return starts[track] - starts[track - 1];
    }

    public boolean has(BlockLink link) {
        return link.track() >= 1 && link.track() <= tracks() && link.sector() < sectorsOn(link.track());
    }

    public int blockOf(BlockLink link) {
        return starts[link.track() - 1] + link.sector();
    }

    public BlockLink linkOf(int block) {
        int found = Arrays.binarySearch(starts, block);
        int index = found >= 0 ? found : -found - 2;
        return new BlockLink(index + 1, block - starts[index]);
    }
}
