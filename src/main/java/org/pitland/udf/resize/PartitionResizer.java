package org.pitland.udf.resize;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.text.Sizes;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.disc.BackwardScan;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.PhysicalPartition;

/** Lets a partition take blocks past its end during an edit, and afterwards gives it and the image their new size. */
public final class PartitionResizer {
    /** Sector numbers have 32 bits, and the trailer needs some. */
    private static final long LAST_PARTITION_END = 0xFFFF_FFFFL - 2048;

    private final LogicalVolume volume;
    private final PhysicalPartition partition;
    private final Disc disc;
    private final Trailer trailer;
    private final Disk disk;
    private final Content before;
    private final long oldLength;
    private final long dataEnd;
    private final long tailStart;

    /** What lies between the partition's end and the tail, and is not the trailer's: ranges of the image. */
    private final List<ByteRange> obstacles;

    public PartitionResizer(FreeSpaceMap vacancy) throws IOException {
        volume = vacancy.volume();
        partition = volume.dataPartition();
        disc = volume.disc();
        trailer = new Trailer(volume);
        disk = new Disk(disc.device());
        before = disc.device().snapshot();
        oldLength = partition.length();
        List<ByteRange> foreign = vacancy.foreignExtents().occupied();
        dataEnd = ByteRange.subtract(foreign, vacancy.foreignExtents().pinned()).stream()
                .mapToLong(ByteRange::end)
                .reduce(disc.offsetOf(trailer.end()), Math::max);
        tailStart = disk.tailStart(dataEnd);
        List<ByteRange> found = new ArrayList<>(foreign);
        BackwardScan scan = new BackwardScan(disc, tailStart / disc.blockSize() - 1, trailer.end());
        if (scan.advance()) {
            found.add(disc.rangeOf(Extent.between(trailer.end(), scan.sector() + 1)));
        }
        ByteRange between = ByteRange.between(disc.offsetOf(partition.sectors().end()), tailStart);
        obstacles = ByteRange.union(found.stream().map(between::intersect).toList());
    }

    /** Why a volume keeps its size, if it must. */
    public static Optional<String> fixedSizeReason(LogicalVolume volume) {
        PhysicalPartition data = volume.dataPartition();
        if (volume.isWriteOnce()) {
            return Optional.of("it is write-once");
        }
        if (!volume.disc().device().segments().isEmpty()) {
            return Optional.of("it is a volume set, which grows by gaining a member");
        }
        if (!volume.disc().device().isResizable()) {
            return Optional.of("it lies in a partition or on a device");
        }
        if (volume.partitions().stream().anyMatch(other -> other.underlying() != data)) {
            return Optional.of("it has several partitions");
        }
        boolean spareAfter = data.sparing().area().stream()
                .anyMatch(area -> area.start() >= data.sectors().end());
        return spareAfter ? Optional.of("its sparing area follows its partition") : Optional.empty();
    }

    /** Where the tail that partition tables place after the volume began. */
    public long tailStart() {
        return tailStart;
    }

    /** Whether other data follows the partition, which then cannot shrink. */
    public boolean isBlocked() {
        return !obstacles.isEmpty();
    }

    /** The image's size when the partition's blocks in use end at one. */
    public long sizeFor(long usedEnd) {
        return disc.offsetOf(trailer.sectorsFor(trailer.lengthCovering(usedEnd))) + before.size() - tailStart;
    }

    /** The blocks past the partition's end that it can grow into. From now on they can be addressed. */
    public FreeList open() {
        FreeList beyond = new FreeList(LAST_PARTITION_END - partition.sectors().start());
        beyond.mark(Extent.between(oldLength, beyond.length()), true);
        obstacles.forEach(obstacle -> beyond.mark(partition.blocksOver(obstacle), false));
        partition.setLength(beyond.length());
        return beyond;
    }

    /** The length that the partition needs for its blocks in use, with room for a larger record of its space. */
    public long lengthCovering(long usedEnd, FreeSpaceMap.PartitionSpace pool) {
        long record =
                Extent.blocksFor(SpaceBitmapDescriptor.sizeFor(usedEnd + usedEnd / 1024 + 1024), disc.blockSize()) + 2;
        return trailer.lengthCovering(usedEnd + pool.records().size() * record);
    }

    public long lengthFor(long size) throws IOException {
        long sectors = (size - (before.size() - tailStart)) / disc.blockSize();
        if (sectors > LAST_PARTITION_END) {
            throw new IOException(
                    "at this block size UDF reaches only " + Sizes.rounded(disc.offsetOf(LAST_PARTITION_END)));
        }
        return trailer.lengthWithin(sectors);
    }

    /** Writes the trailer and moves the tail. The image gets {@code size} bytes, or else grows only if it must. */
    public void finish(EditContext workspace, FreeSpace space, OptionalLong size) throws IOException {
        long length = partition.length();
        long oldSectors = Extent.blocksFor(tailStart, disc.blockSize());
        long sectors = size.isPresent()
                ? (size.getAsLong() - (before.size() - tailStart)) / disc.blockSize()
                : Math.max(
                        oldSectors,
                        Extent.roundUp(
                                trailer.sectorsFor(length),
                                Math.min(EditContext.PACKET, Long.lowestOneBit(oldSectors))));
        long start = partition.sectors().start();
        FreeList covered = new FreeList(Long.MAX_VALUE);
        Extent gained = Extent.between(Math.min(oldLength, length), length);
        covered.mark(gained, true);
        space.freeRuns(gained).forEach(run -> covered.mark(run, false));
        if (length < oldLength) {
            // 7-Zip looks for the closing anchor from the last data on, and accepts only zeros between.
            long blank = Math.max(space.usedEnd(length) + start, sectors - 4L * AnchorPointer.DISTANCE);
            disc.device()
                    .place(
                            disc.rangeOf(Extent.between(blank, Math.max(blank, Math.min(sectors, start + oldLength)))),
                            Fill.ZEROS,
                            0);
        }
        trailer.erase(sector -> covered.nextFree(sector - start, sector - start + 1) == sector - start);
        workspace
                .descriptors()
                .change(DescriptorType.PARTITION, descriptor -> PartitionDescriptor.LENGTH.set(descriptor, length));
        trailer.write(workspace.descriptors(), workspace.integrity(), length, sectors);
        if (disc.offsetOf(sectors) != tailStart) {
            disk.moveTail(before, dataEnd, tailStart, disc.offsetOf(sectors));
        }
    }
}
