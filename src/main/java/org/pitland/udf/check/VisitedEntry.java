package org.pitland.udf.check;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.pitland.udf.descriptor.BlockAddress;

/** An entry that the walk has come to, and what it has learnt of it. */
final class VisitedEntry {
    final BlockAddress address;
    final @Nullable VisitedEntry parent;
    final String name;
    final int depth;

    /** False for streams and the like, which the volume does not count. */
    final boolean counted;

    long uniqueId;
    int recordedLinks;
    boolean directory;

    /** The identifiers that lead to it. */
    int links;

    VisitedEntry(BlockAddress address, @Nullable VisitedEntry parent, String name, boolean counted) {
        this.address = address;
        this.parent = parent;
        this.name = name;
        this.counted = counted;
        depth = parent == null ? 0 : parent.depth + 1;
    }

    String path() {
        Deque<String> names = new ArrayDeque<>();
        for (VisitedEntry at = this; at != null; at = at.parent) {
            names.addFirst(at.name);
        }
        return parent == null && name.isEmpty() ? "/" : String.join("/", names);
    }
}
