package org.pitland.ui.map;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.pitland.io.ByteRange;

/**
 * The state of every block of an image, as sorted ranges of the image's bytes.
 *
 * @param areas the whole image first, and then each record of free space
 * @param files the number of files that have blocks of data
 * @param fragmented the number of those files that lie in more than one piece
 */
record BlockMap(int blockSize, List<AreaStates> areas, long files, long fragmented) {
    /** The ranges of each state in one area. The three totals are in bytes. */
    record AreaStates(
            MapArea area, Map<BlockState, List<ByteRange>> ranges, long free, long longestFree, long conflicting) {
        static AreaStates of(
                MapArea area,
                Map<BlockState, List<ByteRange>> common,
                List<ByteRange> free,
                List<ByteRange> conflicts) {
            Map<BlockState, List<ByteRange>> ranges = new EnumMap<>(common);
            ranges.put(BlockState.FREE, free);
            ranges.put(BlockState.CONFLICT, conflicts);
            long longest = free.stream().mapToLong(ByteRange::length).max().orElse(0);
            return new AreaStates(area, ranges, ByteRange.totalLength(free), longest, ByteRange.totalLength(conflicts));
        }

        List<ByteRange> of(BlockState state) {
            return ranges.getOrDefault(state, List.of());
        }
    }
}
