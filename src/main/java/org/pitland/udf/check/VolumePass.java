package org.pitland.udf.check;

import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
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

/**
 * Pass 1: checks what lies outside the partitions, which is the recognition sequence, the anchors, both volume
 * descriptor sequences and the integrity sequence.
 *
 * <p>It first adds fixes to the findings that opening the session gave. It then compares the copies with each other,
 * checks the fields of each intact descriptor, and looks for descriptors that are missing.
 *
 * <p>All its fixes write sectors directly. A damaged pointer could aim them at anything, so a descriptor is put in a
 * new place only where {@link #isClear} finds nothing else.
 */
record VolumePass(LogicalVolume volume, Session session, Disc disc, Defects defects) {
    /** The descriptors of a volume descriptor sequence, in the order in which a new sequence gets them. */
    private static final List<DescriptorType> SEQUENCE = List.of(
            DescriptorType.PRIMARY_VOLUME,
            DescriptorType.LOGICAL_VOLUME,
            DescriptorType.PARTITION,
            DescriptorType.UNALLOCATED_SPACE,
            DescriptorType.IMPLEMENTATION_USE);

    private static final String RESTORE_SEQUENCE = "restore it from the undamaged descriptors";

    void run() throws IOException {
        for (Finding finding : session.findings()) {
            offerFix(finding);
        }
        Optional<Finding> lost = volume.integrityFinding().filter(UdfProblem.INTEGRITY_MISSING::isKindOf);
        Extent integrity = volume.integrity().extents().get(0);
        if (lost.isPresent() && isClear(integrity, Set.of(DescriptorType.INTEGRITY, DescriptorType.TERMINATOR))) {
            defects.addRaw(lost.get(), "write a new one", now -> writeIntegrity(integrity, now));
        }
        if (session.areBothSequencesSound()) {
            compareSequences();
        }
        compareAnchors();
        // A wrong field is not corrected in the same round as a copy is restored, which may bring back its true value.
        boolean restoring = !defects.rawFixes.isEmpty();
        for (SectorDescriptor descriptor : volume.sectorDescriptors()) {
            if (descriptor.isIntact()) {
                checkFields(descriptor, restoring);
            }
        }
        checkCompleteness();
    }

    private Finding at(UdfProblem problem, SectorDescriptor descriptor, String what) {
        return problem.at(disc.offsetOf(descriptor.sector()), subjectOf(descriptor) + " " + what);
    }

    private static String subjectOf(SectorDescriptor descriptor) {
        return "the " + descriptor.type().layout().name() + " at sector " + descriptor.sector();
    }

    private void offerFix(Finding finding) throws IOException {
        if (UdfProblem.RECOGNITION_MISSING.isKindOf(finding) && recognitionHasRoom()) {
            Defects.RawFix fix = now -> RecognitionSequence.write(disc, recognitionStart(), volume.revision());
            defects.addRaw(finding, "write the recognition sequence again", fix);
        } else if (UdfProblem.ANCHOR_DAMAGED.isKindOf(finding)
                || (UdfProblem.ANCHOR_MISSING.isKindOf(finding)
                        && anchorPlaces().size() > 1)) {
            defects.addRaw(finding, "restore it from another anchor", now -> writeAnchors());
        } else if (UdfProblem.MAIN_SEQUENCE_DAMAGED.isKindOf(finding) && isSafeToRewrite(session.main())) {
            defects.addRaw(finding, RESTORE_SEQUENCE, now -> rewrite(session.main()));
        } else if (UdfProblem.RESERVE_SEQUENCE_DAMAGED.isKindOf(finding) && isSafeToRewrite(session.reserve())) {
            defects.addRaw(finding, RESTORE_SEQUENCE, now -> rewrite(session.reserve()));
        }
    }

    /** The byte at which UDF's part of the recognition sequence belongs: after the descriptors of ISO 9660, if any. */
    private long recognitionStart() {
        RecognitionSequence recognition = session.recognition();
        long isoDescriptors =
                recognition.identifiers().stream().takeWhile("CD001"::equals).count();
        return recognition.offset() + recognition.stride() * isoDescriptors;
    }

