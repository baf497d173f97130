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
import org.pitland.volume.structure.Structure;

/** Makes a survey, a stretch of bitmap at each step. Until the index is complete it finds no conflicts. */
final class BlockScan implements Query.Steps<BlockStates> {
    private static final long BLOCKS_A_STEP = 1 << 24;

    private final List<MapArea> scopes = new ArrayList<>();
    private final List<List<ByteRange>> free = new ArrayList<>();
    private long next;
    private int finished;

    @Override
    public Optional<BlockStates> advance(DocumentSnapshot reading, Progress progress) throws IOException {
        List<SpaceMap> maps = reading.spaceMaps();
        while (finished < maps.size()) {
            SpaceMap map = maps.get(finished);
            if (scopes.size() == finished) {
                scopes.add(MapArea.of(map, finished, reading.addressing()));
                free.add(new ArrayList<>());
            }
            progress.update("", next, map.blocks());
            Extent stretch = Extent.between(next, Math.min(map.blocks(), next + BLOCKS_A_STEP));
            for (Extent run : map.freeSpace().freeRuns(stretch)) {
                scopes.get(finished)
                        .inImage(run, reading.blockSize())
                        .forEach(range -> range.appendTo(free.get(finished)));
            }
            next = stretch.end();
            if (next < map.blocks()) {
                return Optional.empty();
            }
            next = 0;
            finished++;
        }
        return Optional.of(conclude(reading));
    }

    private BlockStates conclude(DocumentSnapshot reading) throws IOException {
        Map<BlockState, List<ByteRange>> common = new EnumMap<>(BlockState.class);
        long files = 0;
        long fragmented = 0;
        for (Structure owner : reading.index().ownersIn(reading.whole())) {
            common.computeIfAbsent(BlockState.of(owner.use()), any -> new ArrayList<>())
                    .addAll(owner.blocks());
            if (owner.use() == BlockUse.DATA) {
                files++;
                fragmented += owner.blocks().size() > 1 ? 1 : 0;
            }
        }
        common.replaceAll((shade, ranges) -> ByteRange.union(ranges));
        List<ByteRange> owned = reading.index().ownedRanges(false);
        List<ByteRange> claimed = reading.index().ownedRanges(true);
        List<ByteRange> allFree =
                ByteRange.union(free.stream().flatMap(List::stream).toList());
        common.put(BlockState.RESERVED, ByteRange.subtract(claimed, owned));
        common.put(BlockState.UNSAVED, reading.document().unsavedIn(reading.whole()));
        // A part of the tree that cannot be read may own anything.
        boolean certain = reading.index().isComplete()
                && reading.index().firstUnreadable().isEmpty();
        List<BlockStates.Area> areas = new ArrayList<>();
        List<ByteRange> allConflicts = new ArrayList<>();
        for (MapArea scope : scopes) {
            List<ByteRange> ownFree = ByteRange.union(free.get(scope.record()));
            List<ByteRange> conflicts = ByteRange.common(ownFree, owned);
            if (certain && reading.spaceMaps().get(scope.record()).bitOf(0).isPresent()) {
                List<ByteRange> all = ByteRange.union(
                        scope.pieces().stream().map(MapArea.Piece::inImage).toList());
                // An inner partition lies wholly in what is reserved for it, which excuses none of its own blocks.
                boolean inner = ByteRange.subtract(all, claimed).isEmpty() && scope.record() > 0;
                conflicts.addAll(ByteRange.subtract(ByteRange.subtract(all, allFree), inner ? owned : claimed));
            }
            allConflicts.addAll(conflicts);
            areas.add(BlockStates.Area.of(scope, common, ownFree, ByteRange.union(conflicts)));
        }
        areas.add(0, BlockStates.Area.of(MapArea.ofImage(reading), common, allFree, ByteRange.union(allConflicts)));
        return new BlockStates(reading.blockSize(), areas, files, fragmented);
    }
}
