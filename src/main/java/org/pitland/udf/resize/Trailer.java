package org.pitland.udf.resize;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.UnallocatedSpaceDescriptor;
import org.pitland.udf.disc.BackwardScan;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.VolumeDescriptorUpdate;
import org.pitland.udf.partition.IntegrityUpdate;
import org.pitland.udf.partition.LogicalVolume;

/**
 * The volume's own descriptors that lie after its partition, and so must move when the partition's length changes. A
 * sequence or sparing table that lies before the partition is no part of the trailer, and stays where it is,
 * but for a mastered volume's reserve sequence.
 *
 * <p>Whatever their old order, {@link #write} lays the parts out as below. Any of them may be absent, except the last
 * anchor. Each part before the gap is rounded up to whole packets.
 *
 * <pre>
 * | partition | sparing tables | integrity | main | reserve (1) | gap | anchor (2) | reserve (1) | anchor |
 *                                                                       ^ last - 256               ^ last
 * </pre>
 *
 * <ol>
 *   <li>The reserve sequence stands between the two anchors if there are two and it is short. Otherwise it follows the
 *       main sequence.
 *   <li>The anchor at 256 sectors before the last is written only if the volume had two closing anchors.
 * </ol>
 *
 * <p>A trailer must be made before the partition's length changes, since it remembers the old places. Call
 * {@link #erase} first, so that no reader finds a stale descriptor, and then {@link #write}. That updates every pointer
 * to a part that moves: in the logical volume descriptor, and in all anchors, including those at the start of the
 * session.
 */
public final class Trailer {
    /** The sectors in the largest usual packet: that of a CD-RW, and a Blu-ray cluster. */
    public static final int MAX_PACKET = 32;

    /** The longest reserve sequence that is put between the two closing anchors. */
    private static final int BETWEEN_ANCHORS = 64;

    /** A partition's length is a multiple of 8, since Windows' chkdsk faults a bitmap whose last byte is not full. */
    private static final int PARTITION_MULTIPLE = 8;

    private final LogicalVolume volume;
    private final Session session;
    private final Extent partition;
    private final long packet;
    private final List<SectorDescriptor> closingAnchors;
    private final boolean twoAnchors;
    private final List<SectorDescriptor> tables;

    /** The further anchors with which mkisofs pads an image, as far as {@link #searchGaps} has found them. */
    private final List<SectorDescriptor> padding = new ArrayList<>();

    Trailer(LogicalVolume volume) {
        this.volume = volume;
        session = volume.session();
        partition = volume.dataPartition().sectors();
        long sparing = volume.dataPartition().sparing().packetLength();
        packet = sparing > 1 ? sparing : Math.min(MAX_PACKET, Long.lowestOneBit(partition.start()));
        closingAnchors = session.anchors().stream()
                .filter(anchor -> anchor.sector() >= partition.end()
                        && anchor.sector() > session.start() + AnchorPointer.DISTANCE)
                .toList();
        twoAnchors = closingAnchors.size() > 1;
        tables = volume.dataPartition().sparing().tables().stream()
                .filter(table -> table.sector() >= partition.end())
                .toList();
    }

    /** The sectors of all the volume's anchors and sequences, and of the sparing tables in the trailer. */
    private Stream<Extent> parts() {
        Stream<Extent> single =
                Stream.concat(session.anchors().stream(), tables.stream()).map(session.disc()::sectorsOf);
        return Stream.concat(volume.sequenceExtents(), single);
    }

    /** The sector after the partition and all that belongs to the trailer. */
    long end() {
        return Math.min(session.disc().sectors(), parts().mapToLong(Extent::end).reduce(partition.end(), Math::max));
    }