    private boolean recognitionHasRoom() {
        long limit = Math.min(
                volume.dataPartition().sectorOf(0), session.main().firstExtent().start());
        return recognitionStart() + 3L * session.recognition().stride() <= disc.offsetOf(limit);
    }

    /** The standard sectors at which anchors stand, or can be written without covering anything. */
    private Set<Long> anchorPlaces() throws IOException {
        Set<Long> places = new TreeSet<>();
        session.anchors().stream().filter(session::isAtStandardSector).forEach(anchor -> places.add(anchor.sector()));
        // An anchor at another sector means that the image has been extended. What follows it is not the volume's,
        // so only blank sectors may be used.
        boolean extended = !session.anchors().stream().allMatch(session::isAtStandardSector);
        long first = session.start() + AnchorPointer.DISTANCE;
        long middle = session.last() - AnchorPointer.DISTANCE;
        for (long sector : List.of(first, middle, session.last())) {
            if ((sector != middle || middle > first)
                    && isClear(new Extent(sector, 1), Set.of(DescriptorType.ANCHOR))
                    && volume.sequenceExtents().noneMatch(extent -> extent.contains(sector))
                    && (!extended || disc.read(sector).isZero())
                    && new Disk(disc.device())
                            .foreignRanges().stream().noneMatch(range -> range.contains(disc.offsetOf(sector)))) {
                places.add(sector);
            }
        }
        return places;
    }

    private void compareAnchors() {
        Bytes followed = session.anchors().get(0).bytes();
        for (SectorDescriptor other : session.anchors()) {
            boolean alike = Stream.of(AnchorPointer.MAIN, AnchorPointer.RESERVE)
                    .allMatch(pointer -> pointer.in(followed).sameAs(pointer.in(other.bytes())));
            if (other.isIntact() && !alike) {
                String what = "points elsewhere than the anchor that was followed";
                Finding finding = at(UdfProblem.ANCHORS_DIFFER, other, what);
                defects.addRaw(finding, "write all anchors alike", now -> writeAnchors());
            }
        }
    }

    /** Copies the anchor that most others agree with to every place. In a tie an intact anchor wins. */
    private void writeAnchors() throws IOException {
        Comparator<SectorDescriptor> trust =
                Comparator.comparingLong(this::anchorsLike).thenComparing(SectorDescriptor::isIntact);
        Bytes model = Collections.max(session.anchors(), trust).bytes();
        for (long sector : anchorPlaces()) {
            disc.write(sector, model);
        }
    }

    private long anchorsLike(SectorDescriptor anchor) {
        Bytes body = anchor.bytes().from(Tag.SIZE);
        return session.anchors().stream()
                .filter(other -> other.bytes().from(Tag.SIZE).sameAs(body))
                .count();
    }

    /**
     * Whether sectors lie after the recognition sequence, within the image and outside the partitions, and hold no
     * intact descriptor except of the allowed types.
     */
    private boolean isClear(Extent sectors, Set<DescriptorType> allowed) throws IOException {
        ByteRange range = disc.rangeOf(sectors);
        if (sectors.length() == 0
                || sectors.end() > disc.sectors()
                || range.start() < session.recognition().range().end()) {
            return false;
        }
        for (Partition partition : volume.partitions()) {
            if (disc.rangeOf(partition.underlying().sectors()).overlaps(range)) {
                return false;
            }
        }
        long end = Math.min(sectors.end(), sectors.start() + AnchorPointer.DISTANCE);
        for (long sector = sectors.start(); sector < end; sector++) {
            SectorDescriptor found = disc.descriptorAt(sector).orElse(null);
            if (found != null && found.isIntact() && !allowed.contains(found.type()) && !isFalseSparingTable(found)) {
                return false;
            }
        }
        return true;
    }

