package org.pitland.udf.partition;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pitland.io.DamageException;
import org.pitland.io.Segment;
import org.pitland.layout.Bytes;
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.volume.check.Finding;

/**
 * The members of a volume set that one logical volume lies on.
 *
 * @param root the member whose volume descriptors prevail (ECMA-167 3/8.8). Its image comes first on the device.
 * @param others the other members that are present, by number
 */
record VolumeSetSpan(VolumeSetMember root, NavigableMap<Integer, VolumeSetMember> others) {
    /**
     * Finds the other members, and logs those that are missing or damaged; empty if the logical volume lies on one
     * volume.
     */
    static Optional<VolumeSetSpan> of(Session session) throws IOException {
        VolumeSetMember root = VolumeSetMember.of(session, 0).orElse(null);
        if (root == null || !session.spansVolumes()) {
            return Optional.empty();
        }
        Disc disc = session.disc();
        List<Segment> afterRoot = disc.device().segments().stream().skip(1).toList();
        VolumeSetSpan span = new VolumeSetSpan(root, VolumeSetMember.on(disc.device(), afterRoot, disc.blockSize()));
        List<VolumeSetMember> present = new ArrayList<>(span.others.values());
        present.add(root);
        long sector = session.logicalVolume().sector();
        for (int number : VolumeSetMember.missingAmong(present)) {
            disc.report(UdfProblem.MEMBER_MISSING, sector, span.missingMessage(number));
        }
        for (VolumeSetMember member : span.others.values()) {
            for (Finding finding : member.session().findings()) {
                disc.findings().add(finding.moved(member.origin(), "member " + member.number() + ": "));
            }
        }
        return Optional.of(span);
    }

    private String missingMessage(int number) {
        boolean openedAlone = root.session().disc().device().segments().isEmpty();
        return root.missingMessage(number) + (openedAlone ? "; open the folder that holds the whole set" : "");
    }

    boolean isOnRoot(Bytes map) {
        return PartitionMap.volumeNumber(map) == root.number();
    }

    /** The reference number of the root member's partition; 0 if no map names one. */
    int rootReference() {
        List<Bytes> maps = root.session().partitionMaps();
        return IntStream.range(0, maps.size())
                .filter(i -> isOnRoot(maps.get(i)))
                .findFirst()
                .orElse(0);
    }

    /** The partition that a map names on a member other than the root. */
    PhysicalPartition partition(int reference, Bytes map) throws DamageException {
        Disc disc = root.session().disc();
        int number = PartitionMap.volumeNumber(map);
        VolumeSetMember member = others.get(number);
        if (member == null) {
            return PhysicalPartition.missing(disc, reference, missingMessage(number));
        }
        SectorDescriptor descriptor = member.session()
                .partition(PartitionMap.partitionNumber(map))
                .filter(found -> PartitionMap.layoutOf(map) == PartitionMap.PHYSICAL)
                .orElseThrow(() -> new DamageException(
                        "member " + number + " has no plain partition " + PartitionMap.partitionNumber(map)));
        Disc own = member.session().disc();
        long end = PartitionDescriptor.sectors(descriptor.bytes()).end();
        long missing = own.offsetOf(end) - own.device().size();
        long first = member.origin() / disc.blockSize();
        if (missing > 0) {
            // The next member follows on the device, and its bytes must not be read in place of the missing ones.
            String truncation = "member " + number + " is truncated: at least " + Sizes.exact(missing)
                    + " are missing from its end";
            disc.report(UdfProblem.MEMBER_MISSING, first, truncation);
            return PhysicalPartition.missing(disc, reference, truncation);
        }
        return new PhysicalPartition(disc, reference, descriptor, SparingMap.NONE, first);
    }
}
