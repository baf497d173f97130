package org.pitland.udf.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.ImplementationUseDescriptor;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.descriptor.SparingTable;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VolumeDescriptorPointer;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.RecognitionSequence;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.disc.VolumeDescriptorSequence;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.volume.check.Finding;

/** Pass 1: the recognition sequence, the anchors, both descriptor sequences and the integrity sequence. */
final class VolumePass {
    private static final Set<DescriptorType> EXPECTED =
            EnumSet.of(DescriptorType.IMPLEMENTATION_USE, DescriptorType.UNALLOCATED_SPACE);

    private final LogicalVolume volume;
    private final Session session;
    private final Disc disc;
    private final Defects defects;

    VolumePass(LogicalVolume volume, Defects defects) {
        this.volume = volume;
        this.defects = defects;
        session = volume.session();
        disc = volume.disc();
    }

    void run() throws IOException {
        for (Finding finding : session.findings()) {
            offerFix(finding);
        }
        Optional<Finding> lost =
                volume.integrityFinding().filter(finding -> UdfProblem.of(finding) == UdfProblem.INTEGRITY_MISSING);
        if (lost.isPresent()
                && isClear(
                        volume.integrity().extents().get(0),
                        Set.of(DescriptorType.INTEGRITY, DescriptorType.TERMINATOR))) {
            defects.addRaw(lost.get(), "write a new one", this::writeIntegrity);
        }
        boolean sound = session.main().isSound() && session.reserve().isSound();
        if (sound) {
            compareSequences();
        }
        Bytes anchor = session.anchors().get(0).bytes();
        for (SectorDescriptor other : session.anchors()) {
            if (other.isIntact()
                    && !(AnchorPointer.MAIN.in(anchor).sameAs(AnchorPointer.MAIN.in(other.bytes()))
                            && AnchorPointer.RESERVE.in(anchor).sameAs(AnchorPointer.RESERVE.in(other.bytes())))) {
                defects.addRaw(
                        at(UdfProblem.ANCHORS_DIFFER, other, "points elsewhere than the anchor that was followed"),
                        "write all anchors alike",
                        now -> writeAnchors());
            }
        }
        // Copying a twin comes first, and may bring back the true value.
        boolean copying = !defects.rawFixes.isEmpty();
        for (List<SectorDescriptor> group : List.of(
                session.anchors(),
                session.main().descriptors(),
                session.reserve().descriptors(),
                volume.integrity().descriptors())) {
            group.stream().filter(SectorDescriptor::isIntact).forEach(descriptor -> checkFields(descriptor, copying));
        }
        checkCompleteness();
    }

    private Finding at(UdfProblem problem, SectorDescriptor descriptor, String what) {
        return problem.at(disc.offsetOf(descriptor.sector()), subjectOf(descriptor) + " " + what);
    }

    private static String subjectOf(SectorDescriptor descriptor) {
        return "the " + descriptor.type().layout().name() + " at sector " + descriptor.sector();
    }

    /** Gives a fix to what opening has noticed. */
    private void offerFix(Finding finding) throws IOException {
        UdfProblem problem = UdfProblem.of(finding);
        if (problem == UdfProblem.RECOGNITION_MISSING && recognitionHasRoom()) {
            defects.addRaw(
                    finding,
                    "write the recognition sequence again",
                    now -> RecognitionSequence.write(disc, recognitionStart(), volume.revision()));
        } else if (problem == UdfProblem.ANCHOR_DAMAGED
                || (problem == UdfProblem.ANCHOR_MISSING && anchorPlaces().size() > 1)) {
            defects.addRaw(finding, "restore it from another anchor", now -> writeAnchors());
        } else if (problem == UdfProblem.MAIN_SEQUENCE_DAMAGED || problem == UdfProblem.RESERVE_SEQUENCE_DAMAGED) {
            VolumeDescriptorSequence damaged =
                    problem == UdfProblem.MAIN_SEQUENCE_DAMAGED ? session.main() : session.reserve();
            if (isOwnGround(damaged)) {
                defects.addRaw(finding, "restore it from the undamaged descriptors", now -> rewrite(damaged));
            }
        }
    }

