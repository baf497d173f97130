package org.pitland.udf.resize;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.io.Fill;
import org.pitland.io.RefusedException;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.space.JoinedSpace;
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.disc.BackwardScan;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.VolumeDescriptorUpdate;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.partition.IntegrityUpdate;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.volume.edit.NoSpaceException;

/**
 * Changes the length of a volume's data partition, and the size of the image with it.
 *
 * <pre>
 * | ... | partition | trailer | obstacles, if any |
 * </pre>
 *
 * The {@link Trailer} is the volume's own descriptors after the partition. It moves to follow the partition's new end. Obstacles
 * are any other data there. They stay where they are, and a growing partition includes them as used blocks.
 *
 * <p>An edit calls three methods in order. {@link #extend} lets it take blocks past the old end. {@link #settleLength}
 * fixes the new length, so that the bitmaps and tables can be written. {@link #finish} then moves the trailer.
 */
public final class PartitionResizer {
    /** Sector numbers have 32 bits, and some must be left for the trailer. */
    private static final long LAST_PARTITION_END = 0xFFFF_FFFFL - 2048;

    private final LogicalVolume volume;
    private final PhysicalPartition partition;
    private final Disc disc;
    private final Trailer trailer;

    private final long oldLength;
    private final long oldSize;

    /** The ranges of the image between the partition's end and the image's end that hold anything but the trailer. */
    private final List<ByteRange> obstacles;

    private OptionalLong imageSize = OptionalLong.empty();
    private long freeBeyondAtStart;

    public PartitionResizer(FreeSpaceMap freeSpace) throws IOException {
        this(freeSpace, false);
    }

    /** With {@code trustsBlank}, other file systems are asked for their blocks only if some data follows the partition. */
    public PartitionResizer(FreeSpaceMap freeSpace, boolean trustsBlank) throws IOException {
        volume = freeSpace.volume();
        partition = volume.dataPartition();
        disc = volume.disc();
        trailer = new Trailer(volume);
        oldSize = disc.device().size();
        oldLength = partition.length();
        List<ByteRange> found = new ArrayList<>();
        if (freeSpace.basisOf(partition) == FreeSpaceMap.Basis.DERIVED) {
            found.addAll(trailer.searchGaps());
        }
        BackwardScan scan = new BackwardScan(disc, oldSize / disc.blockSize() - 1, trailer.end());
        if (scan.advance()) {
            found.add(disc.rangeOf(Extent.between(trailer.end(), scan.sector() + 1)));
        }
        if (!trustsBlank || !found.isEmpty()) {
            found.addAll(freeSpace.foreignExtents().occupied());
        }
        ByteRange between = ByteRange.between(disc.offsetOf(partition.sectors().end()), oldSize);
        obstacles = ByteRange.union(found.stream().map(between::intersect).toList());
    }

    /** Why a volume cannot be resized; empty if it can. */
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

    /** Whether a volume grows without being told to. The image of a mastered disc does, if it can be resized. */
    public static boolean growsByItself(LogicalVolume volume) {
        return volume.isMastered() && fixedSizeReason(volume).isEmpty();
    }

    /** Whether other data follows the partition, which then cannot shrink. */
    public boolean isBlocked() {
        return !obstacles.isEmpty();
    }

    /** The image's size if the partition is just long enough for {@code usedEnd} blocks. */
    public long sizeFor(long usedEnd) {
        return disc.offsetOf(trailer.sectorsFor(trailer.lengthCovering(usedEnd)));
    }

    /** Asks for an image of exactly this many bytes. Otherwise the image grows only as far as the edit needs. */
    public void setImageSize(long bytes) {
        imageSize = OptionalLong.of(bytes);
    }

