package org.pitland.udf;

import java.io.IOException;
import java.time.Instant;
import org.pitland.commit.CommitRules;
import org.pitland.io.Content;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.partition.LogicalVolume;

/** How a volume that was saved is safely written over. */
final class UdfCommitRules {
    private UdfCommitRules() {}

    static CommitRules over(FreeSpaceMap saved) throws IOException {
        LogicalVolume volume = saved.volume();
        CommitRules unused = CommitRules.of(saved.unusedBytes());
        // Write-once media could not take a mark back, and go without.
        return volume.isWriteOnce()
                ? unused.writingOnce(volume.blockSize())
                : volume.integrity()
                        .current()
                        .map(current -> unused.withBusyMark(markedOpen(volume.disc(), current)))
                        .orElse(unused);
    }

    private static CommitRules.BusyMark markedOpen(Disc disc, SectorDescriptor integrity) {
        Bytes open = integrity.bytes().copy();
        IntegrityDescriptor.TYPE.set(open, IntegrityDescriptor.OPEN);
        // The time makes the mark this save's own, by which its journal knows the image.
        Timestamp.write(IntegrityDescriptor.RECORDED.in(open), Instant.now());
        return new CommitRules.BusyMark(
                disc.rangeOf(disc.sectorsOf(integrity)),
                Content.of(Tag.reseal(open).array()));
    }
}
