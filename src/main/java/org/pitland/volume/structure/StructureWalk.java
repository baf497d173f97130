package org.pitland.volume.structure;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The one walk over a descriptor tree. The caller pulls each node, so a walk can pause. Hard links and loops lead to
 * some nodes more than once; such a node is given each time, but its children only the first time.
 */
public final class StructureWalk {
    /**
     * A node as the walk meets it.
     *
     * @param depth 0 at the top level
     * @param isRepeat whether the walk has met this node before
     */
    public record Step(Structure node, int depth, boolean isRepeat) {}

    private final Deque<Step> pending = new ArrayDeque<>();
    private final Set<Long> seen = new HashSet<>();
    private final boolean depthFirst;

    /** Unless it goes depth first, the walk meets the volume's own structures before it goes deep into the files. */
    public StructureWalk(List<Structure> top, boolean depthFirst) {
        this.depthFirst = depthFirst;
        queue(top, 0);
    }

    /** How many nodes are known and not yet given. The walk is over when there are none. */
    public int pending() {
        return pending.size();
    }

    public Step next() {
        return next(node -> true);
    }

    /** The next node. Its children follow later only if {@code enter} accepts it. */
    public Step next(Predicate<Structure> enter) {
        Step step = pending.removeFirst();
        Structure node = step.node;
        boolean mayRepeat = node.use() == BlockUse.ENTRY || (node.use() == BlockUse.DIRECTORY && !node.isLeaf());
        if (mayRepeat && !seen.add(node.offset().orElse(-1))) {
            return new Step(node, step.depth, true);
        }
        queue(enter.test(node) ? node.children() : List.of(), step.depth + 1);
        return step;
    }

    private void queue(List<Structure> nodes, int depth) {
        for (int i = 0; i < nodes.size(); i++) {
            if (depthFirst) {
                pending.addFirst(new Step(nodes.get(nodes.size() - 1 - i), depth, false));
            } else {
                pending.addLast(new Step(nodes.get(i), depth, false));
            }
        }
    }
}
