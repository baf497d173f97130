package org.pitland.udf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.resize.PartitionResizer;
import org.pitland.udf.video.VideoLayout;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.video.DvdVideo;

/**
 * Works out which gaps in a UDF volume's partition can be closed, by moving the blocks after them towards the start.
 */
final class ShrinkPlanner {

    private ShrinkPlanner() {}

    static ShrinkPlan plan(FreeSpaceMap freeSpace, Volume files) throws IOException {
        LogicalVolume volume = freeSpace.volume();
        Disc disc = volume.disc();
        PhysicalPartition partition = volume.dataPartition();
        Extent sectors = partition.sectors();
        PartitionResizer resizer = new PartitionResizer(freeSpace);
        List<ByteRange> gaps = new ArrayList<>();
        if (!resizer.isBlocked()) {
            freeSpace
                    .unowned(partition)
                    .freeRuns(partition.allBlocks())
                    .forEach(run -> gaps.add(partition.rangeOf(run)));
        }
        ByteRange video = DvdVideo.spanIn(files);
        long end = disc.offsetOf(sectors.end());
        // Neither the volume's own descriptors nor spared packets can move, so no gap before them can be closed.
        long fixed = 0;
        for (ByteRange descriptor : files.layout().labelRanges()) {
            fixed = descriptor.end() <= end ? Math.max(fixed, descriptor.end()) : fixed;
        }
        for (long packet : partition.sparing().replacedPackets().keySet()) {
            fixed = Math.max(
                    fixed,
                    partition
                            .rangeOf(new Extent(packet, partition.sparing().packetLength()))
                            .end());
        }
        List<ByteRange> closable = ByteRange.subtract(gaps, ByteRange.union(List.of(new ByteRange(0, fixed), video)));
        long videoUnit = video.length() > 0 ? DvdVideo.ECC_BLOCK : 1;
        long alignment = volume.first(MetadataPartition.class)
                .map(MetadataPartition::alignment)
                .orElse(volume.revision().atLeast(Revision.V2_50) ? VideoLayout.CLUSTER : videoUnit);
        long size = disc.device().size();
        return new ShrinkPlan(
                closable,
                end,
                alignment * disc.blockSize(),
                dataEnd -> resizer.isBlocked() ? size : resizer.sizeFor(dataEnd / disc.blockSize() - sectors.start()),
                keptEnd(freeSpace, partition));
    }

    /** The end of the last block that is not known to be free. */
    private static long keptEnd(FreeSpaceMap freeSpace, PhysicalPartition partition) throws IOException {
        if (freeSpace.basisOf(partition) != FreeSpaceMap.Basis.DERIVED) {
            return 0;
        }
        long usedEnd = freeSpace.of(partition.reference()).space().usedEnd(partition.length());
        return freeSpace.reusable().presumed().stream()
                .mapToLong(ByteRange::end)
                .reduce(partition.rangeOf(new Extent(0, usedEnd)).end(), Math::max);
    }
}
