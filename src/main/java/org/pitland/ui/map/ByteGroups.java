package org.pitland.ui.map;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.pitland.space.Extent;
import org.pitland.volume.structure.Addressing;

/**
 * The blocks of an area, grouped by the byte of the bitmap that stores their bits. A Commodore disk starts a new byte for
 * each track, so there a group may have fewer than eight blocks.
 *
 * @param starts the first block of each group; empty if every group has eight
 */
record ByteGroups(long cells, List<Long> starts) {
    static ByteGroups of(MapArea area) {
        List<Long> starts = new ArrayList<>();
        for (Addressing.Track track : area.tracks()) {
            LongStream.iterate(track.start(), block -> block < track.end(), block -> block + Byte.SIZE)
                    .forEach(starts::add);
        }
        return new ByteGroups(area.cells(), starts);
    }

    long count() {
        return starts.isEmpty() ? Extent.blocksFor(cells, Byte.SIZE) : starts.size();
    }

    /** The group's first block; past the last group, the number of blocks. */
    long startOf(long group) {
        return group >= count() ? cells : starts.isEmpty() ? group * Byte.SIZE : starts.get((int) group);
    }

    Extent blocksOf(long group) {
        return Extent.between(startOf(group), startOf(group + 1));
    }

    long groupOf(long block) {
        int found = Collections.binarySearch(starts, block);
        return starts.isEmpty() ? block / Byte.SIZE : found >= 0 ? found : Math.max(0, -found - 2);
    }
}
