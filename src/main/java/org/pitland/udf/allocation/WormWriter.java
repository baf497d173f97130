package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.List;
import org.pitland.space.Extent;
import org.pitland.udf.partition.PhysicalPartition;

/**
 * The writer of a saved WORM partition. A save that was interrupted leaves written blocks which the space table still
 * calls free. They can never be written again, so this writer makes sure that every block it takes is blank.
 */
final class WormWriter extends PhysicalWriter {
    WormWriter(EditContext context, PhysicalPartition partition) throws IOException {
        super(context, partition, false);
    }

    /**
     * If some blocks are written, gives the blank ones back. The written ones stay taken for good, together with the
     * written blocks that directly follow a run, so that the next attempt does not meet them again.
     */
    @Override
    boolean accept(List<Extent> runs) throws IOException {
        boolean blank = true;
        for (Extent run : runs) {
            blank &= isBlank(run);
        }
        if (blank) {
            return true;
        }
        for (Extent run : runs) {
            allocator.free(run);
        }
        for (Extent run : runs) {
            boolean written = false;
            for (long block = run.start(); block < run.end() || (written && space.isFree(block)); block++) {
                written = !isBlank(new Extent(block, 1));
                if (written && space.isFree(block)) {
                    allocator.take(new Extent(block, 1));
                }
            }
        }
        return false;
    }

    private boolean isBlank(Extent run) throws IOException {
        return partition.disc().device().saved().isBlank(partition.rangeOf(run));
    }
}
