package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.partition.IntegrityUpdate;

/** A partition's allocation policy. */
interface PartitionWriter {
    /** Takes blocks, in as few runs as it can. */
    List<Extent> allocate(long count) throws IOException;

    /** Takes blocks that lie together. */
    Extent allocateRun(long count) throws IOException;

    void free(Extent blocks) throws IOException;

    /** False for a block that is saved on a write-once medium. */
    boolean isRewritable(long block) throws IOException;

    /** Writes whole blocks. */
    void write(long block, Bytes bytes) throws IOException;

    /** Records the partition's free space or mapping. */
    void finish(IntegrityUpdate ledger) throws IOException;
}
