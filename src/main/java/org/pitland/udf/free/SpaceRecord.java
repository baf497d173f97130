package org.pitland.udf.free;

import java.util.List;
import org.pitland.space.FreeSpace;
import org.pitland.space.SpaceUnion;

/** A space bitmap or space table, as read from the image. */
public sealed interface SpaceRecord permits SpaceBitmap, SpaceTable {
    FreeSpace space();

    /** The blocks that any of a partition's records calls free. */
    static FreeSpace union(List<SpaceRecord> records) {
        return records.stream().map(SpaceRecord::space).reduce(SpaceUnion::new).orElseThrow();
    }
}
