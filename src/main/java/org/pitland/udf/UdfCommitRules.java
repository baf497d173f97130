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

/**
 * Tells the commit how to save over a UDF volume safely: which blocks hold nothing, and how to mark the volume open
 * meanwhile.
 */
final class UdfCommitRules {
    private UdfCommitRules() {}

    static CommitRules over(FreeSpaceMap saved) throws IOException {
        LogicalVolume volume = saved.volume();
        CommitRules unused = CommitRules.of(saved.unusedBytes());
        // A write-once volume is not marked open, because the mark could not be taken back.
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
        // The time makes the mark unique to this save, so that the journal can recognise its image.
        Timestamp.write(IntegrityDescriptor.RECORDED.in(open), Instant.now());
        return new CommitRules.BusyMark(
                disc.rangeOf(integrity), Content.of(Tag.updateChecksums(open).array()));
    }
}
