package org.pitland.udf.disc;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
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
 * One recording of a volume's descriptors. Most images have one, which starts at sector 0.
 *
 * @param last the last sector that may belong to it
 * @param anchors those found, the one that was followed first
 */
public record Session(
        Disc disc,
        long start,
        long last,
        RecognitionSequence recognition,
        List<SectorDescriptor> anchors,
        VolumeDescriptorSequence main,
        VolumeDescriptorSequence reserve) {

    /** Reads the sequences that an anchor points to. Empty unless they describe a volume of this block size. */
    static Optional<Session> read(Disc disc, long start, long last, List<SectorDescriptor> anchors) throws IOException {
        Bytes anchor = anchors.get(0).bytes();
        Session session = new Session(
                disc,
                start,
                last,
                RecognitionSequence.read(disc, start),
                anchors,
                VolumeDescriptorSequence.read(disc, SectorExtent.read(AnchorPointer.MAIN.in(anchor), disc.blockSize())),
                VolumeDescriptorSequence.read(
                        disc, SectorExtent.read(AnchorPointer.RESERVE.in(anchor), disc.blockSize())));
        return Stream.of(session, session.withSequencesSwapped())
                .filter(candidate -> candidate
                        .prevailing(DescriptorType.LOGICAL_VOLUME, bytes -> true)
                        .filter(volume -> LogicalVolumeDescriptor.BLOCK_SIZE.get(volume.bytes()) == disc.blockSize())
                        .isPresent())
                .findFirst();
    }

    /** The prevailing descriptor of a type: from a sound sequence, or else the least damaged of either. */
    public Optional<SectorDescriptor> prevailing(DescriptorType type, Predicate<Bytes> test) {
        List<VolumeDescriptorSequence> order =
                main.isSound() || !reserve.isSound() ? List.of(main, reserve) : List.of(reserve, main);
        List<Predicate<SectorDescriptor>> standards =
                List.of(descriptor -> Tag.hasValidCrc(descriptor.bytes()), descriptor -> true);
        for (Predicate<SectorDescriptor> standard : standards) {
            for (VolumeDescriptorSequence sequence : order) {
                Optional<SectorDescriptor> found =
                        sequence.prevailing(type, standard.and(descriptor -> test.test(descriptor.bytes())));
                if (found.isPresent()) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    public SectorDescriptor logicalVolume() {
        return prevailing(DescriptorType.LOGICAL_VOLUME, bytes -> true).orElseThrow();
    }

    public Optional<SectorDescriptor> primaryVolume() {
        return prevailing(DescriptorType.PRIMARY_VOLUME, bytes -> true);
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

    /** Whether its logical volume has partitions on several volumes. */
    public boolean spansVolumes() {
        return partitionMaps().stream()
                        .filter(map -> PartitionMap.layoutOf(map) == PartitionMap.PHYSICAL)
                        .map(PartitionMap::volumeNumber)
                        .distinct()
                        .count()
                > 1;
    }

    /** Whether it is recorded by appending, with a virtual allocation table. */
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

    /** Records its {@link #findings} with the disc's. */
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
                found.add(UdfProblem.ANCHOR_DAMAGED.at(
                        disc.offsetOf(anchor.sector()),
                        "the anchor at sector " + anchor.sector() + " has a wrong CRC or location"));
            }
        }
        boolean opens = anchors.stream().anyMatch(anchor -> anchor.sector() == start + AnchorPointer.DISTANCE);
        boolean closes = anchors.stream()
                .anyMatch(anchor -> anchor.sector() == last || anchor.sector() == last - AnchorPointer.DISTANCE);
        if (!isSequential() && (!opens || !closes || anchors.size() < 2)) {
            found.add(UdfProblem.ANCHOR_MISSING.at(
                    disc.offsetOf(opens ? last : start + AnchorPointer.DISTANCE),
                    opens
                            ? "there is no spare anchor at the end of the image, which may be padded or cut"
                            : "the first anchor is missing; a spare is used"));
        }
        if (!main.isSound()) {
            found.add(UdfProblem.MAIN_SEQUENCE_DAMAGED.at(
                    disc.offsetOf(main.extents().get(0).start()), "the main volume descriptor sequence is damaged"));
        }
        if (!reserve.isSound()) {
            found.add(UdfProblem.RESERVE_SEQUENCE_DAMAGED.at(
                    disc.offsetOf(reserve.extents().get(0).start()),
                    "the reserve volume descriptor sequence is missing or damaged"));
        }
        return found;
    }

    /** The same with the reserve sequence in the main one's role. */
    public Session withSequencesSwapped() {
        return new Session(disc, start, last, recognition, anchors, reserve, main);
    }

    /** Whether both sequences describe the logical volume and the partitions alike. */
    public boolean sequencesAgree() {
        Function<VolumeDescriptorSequence, List<Bytes>> bodies =
                sequence -> Stream.of(DescriptorType.LOGICAL_VOLUME, DescriptorType.PARTITION)
                        .map(type -> sequence.prevailing(type, any -> true)
                                .map(found -> found.bytes().from(Tag.SIZE + Integer.BYTES))
                                .orElse(Bytes.zeroed(0)))
                        .toList();
        return Bytes.joining(bodies.apply(main)).sameAs(Bytes.joining(bodies.apply(reserve)));
    }

    /** The recognition sequence, the anchors and the descriptors of both sequences. */
    public List<ByteRange> descriptorRanges() {
        return Stream.concat(
                        Stream.of(recognition.range()),
                        Stream.of(anchors, main.descriptors(), reserve.descriptors())
                                .flatMap(List::stream)
                                .map(descriptor -> disc.rangeOf(disc.sectorsOf(descriptor))))
                .toList();
    }
}
