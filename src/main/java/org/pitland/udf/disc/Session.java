package org.pitland.udf.disc;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.pitland.disk.Disk;
import org.pitland.disk.DiskPartition;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.ImplementationUseDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.volume.check.Finding;

/**
 * One recording of a volume's descriptors. Most images have one session, which starts at sector 0.
 *
 * @param start the session's first sector
 * @param last the last sector that may belong to the session
 * @param anchors the anchors that were found. The first of them is the one that led to the two sequences.
 */
public record Session(
        Disc disc,
        long start,
        long last,
        RecognitionSequence recognition,
        List<SectorDescriptor> anchors,
        VolumeDescriptorSequence main,
        VolumeDescriptorSequence reserve) {

    /**
     * Reads the sequences that the first anchor points to; empty unless they describe a volume of the disc's block
     * size.
     */
    static Optional<Session> read(Disc disc, long start, long last, List<SectorDescriptor> anchors) throws IOException {
        Bytes anchor = anchors.get(0).bytes();
        Extent mainExtent = SectorExtent.read(AnchorPointer.MAIN.in(anchor), disc.blockSize());
        Extent reserveExtent = SectorExtent.read(AnchorPointer.RESERVE.in(anchor), disc.blockSize());
        VolumeDescriptorSequence main = VolumeDescriptorSequence.read(disc, mainExtent);
        VolumeDescriptorSequence reserve = VolumeDescriptorSequence.read(disc, reserveExtent);
        Session session = new Session(disc, start, last, RecognitionSequence.read(disc, start), anchors, main, reserve);
        return Stream.of(session, session.withSequencesSwapped())
                .filter(Session::hasDiscsBlockSize)
                .findFirst();
    }

    private boolean hasDiscsBlockSize() {
        SectorDescriptor volume = prevailing(DescriptorType.LOGICAL_VOLUME).orElse(null);
        return volume != null && LogicalVolumeDescriptor.BLOCK_SIZE.get(volume.bytes()) == disc.blockSize();
    }

    /**
     * The prevailing descriptor of a type among those that pass a test. A descriptor with a valid CRC is preferred, and
     * then the main sequence, unless only the reserve is sound.
     */
    public Optional<SectorDescriptor> prevailing(DescriptorType type, Predicate<Bytes> test) {
        Predicate<SectorDescriptor> wanted = descriptor -> test.test(descriptor.bytes());
        return inEitherSequence(type, wanted.and(descriptor -> Tag.hasValidCrc(descriptor.bytes())))
                .or(() -> inEitherSequence(type, wanted));
    }

    private Optional<SectorDescriptor> inEitherSequence(DescriptorType type, Predicate<SectorDescriptor> test) {
        boolean mainFirst = main.isSound() || !reserve.isSound();
        return (mainFirst ? main : reserve)
                .prevailing(type, test)
                .or(() -> (mainFirst ? reserve : main).prevailing(type, test));
    }

    public Optional<SectorDescriptor> prevailing(DescriptorType type) {
        return prevailing(type, any -> true);
    }

    public boolean areBothSequencesSound() {
        return main.isSound() && reserve.isSound();
    }

    /** The anchors, and then the descriptors of the main and of the reserve sequence. */
    public Stream<SectorDescriptor> descriptors() {
        return Stream.of(anchors, main.descriptors(), reserve.descriptors()).flatMap(List::stream);
    }

    public SectorDescriptor logicalVolume() {
        return prevailing(DescriptorType.LOGICAL_VOLUME).orElseThrow();
    }

    /** The label in the logical volume descriptor. A virtual allocation table may override it. */
    public String label() {
        return LogicalVolumeDescriptor.LABEL.get(logicalVolume().bytes());
    }

    public Optional<SectorDescriptor> primaryVolume() {
        return prevailing(DescriptorType.PRIMARY_VOLUME);
    }

    public Optional<SectorDescriptor> volumeInformation() {
        return prevailing(DescriptorType.IMPLEMENTATION_USE, ImplementationUseDescriptor::holdsVolumeInformation);
    }

    public Optional<SectorDescriptor> partition(int number) {
        return prevailing(DescriptorType.PARTITION, bytes -> PartitionDescriptor.NUMBER.get(bytes) == number);
    }

    public List<Bytes> partitionMaps() {
        Bytes volume = logicalVolume().bytes();
        List<Bytes> maps = LogicalVolumeDescriptor.MAPS.elementsIn(volume);
        return maps.subList(0, (int) Math.min(maps.size(), LogicalVolumeDescriptor.MAP_COUNT.get(volume)));
    }

    /** Whether the logical volume has partitions on several members of a volume set. */
    public boolean spansVolumes() {
        Stream<Bytes> physical =
                partitionMaps().stream().filter(map -> PartitionMap.layoutOf(map) == PartitionMap.PHYSICAL);
        return physical.map(PartitionMap::volumeNumber).distinct().count() > 1;
    }

    /** Whether the volume has a virtual allocation table, and so is recorded only by appending. */
    public boolean isSequential() {
        return partitionMaps().stream().anyMatch(map -> PartitionMap.layoutOf(map) == PartitionMap.VIRTUAL);
    }

    /** Whether an anchor stands where every reader looks for one. */
    public boolean isAtStandardSector(SectorDescriptor anchor) {
        long fromStart = anchor.sector() - start;
        return fromStart == AnchorPointer.DISTANCE
                || fromStart == 2 * AnchorPointer.DISTANCE
                || anchor.sector() == last
                || anchor.sector() == last - AnchorPointer.DISTANCE;
    }

    /** Adds the session's {@link #findings} to the disc's log. */
    public void reportFindings() {
        findings().forEach(disc.findings()::add);
    }

    /** What is wrong with the recognition sequence, the anchors and the two sequences. */
    public List<Finding> findings() {
        List<Finding> found = new ArrayList<>();
        if (!recognition.announcesUdf()) {
            found.add(UdfProblem.RECOGNITION_MISSING.at(
                    recognition.offset(),
                    "the recognition sequence does not announce UDF, so other systems will not mount this volume"));
        }
        for (SectorDescriptor anchor : anchors) {
            if (!anchor.isIntact()) {
                String message = "the anchor at sector " + anchor.sector() + " has a wrong CRC or location";
                found.add(disc.finding(UdfProblem.ANCHOR_DAMAGED, anchor.sector(), message));
            }
        }
        boolean opens = hasAnchorAt(start + AnchorPointer.DISTANCE);
        boolean closes = hasAnchorAt(last) || hasAnchorAt(last - AnchorPointer.DISTANCE);
        if (opens && !closes && closesBeforeTail()) {
            found.add(disc.finding(
                            UdfProblem.ANCHOR_MISSING,
                            last,
                            "the spare anchor lies before the partition tables at the end of the image, as in any"
                                    + " hybrid")
                    .withSeverity(Finding.Severity.NOTE));
        } else if ((!opens || !closes || anchors.size() < 2) && !isSequential()) {
            String message = opens
                    ? "there is no spare anchor at the end of the image; it may be padded, or cut short"
                    : "the first anchor is missing; a spare is used";
            found.add(disc.finding(UdfProblem.ANCHOR_MISSING, opens ? last : start + AnchorPointer.DISTANCE, message));
        }
        if (!main.isSound()) {
            found.add(UdfProblem.MAIN_SEQUENCE_DAMAGED.at(
                    disc.offsetOf(main.firstExtent().start()), "the main volume descriptor sequence is damaged"));
        }
        if (!reserve.isSound()) {
            found.add(UdfProblem.RESERVE_SEQUENCE_DAMAGED.at(
                    disc.offsetOf(reserve.firstExtent().start()),
                    "the reserve volume descriptor sequence is missing or damaged"));
        }
        return found;
    }

    /** Whether a partition holds the volume and ends with its anchor. Only the image's other partitions and tables follow that. */
    private boolean closesBeforeTail() {
        try {
            for (DiskPartition partition : new Disk(disc.device()).entries()) {
                ByteRange range = partition.range();
                if (range.start() <= Disk.SYSTEM_AREA
                        && range.end() > Disk.SYSTEM_AREA
                        && range.end() < disc.device().size()) {
                    long sector = range.end() / disc.blockSize() - 1;
                    if (sector > start + AnchorPointer.DISTANCE
                            && Tag.isIntact(DescriptorType.ANCHOR, disc.read(sector), sector)) {
                        return true;
                    }
                }
            }
            return false;
        } catch (IOException tablesUnreadable) {
            return false;
        }
    }

    boolean hasAnchorAt(long sector) {
        return anchors.stream().anyMatch(anchor -> anchor.sector() == sector);
    }

    /** This session with the roles of the two sequences exchanged, and with a new, empty log of findings. */
    public Session withSequencesSwapped() {
        Disc fresh = new Disc(disc.device(), disc.blockSize());
        return new Session(fresh, start, last, recognition, anchors, reserve, main);
    }

    /**
     * Whether the reserve is sound and describes the logical volume or the partition differently. It is then worth
     * trying if the main sequence gives trouble.
     */
    public boolean hasDifferentReserve() {
        return reserve.isSound() && !layoutIn(main).sameAs(layoutIn(reserve));
    }

    /** A sequence's logical volume and partition descriptors, without their tags and sequence numbers. */
    private static Bytes layoutIn(VolumeDescriptorSequence sequence) {
        return Bytes.joining(Stream.of(DescriptorType.LOGICAL_VOLUME, DescriptorType.PARTITION)
                .flatMap(type -> sequence.prevailing(type, any -> true).stream())
                .map(found -> found.bytes().from(Tag.SIZE + Integer.BYTES))
                .toList());
    }

    /** Where the recognition sequence and the {@link #descriptors} lie in the image. */
    public List<ByteRange> descriptorRanges() {
        return Stream.concat(Stream.of(recognition.range()), descriptors().map(disc::rangeOf))
                .toList();
    }
}
