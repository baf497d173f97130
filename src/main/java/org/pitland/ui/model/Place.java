package org.pitland.ui.model;

import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Structure;

/** What the user pointed at, in terms that outlast an edit. */
public sealed interface Place {
    /** An entry that is selected in its parent folder. */
    record OfEntry(EntryPath path) implements Place {}

    /** A folder that is opened. */
    record InFolder(EntryPath path) implements Place {}

    /**
     * A node of the descriptor tree.
     *
     * @param field an index among its fields, or -1
     * @param revision of the image that the node was read from
     */
    record OfStructure(Structure node, int field, long revision) implements Place {}

    /** Bytes of the image. The field that holds the first byte is selected too. */
    record OfRanges(List<ByteRange> ranges) implements Place {
        public OfRanges(long offset, long length) {
            this(List.of(new ByteRange(offset, length)));
        }
    }

    /** Whatever starts at an offset: a descriptor, or else a block. Pointers and the map lead here. */
    record At(long offset) implements Place {}

    /** A block's bit, in the record of free space with an index. The byte that stores the bit is selected. */
    record OfBit(int map, long block) implements Place {}
}