    /**
     * A descriptor whose tag identifier has been zeroed reads as a sparing table, but lacks a table's entity
     * identifier.
     */
    private static boolean isFalseSparingTable(SectorDescriptor found) {
        return found.type() == DescriptorType.SPARING_TABLE
                && !EntityId.is(SparingTable.IDENTIFIER, SparingTable.KIND.in(found.bytes()));
    }

    private VolumeDescriptorSequence otherThan(VolumeDescriptorSequence sequence) {
        return sequence.equals(session.main()) ? session.reserve() : session.main();
    }

    /**
     * Whether a sequence's extent is plausible, holds nothing else, and has room for the descriptors and a terminator.
     */
    private boolean isSafeToRewrite(VolumeDescriptorSequence sequence) throws IOException {
        Extent extent = sequence.firstExtent();
        EnumSet<DescriptorType> foreign =
                EnumSet.of(DescriptorType.ANCHOR, DescriptorType.INTEGRITY, DescriptorType.SPARING_TABLE);
        return !disc.rangeOf(extent).overlaps(disc.rangeOf(otherThan(sequence).firstExtent()))
                && extent.length() <= AnchorPointer.DISTANCE
                && isClear(extent, EnumSet.complementOf(foreign))
                && bestCopies().stream().mapToLong(this::sectorsIn).sum() < extent.length();
    }

    private long sectorsIn(SectorDescriptor descriptor) {
        return disc.sectorsOf(descriptor).length();
    }

    /** The best copy of each descriptor that either sequence has. A damaged descriptor counts only if it is in use. */
    private List<SectorDescriptor> bestCopies() {
        Set<SectorDescriptor> best = new LinkedHashSet<>();
        for (DescriptorType type : SEQUENCE) {
            SectorDescriptor inUse = session.prevailing(type).orElse(null);
            session.descriptors()
                    .filter(copy -> copy.type() == type && (copy.isIntact() || copy.equals(inUse)))
                    .flatMap(copy -> session.prevailing(type, bytes -> describesTheSame(copy, bytes)).stream())
                    .forEach(best::add);
        }
        return List.copyOf(best);
    }

    /** Whether two descriptors of one type describe the same thing, so that only one of them prevails. */
    private static boolean describesTheSame(SectorDescriptor descriptor, Bytes other) {
        Bytes own = descriptor.bytes();
        return switch (descriptor.type()) {
            case PARTITION -> PartitionDescriptor.NUMBER.get(own) == PartitionDescriptor.NUMBER.get(other);
            case IMPLEMENTATION_USE ->
                ImplementationUseDescriptor.KIND.in(own).sameAs(ImplementationUseDescriptor.KIND.in(other));
            default -> true;
        };
    }

    /** Writes a sequence again: as a copy of the other if that is sound and in one piece, else from the best copies. */
    private void rewrite(VolumeDescriptorSequence sequence) throws IOException {
        VolumeDescriptorSequence model = otherThan(sequence);
        Extent extent = sequence.firstExtent();
        long sector = extent.start();
        boolean copies = model.isSound() && model.extents().size() == 1;
        for (SectorDescriptor descriptor : copies ? model.descriptors() : bestCopies()) {
            if (descriptor.type() != DescriptorType.TERMINATOR && sector + sectorsIn(descriptor) < extent.end()) {
                disc.write(sector, descriptor.bytes());
                sector += sectorsIn(descriptor);
            }
        }
        disc.write(sector, volume.tags().begin(DescriptorType.TERMINATOR));
    }