    /** Searches the gaps between the trailer's parts, and returns the ranges there that hold data of some other kind. */
    List<ByteRange> searchGaps() throws IOException {
        Disc disc = session.disc();
        ByteRange whole = disc.rangeOf(Extent.between(partition.end(), Math.max(partition.end(), end())));
        List<ByteRange> data = new ArrayList<>();
        for (ByteRange gap : ByteRange.subtract(
                List.of(whole), ByteRange.union(parts().map(disc::rangeOf).toList()))) {
            BackwardScan scan =
                    new BackwardScan(disc, gap.end() / disc.blockSize() - 1, gap.start() / disc.blockSize());
            boolean found = scan.advance();
            while (found && Tag.is(DescriptorType.ANCHOR, scan.bytes())) {
                padding.add(new SectorDescriptor(
                        scan.sector(), DescriptorType.ANCHOR, scan.bytes().copy()));
                found = scan.advance();
            }
            // The scan gives up in a very long gap, whose start then decides.
            ByteRange unread = ByteRange.between(gap.start(), disc.offsetOf(scan.sector() + (found ? 1 : 0)));
            if (found || !disc.device().isBlank(unread.intersect(new ByteRange(gap.start(), Content.CHUNK)))) {
                data.add(unread);
            }
        }
        return data;
    }

    /** The sectors that a sequence needs in the trailer; 0 if it stays before the partition's end. */
    private long blocksOf(List<Extent> extents, List<SectorDescriptor> descriptors, boolean always) {
        boolean moves = !descriptors.isEmpty()
                && (always || extents.stream().anyMatch(extent -> extent.start() >= partition.end()));
        long recorded = descriptors.stream()
                .mapToLong(descriptor -> session.disc().sectorsOf(descriptor).length())
                .sum();
        return moves ? Math.max(recorded + 1, Math.min(extents.get(0).length(), 4L * BETWEEN_ANCHORS)) : 0;
    }

    private long mainBlocks() {
        return blocksOf(session.main().extents(), session.main().descriptors(), false);
    }

    /**
     * 7-Zip accepts only zeros between the last thing that it reads and the closing anchor. The end of a mastered partition
     * may hold ISO 9660's structures or freed data, so there the reserve sequence, which it reads, always comes after that.
     */
    private long reserveBlocks() {
        return blocksOf(session.reserve().extents(), session.reserve().descriptors(), volume.isMastered());
    }

    private long integrityBlocks() {
        return blocksOf(volume.integrity().extents(), volume.integrity().descriptors(), false);
    }

    private boolean reserveIsBetweenAnchors() {
        return twoAnchors && reserveBlocks() <= BETWEEN_ANCHORS;
    }

    private long blocks() {
        long blocks = packet + (twoAnchors ? AnchorPointer.DISTANCE : 0);
        for (long sequence :
                List.of(mainBlocks(), integrityBlocks(), reserveIsBetweenAnchors() ? 0 : reserveBlocks())) {
            blocks += Extent.roundUp(sequence, packet);
        }
        for (SectorDescriptor table : tables) {
            blocks += Extent.roundUp(session.disc().sectorsOf(table).length(), packet);
        }
        return blocks;
    }

    /** The number that a partition's length must be a multiple of, for packets of so many blocks. */
    public static long partitionUnit(long packet) {
        return packet * PARTITION_MULTIPLE / Math.min(PARTITION_MULTIPLE, Long.lowestOneBit(packet));
    }

    /** The shortest allowed partition that has at least {@code usedEnd} blocks. */
    long lengthCovering(long usedEnd) {
        return Extent.roundUp(usedEnd, partitionUnit(packet));
    }

    /** The sectors of a volume whose partition has this length. */
    long sectorsFor(long length) {
        return partition.start() + length + blocks();
    }

    /** The longest partition in a volume of so many sectors. */
    long lengthWithin(long sectors) {
        return Math.max(0, sectors - blocks() - partition.start()) / partitionUnit(packet) * partitionUnit(packet);
    }

    /**
     * Zeroes the old trailer's descriptors, except in sectors where {@code reused} says that the edit has put
     * something.
     */
    void erase(LongPredicate reused) throws IOException {
        Disc disc = session.disc();
        List<SectorDescriptor> old = new ArrayList<>(volume.sectorDescriptors());
        old.removeAll(session.anchors());
        old.addAll(closingAnchors);
        old.addAll(tables);
        old.addAll(padding);
        old.removeIf(descriptor -> descriptor.sector() < partition.end());
        old.addAll(reserveBlocks() > 0 ? session.reserve().descriptors() : List.of());
        for (SectorDescriptor descriptor : old) {
            for (long sector = descriptor.sector();
                    sector < disc.sectorsOf(descriptor).end();
                    sector++) {
                if (!reused.test(sector)) {
                    disc.device().place(disc.rangeOf(new Extent(sector, 1)), Fill.ZEROS, 0);
                }
            }
        }
    }

