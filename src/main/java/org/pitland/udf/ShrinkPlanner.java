package org.pitland.udf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.pitland.io.ByteRange;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.PartitionMap;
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

/** Works out which gaps of a UDF volume can be closed up. */
final class ShrinkPlanner {

    private ShrinkPlanner() {}

    static ShrinkPlan roomIn(FreeSpaceMap vacancy, Volume files) throws IOException {
        LogicalVolume volume = vacancy.volume();
        Disc disc = volume.disc();
        PhysicalPartition partition = volume.dataPartition();
        Extent sectors = partition.sectors();
        PartitionResizer resizing = new PartitionResizer(vacancy);
        List<ByteRange> gaps = new ArrayList<>();
        if (!resizing.isBlocked()) {
            for (Extent run : vacancy.unowned(partition).freeRuns(new Extent(0, partition.length()))) {
                gaps.add(disc.rangeOf(new Extent(sectors.start() + run.start(), run.length())));
            }
        }
        ByteRange video = videoSpan(files);
        // Neither the volume's own descriptors nor spared packets can move, so nothing before them may.
        long fixed = LongStream.concat(
                        files.layout().labelRanges().stream()
                                .mapToLong(ByteRange::end)
                                .filter(end -> end <= disc.offsetOf(sectors.end())),
                        partition.sparing().replacedPackets().keySet().stream()
                                .mapToLong(block -> disc.offsetOf(sectors.start()
                                        + block
                                        + partition.sparing().packetLength())))
                .max()
                .orElse(0);
        List<ByteRange> closable = ByteRange.subtract(gaps, ByteRange.union(List.of(new ByteRange(0, fixed), video)));
        long alignment = volume.first(MetadataPartition.class)
                .map(metadata -> Math.max(1, PartitionMap.ALIGNMENT_UNIT.get(metadata.map())))
                .orElse(
                        volume.revision().atLeast(Revision.V2_50)
                                ? VideoLayout.CLUSTER
                                : video.length() > 0 ? VideoLayout.DVD_ECC_BLOCK : 1L);
        long end = disc.offsetOf(sectors.end());
        long size = disc.device().size();
        return new ShrinkPlan(
                closable,
                end,
                alignment * disc.blockSize(),
                dataEnd ->
                        resizing.isBlocked() ? size : resizing.sizeFor(dataEnd / disc.blockSize() - sectors.start()));
    }

    /** A DVD's files keep their distances, which its IFO files record. */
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
