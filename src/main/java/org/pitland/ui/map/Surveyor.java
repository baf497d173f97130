package org.pitland.ui.map;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.block.ByteRange;
import org.pitland.block.Progress;
import org.pitland.space.Extent;
import org.pitland.ui.model.Query;
import org.pitland.ui.model.Reading;
import org.pitland.volume.SpaceMap;
import org.pitland.volume.Structure;
import org.pitland.volume.Use;

/** Makes a survey, a stretch of bitmap at each step. Until the index is complete it finds no conflicts. */
final class Surveyor implements Query.Steps<Survey> {
    private static final long BLOCKS_A_STEP = 1 << 24;

    private final List<Scope> scopes = new ArrayList<>();
    private final List<List<ByteRange>> free = new ArrayList<>();
    private long next;
    private int finished;

    @Override
    public Optional<Survey> advance(Reading reading, Progress progress) throws IOException {
        List<SpaceMap> maps = reading.spaceMaps();
        while (finished < maps.size()) {
            SpaceMap map = maps.get(finished);
            if (scopes.size() == finished) {
                scopes.add(Scope.of(map, finished, reading.addressing()));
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

    private Survey conclude(Reading reading) throws IOException {
        Map<Shade, List<ByteRange>> common = new EnumMap<>(Shade.class);
        long files = 0;
        long fragmented = 0;
        for (Structure owner : reading.index().ownersIn(reading.whole())) {
            common.computeIfAbsent(Shade.of(owner.use()), any -> new ArrayList<>())
                    .addAll(owner.blocks());
            if (owner.use() == Use.DATA) {
                files++;
                fragmented += owner.blocks().size() > 1 ? 1 : 0;
            }
        }
        common.replaceAll((shade, ranges) -> ByteRange.union(ranges));
        List<ByteRange> owned = reading.index().ownedRanges(false);
        List<ByteRange> claimed = reading.index().ownedRanges(true);
        List<ByteRange> allFree =
                ByteRange.union(free.stream().flatMap(List::stream).toList());
        common.put(Shade.RESERVED, ByteRange.subtract(claimed, owned));
        common.put(Shade.UNSAVED, reading.document().unsavedIn(reading.whole()));
        // A part of the tree that cannot be read may own anything.
        boolean certain = reading.index().isComplete()
                && reading.index().firstUnreadable().isEmpty();
        List<Survey.Area> areas = new ArrayList<>();
        List<ByteRange> allConflicts = new ArrayList<>();
        for (Scope scope : scopes) {
            List<ByteRange> ownFree = ByteRange.union(free.get(scope.record()));
            List<ByteRange> conflicts = ByteRange.common(ownFree, owned);
            if (certain && reading.spaceMaps().get(scope.record()).bitOf(0).isPresent()) {
                List<ByteRange> all = ByteRange.union(
                        scope.pieces().stream().map(Scope.Piece::inImage).toList());
                // An inner partition lies wholly in what is reserved for it, which excuses none of its own blocks.
                boolean inner = ByteRange.subtract(all, claimed).isEmpty() && scope.record() > 0;
                conflicts.addAll(ByteRange.subtract(ByteRange.subtract(all, allFree), inner ? owned : claimed));
            }
            allConflicts.addAll(conflicts);
            areas.add(Survey.Area.of(scope, common, ownFree, ByteRange.union(conflicts)));
        }
        areas.add(0, Survey.Area.of(Scope.ofImage(reading), common, allFree, ByteRange.union(allConflicts)));
        return new Survey(reading.blockSize(), areas, files, fragmented);
    }
}
