package org.pitland.ui.structure;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Progress;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.Query;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureWalk;

/** Walks the whole descriptor tree for nodes whose title or detail holds every word of a filter. */
final class StructureFilter implements Query.SteppedRead<List<Structure>> {
    static final int MOST = 2000;

    private static final int NODES_A_STEP = 2000;

    private final List<String> words;
    private final List<Structure> found = new ArrayList<>();
    private @Nullable StructureWalk walk;

    StructureFilter(String filter) {
        words = List.of(filter.toLowerCase(Locale.ROOT).split("\\s+", -1));
    }

    @Override
    public Optional<List<Structure>> advance(DocumentSnapshot snapshot, Progress progress) throws IOException {
        progress.update("", 0, 0);
        walk = walk == null ? new StructureWalk(snapshot.top(), true) : walk;
        for (int i = 0; i < NODES_A_STEP && walk.pending() > 0 && found.size() < MOST; i++) {
            StructureWalk.Step step = walk.next();
            String text = (step.node().title() + " " + step.node().detail()).toLowerCase(Locale.ROOT);
            if (!step.isRepeat() && words.stream().allMatch(text::contains)) {
                found.add(step.node());
            }
        }
        return walk.pending() == 0 || found.size() == MOST ? Optional.of(found) : Optional.empty();
    }
}