    private long recognitionStart() {
        RecognitionSequence recognition = session.recognition();
        return recognition.offset()
                + recognition.stride()
                        * recognition.identifiers().stream()
                                .takeWhile("CD001"::equals)
                                .count();
    }

    private boolean recognitionHasRoom() {
        long end = recognitionStart() + 3L * session.recognition().stride();
        return end
                <= disc.offsetOf(Math.min(
                        volume.dataPartition().sectors().start(),
                        session.main().extents().get(0).start()));
    }

    /** Where anchors stand or can be put without covering anything. */
    private Set<Long> anchorPlaces() throws IOException {
        Set<Long> places = new TreeSet<>();
        session.anchors().stream().filter(session::isAtStandardSector).forEach(anchor -> places.add(anchor.sector()));
        long last = session.last();
        boolean padded = session.anchors().stream().anyMatch(anchor -> !session.isAtStandardSector(anchor));
        for (long sector : List.of(session.start() + AnchorPointer.DISTANCE, last - AnchorPointer.DISTANCE, last)) {
            boolean wanted =
                    sector != last - AnchorPointer.DISTANCE || sector > session.start() + AnchorPointer.DISTANCE;
            // Bytes that are not blank, after a closing anchor, are someone else's.
            if (wanted
                    && isClear(new Extent(sector, 1), Set.of(DescriptorType.ANCHOR))
                    && volume.sequenceExtents().noneMatch(extent -> extent.contains(sector))
                    && (!padded || disc.read(sector).isZero())
                    && !new Disk(disc.device()).hasTail(disc.offsetOf(sector))) {
                places.add(sector);
            }
        }
        return places;
    }

    /** Whether sectors lie outside the partitions and hold no intact descriptor but of these types. */
    private boolean isClear(Extent sectors, Set<DescriptorType> allowed) throws IOException {
        if (sectors.length() == 0
                || sectors.end() > disc.sectors()
                || disc.offsetOf(sectors.start())
                        < session.recognition().range().end()) {
            return false;
        }
        for (Partition partition : volume.partitions()) {
            if (disc.rangeOf(partition.underlying().sectors()).overlaps(disc.rangeOf(sectors))) {
                return false;
            }
        }
        for (long sector = sectors.start();
                sector < Math.min(sectors.end(), sectors.start() + AnchorPointer.DISTANCE);
                sector++) {
            if (disc.descriptorAt(sector)
                    .filter(found -> found.isIntact() && !allowed.contains(found.type()) && !isFalseTable(found))
                    .isPresent()) {
                return false;
            }
        }
        return true;
    }

    private static boolean isFalseTable(SectorDescriptor found) {
        return found.type() == DescriptorType.SPARING_TABLE
                && !EntityId.IDENTIFIER.get(SparingTable.KIND.in(found.bytes())).equals(SparingTable.IDENTIFIER);
    }

    private boolean isOwnGround(VolumeDescriptorSequence sequence) throws IOException {
        Extent extent = sequence.extents().get(0);
        Extent other = (sequence.equals(session.main()) ? session.reserve() : session.main())
                .extents()
                .get(0);
        Set<DescriptorType> members = EnumSet.complementOf(
                EnumSet.of(DescriptorType.ANCHOR, DescriptorType.INTEGRITY, DescriptorType.SPARING_TABLE));
        return !disc.rangeOf(extent).overlaps(disc.rangeOf(other))
                && extent.length() <= AnchorPointer.DISTANCE
                && isClear(extent, members)
                && prevailing().stream()
                                .mapToLong(
                                        descriptor -> disc.sectorsOf(descriptor).length())
                                .sum()
                        < extent.length();
    }

