package org.pitland.iso9660.edit;

import java.io.IOException;
import org.pitland.io.ByteRange;

/** Where the ISO 9660 side gets sectors for its own structures. */
public interface SectorAllocator {
    /** Takes sectors that lie together, and returns the first. */
    long take(long count) throws IOException;

    void release(ByteRange range) throws IOException;

    /** Takes one particular sector before the partitions, unless something holds it that ISO 9660 cannot move. */
    boolean claim(long sector) throws IOException;
}
