package org.pitland.ui.map;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.space.Extent;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.Query;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.SpaceMap;

/**
 * Builds a {@link BlockMap}, reading a part of one bitmap in each step. A block that is marked as used but has no owner
 * counts as a conflict only once the index is complete.
 */
final class BlockScan implements Query.SteppedRead<BlockMap> {
    private static final long BLOCKS_A_STEP = 1 << 24;

    private final List<MapArea> areas = new ArrayList<>();
    private final List<List<ByteRange>> free = new ArrayList<>();
    private long next;
    private int finished;

    @Override
    public Optional<BlockMap> advance(DocumentSnapshot snapshot, Progress progress) throws IOException {
        List<SpaceMap> maps = snapshot.spaceMaps();
        while (finished < maps.size()) {
            SpaceMap map = maps.get(finished);
            if (areas.size() == finished) {
                areas.add(MapArea.of(map, finished, snapshot.addressing()));
                free.add(new ArrayList<>());
            }
            progress.update("", next, map.blocks());
            Extent part = Extent.between(next, Math.min(map.blocks(), next + BLOCKS_A_STEP));
            for (Extent run : map.freeSpace().freeRuns(part)) {
                areas.get(finished)
                        .inImage(run, snapshot.blockSize())
                        .forEach(range -> range.appendTo(free.get(finished)));
            }
            next = part.end();
            if (next < map.blocks()) {
                return Optional.empty();
            }
            next = 0;
            finished++;
        }
        return Optional.of(conclude(snapshot));
    }

    private BlockMap conclude(DocumentSnapshot snapshot) throws IOException {
        Map<BlockState, List<ByteRange>> common = new EnumMap<>(BlockState.class);
        for (BlockUse use : BlockUse.values()) {
            common.put(BlockState.of(use), snapshot.index().rangesOf(use));
        }
        List<ByteRange> owned = snapshot.index().ownedRanges(false);
        List<ByteRange> claimed = snapshot.index().ownedRanges(true);
        List<ByteRange> allFree =
                ByteRange.union(free.stream().flatMap(List::stream).toList());
        common.put(BlockState.RESERVED, ByteRange.subtract(claimed, owned));
        common.put(BlockState.LOST, snapshot.document().lostIn(snapshot.whole()));
        common.put(BlockState.UNSAVED, snapshot.document().unsavedIn(snapshot.whole()));
        // A part of the tree that cannot be read may own anything.
        boolean certain = snapshot.index().isComplete()
                && snapshot.index().firstUnreadable().isEmpty();
        List<BlockMap.AreaStates> states = new ArrayList<>();
        List<ByteRange> allConflicts = new ArrayList<>();
        for (MapArea area : areas) {
            List<ByteRange> ownFree = ByteRange.union(free.get(area.mapIndex()));
            List<ByteRange> conflicts = ByteRange.common(ownFree, owned);
            if (certain && snapshot.spaceMaps().get(area.mapIndex()).bitOf(0).isPresent()) {
                List<ByteRange> all = ByteRange.union(
                        area.sections().stream().map(MapArea.Section::inImage).toList());
                // An inner partition lies wholly in space that is reserved for it, so there only real owners count.
                boolean inner = ByteRange.subtract(all, claimed).isEmpty() && area.mapIndex() > 0;
                conflicts.addAll(ByteRange.subtract(ByteRange.subtract(all, allFree), inner ? owned : claimed));
            }
            allConflicts.addAll(conflicts);
            states.add(BlockMap.AreaStates.of(area, common, ownFree, ByteRange.union(conflicts)));
        }
        states.add(
                0, BlockMap.AreaStates.of(MapArea.ofImage(snapshot), common, allFree, ByteRange.union(allConflicts)));
        return new BlockMap(
                snapshot.blockSize(),
                states,
                snapshot.index().files(),
                snapshot.index().fragmentedFiles());
    }
}