    /** Writes the trailer for a volume of {@code sectors} sectors, whose partition now has {@code length} blocks. */
    void write(VolumeDescriptorUpdate descriptors, IntegrityUpdate integrityUpdate, long length, long sectors)
            throws IOException {
        Disc disc = session.disc();
        int size = disc.blockSize();
        long next = partition.start() + length;
        for (SectorDescriptor table : tables) {
            long sector = next;
            disc.writeMoved(sector, table.bytes());
            descriptors.change(
                    DescriptorType.LOGICAL_VOLUME, descriptor -> moveTable(descriptor, table.sector(), sector));
            next += Extent.roundUp(disc.sectorsOf(table).length(), packet);
        }
        Extent integrity = new Extent(next, integrityBlocks());
        Extent main = new Extent(next + Extent.roundUp(integrity.length(), packet), mainBlocks());
        long reserveAt = reserveIsBetweenAnchors()
                ? (sectors - 1 - 2 * BETWEEN_ANCHORS) / MAX_PACKET * MAX_PACKET
                : main.start() + Extent.roundUp(main.length(), packet);
        Extent reserve = new Extent(reserveAt, reserveBlocks());
        if (integrity.length() > 0) {
            integrityUpdate.moveTo(integrity);
            descriptors.change(
                    DescriptorType.LOGICAL_VOLUME,
                    descriptor ->
                            SectorExtent.write(LogicalVolumeDescriptor.INTEGRITY.in(descriptor), integrity, size));
        }
        descriptors.change(DescriptorType.UNALLOCATED_SPACE, this::dropLaterGaps);
        Bytes anchor = session.anchors().get(0).bytes().copy();
        if (main.length() > 0) {
            descriptors.move(session.main(), main);
            SectorExtent.write(AnchorPointer.MAIN.in(anchor), main, size);
        }
        if (reserve.length() > 0) {
            descriptors.move(session.reserve(), reserve);
            SectorExtent.write(AnchorPointer.RESERVE.in(anchor), reserve, size);
        }
        Set<Long> places = new TreeSet<>(
                twoAnchors ? List.of(sectors - 1 - AnchorPointer.DISTANCE, sectors - 1) : List.of(sectors - 1));
        // The anchors at the session's start stay in their places, but get the new pointers too.
        long frontEnd = Math.max(partition.start(), session.start() + AnchorPointer.DISTANCE + 1);
        for (SectorDescriptor old : session.anchors()) {
            if (old.sector() <= session.start() + 2 * AnchorPointer.DISTANCE && old.sector() < frontEnd) {
                places.add(old.sector());
            }
        }
        for (long sector : places) {
            disc.writeMoved(sector, Tag.updateChecksums(anchor));
        }
    }

    private static void moveTable(Bytes logicalVolume, long from, long to) {
        for (Bytes map : LogicalVolumeDescriptor.MAPS.elementsIn(logicalVolume)) {
            if (PartitionMap.layoutOf(map) == PartitionMap.SPARABLE) {
                PartitionMap.TABLES.stream()
                        .filter(field -> field.get(map) == from)
                        .findFirst()
                        .ifPresent(field -> field.set(map, to));
            }
        }
    }

    /**
     * Removes the gaps of the old trailer from an unallocated space descriptor. They are last, since the list is
     * sorted.
     */
    private void dropLaterGaps(Bytes descriptor) {
        List<Bytes> gaps = UnallocatedSpaceDescriptor.EXTENTS.elementsIn(descriptor);
        long kept = gaps.stream()
                .takeWhile(gap -> SectorExtent.read(gap, volume.blockSize()).end() <= partition.start())
                .count();
        if (kept < gaps.size()) {
            gaps.stream().skip(kept).forEach(Bytes::clear);
            UnallocatedSpaceDescriptor.COUNT.set(descriptor, kept);
            Tag.seal(descriptor, Tag.LOCATION.get(descriptor));
        }
    }
}