    /** Compares each prevailing descriptor of the reserve sequence with its copy in the main sequence. */
    private void compareSequences() throws IOException {
        for (SectorDescriptor spare : session.reserve().descriptors()) {
            DescriptorType type = spare.type();
            Predicate<SectorDescriptor> same = other -> describesTheSame(spare, other.bytes());
            boolean prevails = type != DescriptorType.TERMINATOR
                    && type != DescriptorType.VOLUME_POINTER
                    && session.reserve().prevailing(type, same).equals(Optional.of(spare));
            SectorDescriptor main = session.main().prevailing(type, same).orElse(null);
            if (prevails && (main == null || !bodyOf(main).sameAs(bodyOf(spare)))) {
                Finding finding = at(UdfProblem.SEQUENCES_DIFFER, spare, "differs from its twin in the other sequence");
                boolean mainIsWorse = main == null ? isNeeded(spare) : faultsOf(main) > faultsOf(spare);
                VolumeDescriptorSequence worse = mainIsWorse ? session.main() : session.reserve();
                if (isSafeToRewrite(worse)) {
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
                + (descriptor.type() == DescriptorType.PARTITION && hasOddBitmapLength(descriptor.bytes()) ? 1 : 0);
    }

    /**
     * Whether a partition descriptor gives a bitmap more or fewer blocks than it needs. That alone is no finding, but
     * of two copies that differ, it points to the damaged one.
     */
    private boolean hasOddBitmapLength(Bytes partition) {
        long bytes = SpaceBitmapDescriptor.sizeFor(PartitionDescriptor.LENGTH.get(partition));
        long needed = Extent.blocksFor(bytes, disc.blockSize());
        return Stream.of(SpaceSet.UNALLOCATED_BITMAP, SpaceSet.FREED_BITMAP)
                .map(set -> AllocationDescriptor.SHORT.read(set.pointerIn(partition), 0))
                .map(pointer -> pointer.blocks(disc.blockSize()).length())
                .anyMatch(blocks -> blocks != 0 && blocks != needed);
    }

    /** A descriptor without its tag and its sequence number. */
    private static Bytes bodyOf(SectorDescriptor descriptor) {
        long size = descriptor.type().layout().sizeOf(descriptor.bytes());
        return descriptor.bytes().slice(0, size).from(VolumeDescriptorPointer.SEQUENCE_NUMBER.offset() + Integer.BYTES);
    }

    private void checkFields(SectorDescriptor descriptor, boolean fixLater) {
        Layout layout = descriptor.type().layout();
        Defects.RawFix fix = now -> {
            Bytes corrected = descriptor.bytes().copy();
            defects.correctFieldsAndVersion(layout, corrected);
            disc.write(descriptor.sector(), corrected);
        };
        long offset = disc.offsetOf(descriptor.sector());
        List<Finding> findings = Defects.fieldFindings(layout, descriptor.bytes(), offset, subjectOf(descriptor));
        defects.tagFormFault(layout, descriptor.bytes())
                .ifPresent(fault -> findings.add(at(UdfProblem.TAG_FORM, descriptor, fault)));
        findings.forEach(finding -> defects.addRaw(finding, "set an allowed value", fixLater ? now -> {} : fix));
    }

    private void checkCompleteness() {
        long offset = disc.offsetOf(session.main().firstExtent().start());
        for (DescriptorType type : List.of(DescriptorType.IMPLEMENTATION_USE, DescriptorType.UNALLOCATED_SPACE)) {
            if (session.prevailing(type).isEmpty()) {
                String message = "the volume has no " + type.layout().name();
                defects.add(UdfProblem.DESCRIPTOR_MISSING.at(offset, message));
            }
        }
        Extent partition = volume.dataPartition().sectors();
        boolean covers = Stream.concat(session.main().descriptors().stream(), session.anchors().stream())
                .anyMatch(descriptor -> partition.contains(descriptor.sector()));
        if (covers && !session.isSequential()) {
            String message = "the partition covers volume descriptors or an anchor";
            defects.add(UdfProblem.PARTITION_OVERLAP.at(disc.offsetOf(partition.start()), message));
        }
    }

    /** The new descriptor is marked open, so that the last round fills in its counts and closes it. */
    private void writeIntegrity(Extent extent, Instant now) throws IOException {
        int partitions = volume.partitions().size();
        disc.write(extent.start(), IntegrityDescriptor.create(volume.tags(), partitions, volume.revision(), now));
        if (extent.length() > 1) {
            disc.write(extent.start() + 1, volume.tags().begin(DescriptorType.TERMINATOR));
        }
    }
}
