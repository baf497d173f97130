package org.pitland.ui.structure;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.pitland.io.Progress;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.Query;
import org.pitland.volume.structure.Structure;

/** Walks the whole descriptor tree for nodes whose title or detail holds every word of a filter. */
final class StructureFilter implements Query.Steps<List<Structure>> {
    static final int MOST = 2000;

    private static final int NODES_A_STEP = 2000;

    private final List<String> words;
    private final List<Structure> found = new ArrayList<>();
    private final Deque<Structure> pending = new ArrayDeque<>();
    private final Set<Long> seenEntries = new HashSet<>();

    StructureFilter(String filter) {
        words = List.of(filter.toLowerCase(Locale.ROOT).split("\\s+", -1));
    }

    @Override
    public Optional<List<Structure>> advance(DocumentSnapshot reading, Progress progress) throws IOException {
        progress.update("", 0, 0);
        if (pending.isEmpty()) {
            pending.addAll(reading.top());
        }
        for (int i = 0; i < NODES_A_STEP && !pending.isEmpty() && found.size() < MOST; i++) {
            Structure node = pending.removeFirst();
            if (!node.isNewTo(seenEntries)) {
                continue;
            }
            if (words.stream().allMatch((node.title() + " " + node.detail()).toLowerCase(Locale.ROOT)::contains)) {
                found.add(node);
            }
            List<Structure> children = node.children();
            for (int child = children.size() - 1; child >= 0; child--) {
                pending.addFirst(children.get(child));
            }
        }
        return pending.isEmpty() || found.size() == MOST ? Optional.of(found) : Optional.empty();
    }
}
