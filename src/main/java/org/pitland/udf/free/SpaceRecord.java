package org.pitland.udf.free;

import org.pitland.space.FreeSpace;

/** A record of a partition's free blocks, as read from the image. */
public sealed interface SpaceRecord permits SpaceBitmap, SpaceTable {
    FreeSpace space();
}