    private void writeAnchors() throws IOException {
        Bytes model = session.anchors().stream()
                .max(Comparator.comparingLong((SectorDescriptor anchor) -> session.anchors().stream()
                                .filter(other -> other.bytes()
                                        .from(Tag.SIZE)
                                        .sameAs(anchor.bytes().from(Tag.SIZE)))
                                .count())
                        .thenComparing(SectorDescriptor::isIntact))
                .orElseThrow()
                .bytes();
        for (long sector : anchorPlaces()) {
            disc.write(sector, model);
        }
    }

    /** The best copy of each descriptor that the volume needs. */
    private List<SectorDescriptor> prevailing() {
        Set<SectorDescriptor> best = new LinkedHashSet<>();
        for (DescriptorType type : List.of(
                DescriptorType.PRIMARY_VOLUME,
                DescriptorType.LOGICAL_VOLUME,
                DescriptorType.PARTITION,
                DescriptorType.UNALLOCATED_SPACE,
                DescriptorType.IMPLEMENTATION_USE)) {
            Stream.concat(session.main().descriptors().stream(), session.reserve().descriptors().stream())
                    .filter(descriptor -> descriptor.type() == type
                            && (descriptor.isIntact()
                                    || session.prevailing(type, any -> true)
                                            .orElseThrow()
                                            .equals(descriptor)))
                    .forEach(descriptor -> session.prevailing(type, bytes -> describesTheSame(descriptor, bytes))
                            .ifPresent(best::add));
        }
        return List.copyOf(best);
    }

    private static boolean describesTheSame(SectorDescriptor descriptor, Bytes other) {
        return switch (descriptor.type()) {
            case PARTITION ->
                PartitionDescriptor.NUMBER.get(descriptor.bytes()) == PartitionDescriptor.NUMBER.get(other);
            case IMPLEMENTATION_USE ->
                ImplementationUseDescriptor.KIND
                        .in(descriptor.bytes())
                        .sameAs(ImplementationUseDescriptor.KIND.in(other));
            default -> true;
        };
    }

    private void rewrite(VolumeDescriptorSequence sequence) throws IOException {
        VolumeDescriptorSequence model = sequence.equals(session.main()) ? session.reserve() : session.main();
        boolean copies = model.isSound() && model.extents().size() == 1;
        long sector = sequence.extents().get(0).start();
        for (SectorDescriptor descriptor : copies ? model.descriptors() : prevailing()) {
            if (descriptor.type() != DescriptorType.TERMINATOR
                    && sector + disc.sectorsOf(descriptor).length()
                            < sequence.extents().get(0).end()) {
                disc.write(sector, descriptor.bytes());
                sector += disc.sectorsOf(descriptor).length();
            }
        }
        disc.write(sector, Tag.Style.of(session.logicalVolume().bytes()).begin(DescriptorType.TERMINATOR));
    }

    private void compareSequences() throws IOException {
        for (SectorDescriptor descriptor : session.reserve().descriptors()) {
            Predicate<SectorDescriptor> same = other -> describesTheSame(descriptor, other.bytes());
            boolean prevails = descriptor.type() != DescriptorType.TERMINATOR
                    && descriptor.type() != DescriptorType.VOLUME_POINTER
                    && session.reserve()
                            .prevailing(descriptor.type(), same)
                            .orElseThrow()
                            .equals(descriptor);
            if (prevails
                    && session.main()
                            .prevailing(descriptor.type(), same)
                            .filter(twin -> bodyOf(twin).sameAs(bodyOf(descriptor)))
                            .isEmpty()) {
                Finding finding =
                        at(UdfProblem.SEQUENCES_DIFFER, descriptor, "differs from its twin in the other sequence");
                boolean mainIsWorse = session.main()
                        .prevailing(descriptor.type(), same)
                        .map(twin -> faultsOf(twin) > faultsOf(descriptor))
                        .orElse(isNeeded(descriptor));
                VolumeDescriptorSequence worse = mainIsWorse ? session.main() : session.reserve();
                if (isOwnGround(worse)) {
                    defects.addRaw(
                            finding, "copy the sequence that describes the volume better", now -> rewrite(worse));
                } else {
                    defects.add(finding);
                }
            }
        }
    }

