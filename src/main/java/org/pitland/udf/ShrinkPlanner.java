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
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;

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
        ByteRange video = videoSpan(files);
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
        long videoUnit = video.length() > 0 ? VideoLayout.DVD_ECC_BLOCK : 1;
        long alignment = volume.first(MetadataPartition.class)
                .map(MetadataPartition::alignment)
                .orElse(volume.revision().atLeast(Revision.V2_50) ? VideoLayout.CLUSTER : videoUnit);
        long size = disc.device().size();
        return new ShrinkPlan(
                closable,
                end,
                alignment * disc.blockSize(),
                dataEnd -> resizer.isBlocked() ? size : resizer.sizeFor(dataEnd / disc.blockSize() - sectors.start()));
    }

    /**
     * The range from the first to the last file of VIDEO_TS. No gap in it may be closed, since the IFO files record the
     * distances.
     */
    private static ByteRange videoSpan(Volume files) throws IOException {
        List<ByteRange> ranges = new ArrayList<>();
        for (Entry folder : files.list(files.root())) {
            if (folder.isFolder() && VideoLayout.isDvdFolder(folder.path())) {
                for (Entry file : files.list(folder)) {
                    ranges.addAll(file.kind() == EntryKind.FILE ? files.dataRanges(file) : List.of());
                }
            }
        }
        List<ByteRange> sorted = ByteRange.union(ranges);
        return sorted.isEmpty()
                ? new ByteRange(0, 0)
                : ByteRange.between(
                        sorted.get(0).start(), sorted.get(sorted.size() - 1).end());
    }
}
