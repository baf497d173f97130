package org.pitland.udf.disc;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.Tag;

/**
 * The logical volume integrity sequence. Its last integrity descriptor prevails (ECMA-167 3/8.8.2).
 *
 * @param descriptors the integrity descriptors up to the first damaged one, and the terminator if there is one
 */
public record IntegritySequence(List<Extent> extents, List<SectorDescriptor> descriptors) {
    /** The limit is high, because a write-once volume gains a descriptor with each save. */
    private static final int MAX_DESCRIPTORS = 1 << 16;

    public static IntegritySequence read(Session session) throws IOException {
        Disc disc = session.disc();
        Bytes pointer =
                LogicalVolumeDescriptor.INTEGRITY.in(session.logicalVolume().bytes());
        Extent extent = SectorExtent.read(pointer, disc.blockSize());
        List<Extent> extents = new ArrayList<>(List.of(extent));
        List<SectorDescriptor> descriptors = new ArrayList<>();
        Set<Long> visited = new HashSet<>();
        long sector = extent.start();
        while (extent.contains(sector) && visited.size() < MAX_DESCRIPTORS && visited.add(sector)) {
            SectorDescriptor descriptor = disc.descriptorAt(sector)
                    .filter(found -> Tag.hasValidCrc(found.bytes()))
                    .orElse(null);
            if (descriptor != null && descriptor.type() == DescriptorType.TERMINATOR) {
                descriptors.add(descriptor);
            }
            if (descriptor == null || descriptor.type() != DescriptorType.INTEGRITY) {
                break;
            }
            descriptors.add(descriptor);
            sector = disc.sectorsOf(descriptor).end();
            Extent next = SectorExtent.read(IntegrityDescriptor.NEXT.in(descriptor.bytes()), disc.blockSize());
            if (next.length() > 0) {
                extent = next;
                extents.add(next);
                sector = next.start();
            }
        }
        return new IntegritySequence(extents, descriptors);
    }

    /** The prevailing integrity descriptor, if any can be read. */
    public Optional<SectorDescriptor> current() {
        return descriptors.stream()
                .filter(descriptor -> descriptor.type() == DescriptorType.INTEGRITY)
                .reduce((earlier, later) -> later);
    }

    public boolean isClosed() {
        return current()
                .filter(last -> IntegrityDescriptor.TYPE.get(last.bytes()) == IntegrityDescriptor.CLOSED)
                .isPresent();
    }

    public boolean isTerminated() {
        return descriptors.stream().anyMatch(descriptor -> descriptor.type() == DescriptorType.TERMINATOR);
    }

    /** The counts and revisions of UDF 2.2.6.4, if they are recorded. */
    public Optional<Bytes> counts() {
        return current()
                .map(last -> IntegrityDescriptor.USE.in(last.bytes()))
                .filter(use -> use.length() >= IntegrityDescriptor.COUNTS.size());
    }

    /** A partition's number of free blocks; empty if the descriptor does not specify it. */
    public OptionalLong freeBlocks(int partition) {
        Bytes row = current()
                .map(last -> IntegrityDescriptor.row(IntegrityDescriptor.FREE_TABLE, last.bytes(), partition))
                .orElse(Bytes.zeroed(0));
        long blocks = IntegrityDescriptor.BLOCKS.get(row);
        return row.length() == 0 || blocks == IntegrityDescriptor.BLOCKS.maximum()
                ? OptionalLong.empty()
                : OptionalLong.of(blocks);
    }
}