    /**
     * Lengthens the partition in memory as far as it could ever grow, and returns its free space with the added blocks.
     */
    public FreeSpace extend(FreeSpace within) throws IOException {
        FreeList beyond = new FreeList(LAST_PARTITION_END - partition.sectors().start());
        beyond.mark(Extent.between(oldLength, beyond.length()), true);
        obstacles.forEach(obstacle -> beyond.mark(partition.blocksOver(obstacle), false));
        partition.setLength(beyond.length());
        FreeSpace space = new JoinedSpace(within, oldLength, beyond);
        freeBeyondAtStart = freeBeyond(space);
        return space;
    }

    private long freeBeyond(FreeSpace space) throws IOException {
        return space.countFree(Extent.between(oldLength, Math.max(oldLength, space.length())));
    }

    /**
     * Gives the partition its final length, with room for {@code spaceSets} larger bitmaps or tables.
     *
     * @return whether the partition is resized, in which case {@link #finish} must follow
     */
    public boolean settleLength(FreeSpace space, int spaceSets) throws IOException {
        boolean resized = imageSize.isPresent() || freeBeyond(space) != freeBeyondAtStart;
        long length = oldLength;
        if (resized) {
            long usedEnd = space.usedEnd(partition.length());
            length = imageSize.isPresent() ? lengthWithinImage() : lengthCovering(usedEnd, spaceSets);
            if (usedEnd > length) {
                throw new NoSpaceException((usedEnd - length) * disc.blockSize());
            }
        }
        space.mark(Extent.between(Math.max(length, oldLength), space.length()), false);
        partition.setLength(length);
        return resized;
    }

    private long lengthCovering(long usedEnd, int spaceSets) {
        // A bitmap also covers its own blocks and the rounding, so it is sized for a slightly longer partition.
        long bitmapBytes = SpaceBitmapDescriptor.sizeFor(usedEnd + usedEnd / 1024 + 1024);
        return trailer.lengthCovering(usedEnd + spaceSets * (Extent.blocksFor(bitmapBytes, disc.blockSize()) + 2));
    }

    /** The sectors that the size which was asked for has. */
    private long sectorsWanted() {
        return imageSize.getAsLong() / disc.blockSize();
    }

    /** The partition's length in an image of the size that was asked for. */
    public long lengthWithinImage() throws IOException {
        long sectors = sectorsWanted();
        if (sectors > LAST_PARTITION_END) {
            throw new RefusedException(
                    "at this block size UDF reaches only " + Sizes.rounded(disc.offsetOf(LAST_PARTITION_END)));
        }
        return trailer.lengthWithin(sectors);
    }

    /** Records the partition's new length, and writes the trailer after it. */
    public void finish(FreeSpace space, VolumeDescriptorUpdate descriptors, IntegrityUpdate integrity)
            throws IOException {
        long length = partition.length();
        long oldSectors = Extent.blocksFor(oldSize, disc.blockSize());
        // An image that ended on a packet boundary does so again.
        long packet = Math.min(Trailer.MAX_PACKET, Long.lowestOneBit(oldSectors));
        long sectors = imageSize.isPresent()
                ? sectorsWanted()
                : Math.max(oldSectors, Extent.roundUp(trailer.sectorsFor(length), packet));
        long start = partition.sectors().start();
        if (length < oldLength) {
            // 7-Zip searches for the closing anchor from the last data on, and accepts only zeros on the way.
            long from = Math.max(space.usedEnd(length) + start, sectors - 4L * AnchorPointer.DISTANCE);
            long to = Math.max(from, Math.min(sectors, start + oldLength));
            disc.device().place(disc.rangeOf(Extent.between(from, to)), Fill.ZEROS, 0);
        }
        List<Extent> newlyUsed = space.usedRuns(Extent.between(Math.min(oldLength, length), length));
        trailer.erase(sector -> newlyUsed.stream().anyMatch(run -> run.contains(sector - start)));
        descriptors.change(DescriptorType.PARTITION, descriptor -> PartitionDescriptor.LENGTH.set(descriptor, length));
        trailer.write(descriptors, integrity, length, sectors);
        if (disc.offsetOf(sectors) != oldSize) {
            disc.device().resize(disc.offsetOf(sectors));
        }
    }
}
