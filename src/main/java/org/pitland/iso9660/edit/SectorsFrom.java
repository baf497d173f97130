package org.pitland.iso9660.edit;

import java.util.List;
import org.pitland.space.Extent;

/** Hands out every sector from one on, to a volume that is being made. */
final class SectorsFrom implements SectorAllocator {
    private long next;

    SectorsFrom(long first) {
        next = first;
    }

    @Override
    public List<Extent> freeRuns() {
        return List.of(Extent.between(next, IsoFreeSpace.MAX_SECTORS));
    }

    @Override
    public boolean tryTake(List<Extent> runs) {
        runs.forEach(run -> next = Math.max(next, run.end()));
        return true;
    }
}
