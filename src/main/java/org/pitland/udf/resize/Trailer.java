package org.pitland.udf.resize;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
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
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.VolumeDescriptorUpdate;
import org.pitland.udf.partition.IntegrityUpdate;
import org.pitland.udf.partition.LogicalVolume;

/** What follows a volume's partition, and so moves when that changes length: anchors, sequences, sparing tables. */
public final class Trailer {
    private static final int MAX_PACKET = 32;

    /** A reserve sequence this short stands between the two closing anchors. */
    private static final int BETWEEN_ANCHORS = 64;

    /** Windows' chkdsk finds fault with a bitmap whose last byte is not full. */
    private static final int PARTITION_MULTIPLE = 8;

    private final LogicalVolume volume;
    private final Session session;
    private final Extent partition;
    private final long packet;
    private final List<SectorDescriptor> closingAnchors;
    private final boolean twoAnchors;
    private final List<SectorDescriptor> tables;

    public Trailer(LogicalVolume volume) {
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

    /** The sector after the partition and all that belongs to the trailer. */
    public long end() {

        Stream<Extent> single =
                Stream.concat(session.anchors().stream(), tables.stream()).map(session.disc()::sectorsOf);
        return Math.min(
                session.disc().sectors(),
                Stream.concat(volume.sequenceExtents(), single)
                        .mapToLong(Extent::end)
                        .reduce(partition.end(), Math::max));
    }

    /** The blocks that a sequence takes in the trailer: none if it lies before the partition's end. */
    private long blocksOf(List<Extent> extents, List<SectorDescriptor> descriptors) {
        boolean moves =
                !descriptors.isEmpty() && extents.stream().anyMatch(extent -> extent.start() >= partition.end());
        long recorded = descriptors.stream()
                .mapToLong(descriptor -> session.disc().sectorsOf(descriptor).length())
                .sum();
        return moves ? Math.max(recorded + 1, Math.min(extents.get(0).length(), 4L * BETWEEN_ANCHORS)) : 0;
    }

    private long mainBlocks() {
        return blocksOf(session.main().extents(), session.main().descriptors());
    }

    private long reserveBlocks() {
        return blocksOf(session.reserve().extents(), session.reserve().descriptors());
    }

    private long integrityBlocks() {
        return blocksOf(volume.integrity().extents(), volume.integrity().descriptors());
    }

    private boolean reserveIsBetweenAnchors() {
        return twoAnchors && reserveBlocks() <= BETWEEN_ANCHORS;
    }

    private long blocks() {
        LongStream sequences =
                LongStream.of(mainBlocks(), integrityBlocks(), reserveIsBetweenAnchors() ? 0 : reserveBlocks());
        LongStream all = LongStream.concat(
                sequences,
                tables.stream()
                        .mapToLong(table -> session.disc().sectorsOf(table).length()));
        return all.map(blocks -> Extent.roundUp(blocks, packet)).sum()
                + packet
                + (twoAnchors ? AnchorPointer.DISTANCE : 0);
    }

    /** A partition's length is a multiple of this, where packets have so many blocks. */
    public static long partitionUnit(long packet) {
        return packet * PARTITION_MULTIPLE / Math.min(PARTITION_MULTIPLE, Long.lowestOneBit(packet));
    }

    /** The partition's length when its last block in use is the one before {@code usedEnd}. */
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

    /** Blanks the old trailer's descriptors, except where {@code covered} says that something else now lies. */
    void erase(LongPredicate covered) throws IOException {
        Disc disc = session.disc();
        for (List<SectorDescriptor> group : List.of(
                closingAnchors,
                tables,
                session.main().descriptors(),
                session.reserve().descriptors(),
                volume.integrity().descriptors())) {
            for (SectorDescriptor descriptor : group) {
                for (long sector = descriptor.sector();
                        sector >= partition.end()
                                && sector < disc.sectorsOf(descriptor).end();
                        sector++) {
                    if (!covered.test(sector)) {
                        disc.device().place(disc.rangeOf(new Extent(sector, 1)), Fill.ZEROS, 0);
                    }
                }
            }
        }
    }

    /** Writes the trailer of a volume of so many sectors, whose partition has a new length. */
    void write(VolumeDescriptorUpdate records, IntegrityUpdate ledger, long length, long sectors) throws IOException {
        Disc disc = session.disc();
        int size = disc.blockSize();
        long next = partition.start() + length;
        for (SectorDescriptor table : tables) {
            long sector = next;
            disc.writeMoved(sector, table.bytes());
            records.change(DescriptorType.LOGICAL_VOLUME, descriptor -> moveTable(descriptor, table.sector(), sector));
            next += Extent.roundUp(disc.sectorsOf(table).length(), packet);
        }
        Extent integrity = new Extent(next, integrityBlocks());
        Extent main = new Extent(next + Extent.roundUp(integrity.length(), packet), mainBlocks());
        long reserveAt = reserveIsBetweenAnchors()
                ? (sectors - 1 - 2 * BETWEEN_ANCHORS) / MAX_PACKET * MAX_PACKET
                : main.start() + Extent.roundUp(main.length(), packet);
        Extent reserve = new Extent(reserveAt, reserveBlocks());
        if (integrity.length() > 0) {
            ledger.moveTo(integrity);
            records.change(
                    DescriptorType.LOGICAL_VOLUME,
                    descriptor ->
                            SectorExtent.write(LogicalVolumeDescriptor.INTEGRITY.in(descriptor), integrity, size));
        }
        records.change(DescriptorType.UNALLOCATED_SPACE, this::dropLaterGaps);
        Bytes anchor = session.anchors().get(0).bytes().copy();
        if (main.length() > 0) {
            records.move(session.main(), main);
            SectorExtent.write(AnchorPointer.MAIN.in(anchor), main, size);
        }
        if (reserve.length() > 0) {
            records.move(session.reserve(), reserve);
            SectorExtent.write(AnchorPointer.RESERVE.in(anchor), reserve, size);
        }
        Set<Long> places = new TreeSet<>(
                twoAnchors ? List.of(sectors - 1 - AnchorPointer.DISTANCE, sectors - 1) : List.of(sectors - 1));
        session.anchors().stream()
                .map(SectorDescriptor::sector)
                .filter(sector -> sector <= session.start() + 2 * AnchorPointer.DISTANCE
                        && sector < Math.max(partition.start(), session.start() + AnchorPointer.DISTANCE + 1))
                .forEach(places::add);
        for (long sector : places) {
            disc.writeMoved(sector, Tag.reseal(anchor));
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

    /** The gaps are listed in order, so those of the old trailer are the last. */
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
