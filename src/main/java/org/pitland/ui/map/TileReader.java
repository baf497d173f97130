package org.pitland.ui.map;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;
import org.pitland.io.ByteRange;
import org.pitland.space.Extent;
import org.pitland.ui.model.BlockFacts;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.volume.structure.SpaceMap;

/** Works out, on the worker thread, what the visible cells of the map show. A cell stands for one block or for many. */
final class TileReader {
    /**
     * What one cell shows.
     *
     * @param share the part of the cell's blocks that is in use, which sets the strength of the colour
     * @param bit the block's bit as the bitmap stores it, or -1
     */
    record Tile(BlockState state, double share, boolean unsaved, boolean selected, int bit) {}

    /** Which cells are wanted. */
    record Frame(BlockMap.AreaStates states, long firstCell, int cells, long blocksPerCell, boolean withBits) {}

    private static final List<BlockState> OWNED =
            List.of(BlockState.VOLUME, BlockState.SPACE, BlockState.ENTRY, BlockState.DIRECTORY, BlockState.DATA);

    private final DocumentSnapshot snapshot;
    private final Frame frame;

    TileReader(DocumentSnapshot snapshot, Frame frame) {
        this.snapshot = snapshot;
        this.frame = frame;
    }

    List<Tile> read(List<ByteRange> selectedRanges) throws IOException {
        Map<BlockState, long[]> counts = new EnumMap<>(BlockState.class);
        for (BlockState state : BlockState.values()) {
            counts.put(state, count(frame.states.of(state)));
        }
        long[] selected = count(selectedRanges);
        List<Tile> tiles = new ArrayList<>(frame.cells);
        for (int i = 0; i < frame.cells; i++) {
            int cell = i;
            ToLongFunction<BlockState> blocks = state -> requireNonNull(counts.get(state))[cell];
            long block = (frame.firstCell + cell) * frame.blocksPerCell;
            long used = OWNED.stream().mapToLong(blocks).sum();
            BlockState state = block >= frame.states.area().blocks() ? BlockState.PADDING : stateOf(blocks, used);
            double share = OWNED.contains(state) ? Math.min(1, used / (double) frame.blocksPerCell) : 1;
            boolean unsaved = blocks.applyAsLong(BlockState.UNSAVED) > 0;
            tiles.add(new Tile(state, share, unsaved, selected[cell] > 0, frame.withBits ? bitValue(block) : -1));
        }
        return tiles;
    }

    /** The state that stands for a cell: a loss or a conflict first, then the commonest use, and then what is left. */
    private BlockState stateOf(ToLongFunction<BlockState> blocks, long used) {
        long free = blocks.applyAsLong(BlockState.FREE);
        if (blocks.applyAsLong(BlockState.LOST) > 0) {
            return BlockState.LOST;
        } else if (blocks.applyAsLong(BlockState.CONFLICT) > 0) {
            return BlockState.CONFLICT;
        } else if (used > 0) {
            return Collections.max(OWNED, Comparator.comparingLong(blocks));
        } else if (blocks.applyAsLong(BlockState.RESERVED) > 0 && 2 * free < frame.blocksPerCell) {
            return BlockState.RESERVED;
        }
        return free > 0 ? BlockState.FREE : BlockState.UNUSED;
    }

    /** For each cell, how many of its blocks the ranges touch. */
    private long[] count(List<ByteRange> ranges) {
        long[] counts = new long[frame.cells];
        long span = frame.blocksPerCell;
        Extent window = new Extent(frame.firstCell * span, frame.cells * span);
        frame.states.area().locate(ranges, window, snapshot.blockSize(), run -> {
            for (long cell = run.start() / span; cell * span < run.end(); cell++) {
                counts[(int) (cell - frame.firstCell)] +=
                        Math.min(run.end(), (cell + 1) * span) - Math.max(run.start(), cell * span);
            }
        });
        return counts;
    }

    private int bitValue(long block) throws IOException {
        Optional<SpaceMap.Bit> bit = bitOf(snapshot, frame.states.area(), block);
        return bit.isPresent() ? BlockFacts.valueOf(snapshot, bit.get()) : -1;
    }

    /** Where a block's bit is stored. For the whole image, that is in the innermost partition with a bitmap. */
    static Optional<SpaceMap.Bit> bitOf(DocumentSnapshot snapshot, MapArea area, long block) throws IOException {
        List<SpaceMap> maps = snapshot.spaceMaps();
        if (area.mapIndex() >= 0 && area.mapIndex() < maps.size()) {
            long beyond = Math.max(0, block - area.blocks() + 1);
            return maps.get(area.mapIndex())
                    .bitOf(block - beyond)
                    .map(bit -> new SpaceMap.Bit(bit.offset(), bit.bit() + (int) beyond));
        }
        Optional<SpaceMap.Bit> bit = Optional.empty();
        for (SpaceMap map : maps) {
            OptionalLong within = map.blockAt(block * snapshot.blockSize());
            if (within.isPresent() && map.bitOf(within.getAsLong()).isPresent()) {
                bit = map.bitOf(within.getAsLong());
            }
        }
        return bit;
    }
}
