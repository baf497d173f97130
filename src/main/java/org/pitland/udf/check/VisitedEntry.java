package org.pitland.udf.check;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.icb.FileNode;

/** What {@link TreePass} remembers of an entry. There may be millions, so the entry's bytes are not kept. */
final class VisitedEntry {
    final BlockAddress address;

    /** The block of the ICB's prevailing entry. */
    final BlockAddress location;

    /** The directory or owner through which the entry was first reached; null if a walk started from the entry. */
    final @Nullable VisitedEntry parent;

    final String name;
    final int depth;

    /** False for streams and extended attribute files, which the volume's counts leave out. */
    final boolean counted;

    /** Whether the entry is taken to be a directory, which its own file type may wrongly deny. */
    final boolean directory;

    final long uniqueId;
    final int recordedLinks;

    /** How many identifiers have been found to lead to the entry. */
    int links;

    VisitedEntry(FileNode node, @Nullable VisitedEntry parent, String name, boolean counted, boolean directory) {
        this.parent = parent;
        this.name = name;
        this.counted = counted;
        this.directory = directory;
        address = node.address();
        location = node.icb().location();
        depth = parent == null ? 0 : parent.depth + 1;
        uniqueId = node.uniqueId();
        recordedLinks = node.linkCount();
    }

    boolean isRoot() {
        return parent == null && name.isEmpty();
    }

    /** The low 32 bits of the unique ID, which are all that a file identifier records. */
    long shortUniqueId() {
        return uniqueId & AllocationDescriptor.UNIQUE_ID.maximum();
    }

    String path() {
        if (parent == null) {
            return isRoot() ? "/" : name;
        }
        return parent.pathOf(name);
    }

    /** The path of a name in this directory. */
    String pathOf(String child) {
        Deque<String> names = new ArrayDeque<>(List.of(child));
        for (VisitedEntry at = this; at != null; at = at.parent) {
            names.addFirst(at.name);
        }
        return String.join("/", names);
    }
}