    private boolean isNeeded(SectorDescriptor descriptor) {
        return switch (descriptor.type()) {
            case PARTITION ->
                volume.partitions().stream()
                        .anyMatch(
                                partition -> partition.underlying().descriptor().equals(descriptor));
            case IMPLEMENTATION_USE -> ImplementationUseDescriptor.holdsVolumeInformation(descriptor.bytes());
            default -> true;
        };
    }

    private int faultsOf(SectorDescriptor descriptor) {
        return descriptor.type().layout().violations(descriptor.bytes()).size()
                + (descriptor.type() == DescriptorType.PARTITION && misfitsBitmap(descriptor.bytes()) ? 1 : 0);
    }

    /** Whether a partition descriptor gives a bitmap other blocks than it needs. That is allowed, but tells of two which is wrong. */
    private boolean misfitsBitmap(Bytes partition) {
        long needed = Extent.blocksFor(
                SpaceBitmapDescriptor.sizeFor(PartitionDescriptor.LENGTH.get(partition)), disc.blockSize());
        return Stream.of(SpaceSet.UNALLOCATED_BITMAP, SpaceSet.FREED_BITMAP)
                .map(set -> AllocationDescriptor.SHORT
                        .read(set.pointerIn(partition), 0)
                        .blocks(disc.blockSize())
                        .length())
                .anyMatch(blocks -> blocks != 0 && blocks != needed);
    }

    /** All but the tag and the sequence number. */
    private static Bytes bodyOf(SectorDescriptor descriptor) {
        return descriptor
                .bytes()
                .slice(0, descriptor.type().layout().sizeOf(descriptor.bytes()))
                .from(VolumeDescriptorPointer.SEQUENCE_NUMBER.offset() + Integer.BYTES);
    }

    private void checkFields(SectorDescriptor descriptor, boolean waits) {
        Layout layout = descriptor.type().layout();
        Defects.RawFix fix = now -> {
            Bytes corrected = descriptor.bytes().copy();
            Defects.correctFields(layout, corrected);
            Tag.VERSION.set(corrected, defects.tagVersion());
            disc.write(descriptor.sector(), corrected);
        };
        List<Finding> findings = new ArrayList<>(Defects.fieldFindings(
                layout, descriptor.bytes(), disc.offsetOf(descriptor.sector()), subjectOf(descriptor)));
        defects.tagFormFault(layout, descriptor.bytes())
                .ifPresent(fault -> findings.add(at(UdfProblem.TAG_FORM, descriptor, fault)));
        findings.forEach(finding -> defects.addRaw(finding, "set an allowed value", waits ? now -> {} : fix));
    }

    private void checkCompleteness() {
        long offset = disc.offsetOf(session.main().extents().get(0).start());
        for (DescriptorType type : EXPECTED) {
            if (session.prevailing(type, any -> true).isEmpty()) {
                defects.add(UdfProblem.DESCRIPTOR_MISSING.at(
                        offset, "the volume has no " + type.layout().name()));
            }
        }
        ByteRange partition = disc.rangeOf(volume.dataPartition().sectors());
        if (!session.isSequential()
                && Stream.concat(session.main().descriptors().stream(), session.anchors().stream())
                        .anyMatch(descriptor -> partition.contains(disc.offsetOf(descriptor.sector())))) {
            defects.add(UdfProblem.PARTITION_OVERLAP.at(
                    partition.start(), "the partition covers volume descriptors or an anchor"));
        }
    }

    /** It starts open, so that the last round fills in its counts. */
    private void writeIntegrity(Instant now) throws IOException {
        Tag.Style tags = Tag.Style.of(session.logicalVolume().bytes());
        Extent extent = volume.integrity().extents().get(0);
        disc.write(
                extent.start(),
                IntegrityDescriptor.create(tags, volume.partitions().size(), volume.revision(), now));
        if (extent.length() > 1) {
            disc.write(extent.start() + 1, tags.begin(DescriptorType.TERMINATOR));
        }
    }
}
