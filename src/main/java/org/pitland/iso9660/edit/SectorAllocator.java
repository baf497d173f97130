package org.pitland.iso9660.edit;

import java.io.IOException;
import org.pitland.io.ByteRange;

/**
 * Gives the ISO 9660 side sectors for its own structures. On a bridge image they come from UDF's free space. The
 * defaults suit an allocator that only hands out new sectors.
 */
@FunctionalInterface
public interface SectorAllocator {
    /** Takes consecutive sectors, and returns the number of the first. */
    long take(long count) throws IOException;

    /** Gives back sectors that no structure needs any more. */
    default void release(ByteRange range) throws IOException {}

    /**
     * Takes one particular sector among the volume descriptors. Returns false if something holds it that ISO 9660
     * cannot move.
     */
    default boolean claim(long sector) throws IOException {
        return false;
    }
}
