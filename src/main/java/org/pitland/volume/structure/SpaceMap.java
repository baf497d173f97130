package org.pitland.volume.structure;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.space.FreeSpace;

/** A partition's blocks, and which of them are recorded as free. */
public interface SpaceMap {
    /** Where a block's bit is stored: a byte of the image, and a bit of it, 0 being the lowest. */
    record Bit(long offset, int bit) {}

    /** Such as "Partition 0". */
    String name();

    /** How free space is recorded, such as "unallocated space bitmap". */
    String kind();

    /** The partition's number, as pointers give it. */
    int partition();

    long blocks();

    /** The free blocks as they are recorded. Callers must not change the result. */
    FreeSpace freeSpace() throws IOException;

    /** A block's first byte in the image; empty where the block is mapped to nothing. */
    OptionalLong offsetOf(long block);

    /** The block that holds a byte of the image; empty outside the partition. */
    OptionalLong blockAt(long offset);

    /** Empty where there is no bitmap. */
    Optional<Bit> bitOf(long block) throws IOException;

    /** If a byte of the image is part of the bitmap, the first of the blocks whose bits it stores. */
    OptionalLong firstBlockOfBitmapByte(long offset) throws IOException;
}
