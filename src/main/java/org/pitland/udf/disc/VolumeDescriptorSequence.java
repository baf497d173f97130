package org.pitland.udf.disc;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.VolumeDescriptorPointer;

/**
 * A main or reserve volume descriptor sequence, followed through its volume descriptor pointers (ECMA-167 3/8.4.2).
 *
 * @param descriptors every descriptor with a valid tag checksum, even if its CRC is wrong
 * @param isSound whether the sequence is undamaged, and has a primary, a logical volume and a partition descriptor
 */
public record VolumeDescriptorSequence(List<Extent> extents, List<SectorDescriptor> descriptors, boolean isSound) {
    private static final int MAX_DESCRIPTORS = 4096;

    public static VolumeDescriptorSequence read(Disc disc, Extent first) throws IOException {
        List<Extent> extents = new ArrayList<>(List.of(first));
        List<SectorDescriptor> descriptors = new ArrayList<>();
        Set<Long> visited = new HashSet<>();
        boolean damaged = false;
        Set<DescriptorType> missing =
                EnumSet.of(DescriptorType.PRIMARY_VOLUME, DescriptorType.LOGICAL_VOLUME, DescriptorType.PARTITION);
        Extent extent = first;
        long sector = first.start();
        while (extent.contains(sector)
                && sector < disc.sectors()
                && visited.size() < MAX_DESCRIPTORS
                && visited.add(sector)) {
            // A zeroed tag identifier reads as a sparing table, which cannot stand in this sequence.
            SectorDescriptor descriptor = disc.descriptorAt(sector)
                    .filter(found -> found.type() != DescriptorType.SPARING_TABLE)
                    .orElse(null);
            if (descriptor == null) {
                // A blank sector ends the sequence. A damaged sector is skipped, so that later descriptors are still
                // found.
                if (disc.read(sector++).isZero()) {
                    break;
                }
                damaged = true;
                continue;
            }
            descriptors.add(descriptor);
            missing.remove(descriptor.type());
            boolean intact = descriptor.isIntact();
            damaged |= !intact;
            sector = intact ? disc.sectorsOf(descriptor).end() : sector + 1;
            if (descriptor.type() == DescriptorType.TERMINATOR) {
                break;
            }
            if (descriptor.type() == DescriptorType.VOLUME_POINTER) {
                extent = SectorExtent.read(VolumeDescriptorPointer.NEXT.in(descriptor.bytes()), disc.blockSize());
                extents.add(extent);
                sector = extent.start();
            }
        }
        return new VolumeDescriptorSequence(extents, descriptors, !damaged && missing.isEmpty());
    }

    /** Of the descriptors of a type that pass a test, the one with the highest sequence number (3/8.4.3). */
    public Optional<SectorDescriptor> prevailing(DescriptorType type, Predicate<SectorDescriptor> test) {
        SectorDescriptor best = null;
        for (SectorDescriptor descriptor : descriptors) {
            if (descriptor.type() == type
                    && test.test(descriptor)
                    && (best == null || numberOf(descriptor) >= numberOf(best))) {
                best = descriptor;
            }
        }
        return Optional.ofNullable(best);
    }

    private static long numberOf(SectorDescriptor descriptor) {
        return VolumeDescriptorPointer.SEQUENCE_NUMBER.get(descriptor.bytes());
    }

    /** The extent that the anchor points to. */
    public Extent firstExtent() {
        return extents.get(0);
    }
}
