package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;

/**
 * How one partition's blocks are taken, freed and written during an edit. There is one class for each kind of
 * partition.
 */
interface PartitionWriter {
    /** Takes blocks, in as few runs as possible. */
    List<Extent> allocate(long count) throws IOException;

    /** Takes consecutive blocks. */
    Extent allocateRun(long count) throws IOException;

    void free(Extent blocks) throws IOException;

    /** False for a block that has been saved on a write-once medium, and cannot be mapped elsewhere. */
    default boolean isRewritable(long block) throws IOException {
        return true;
    }

    /** Writes whole blocks. */
    void write(long block, Bytes bytes) throws IOException;

    /** Records the partition's free space or its new mapping, at the end of the edit. */
    void finish() throws IOException;
}
