package org.pitland.volume.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.pitland.io.LruCache;

/**
 * The names that {@link EntryScan}s have met, numbered from 0. A name takes two numbers of memory: its folder, and its
 * position there. Its nodes are built only when they are asked for.
 */
final class ScannedNames {
    /** The folder of a root, whose position is that among the roots. */
    static final int NO_FOLDER = -1;

    private static final int KEPT = 64;

    /** The nodes at and below a name, up to the names within it. {@code all} includes those. */
    private record Nodes(List<Structure> all, List<Structure> names) {}

    private final List<Structure> roots = new ArrayList<>();
    private final LruCache<Integer, Nodes> recent = new LruCache<>(KEPT);
    private int[] folders = new int[16];
    private int[] positions = new int[16];
    private int count;

    /** Returns the root's position. */
    int addRoot(Structure root) {
        roots.add(root);
        return roots.size() - 1;
    }

    /** Returns the name's number. */
    int add(int folder, int position) {
        if (count == folders.length) {
            folders = Arrays.copyOf(folders, count + count / 2);
            positions = Arrays.copyOf(positions, folders.length);
        }
        folders[count] = folder;
        positions[count] = position;
        return count++;
    }

    /** Empty if the name's folder has been overwritten since the scan. */
    Optional<Structure> nodeOf(int name) {
        List<Structure> siblings = folders[name] == NO_FOLDER ? roots : nodes(folders[name]).names;
        return positions[name] < siblings.size() ? Optional.of(siblings.get(positions[name])) : Optional.empty();
    }

    /** The node of a name, and those below it as far as the names within it. */
    List<Structure> nodesOf(int name) {
        return nodes(name).all;
    }

    private Nodes nodes(int name) {
        return recent.get(name, () -> {
            List<Structure> top = nodeOf(name).stream().toList();
            Predicate<Structure> own = node -> node.path().equals(top.get(0).path());
            Nodes nodes = new Nodes(new ArrayList<>(), new ArrayList<>());
            for (StructureWalk walk = new StructureWalk(top, true); walk.pending() > 0; ) {
                Structure node = walk.next(own).node();
                nodes.all.add(node);
                if (!own.test(node)) {
                    nodes.names.add(node);
                }
            }
            return nodes;
        });
    }
}
