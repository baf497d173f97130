package org.pitland.udf.disc;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pitland.io.Segment;
import org.pitland.overlay.OverlayDevice;
import org.pitland.overlay.OverlaySlice;
import org.pitland.udf.descriptor.Membership;
import org.pitland.udf.descriptor.PrimaryVolumeDescriptor;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.FindingLog;

/** A volume of a volume set. Its session counts sectors from its own start, which is at {@code origin} of the device. */
public record VolumeSetMember(Membership membership, Session session, long origin) {
    /** Empty unless the session's volume belongs to a set. */
    public static Optional<VolumeSetMember> of(Session session, long origin) {
        return session.primaryVolume()
                .flatMap(primary -> Membership.of(primary.bytes()))
                .map(membership -> new VolumeSetMember(membership, session, origin));
    }

    /** The members on some of a device's surfaces, by number. One that cannot be read is left out, as if it were missing. */
    public static NavigableMap<Integer, VolumeSetMember> on(OverlayDevice device, List<Segment> surfaces, int blockSize)
            throws IOException {
        NavigableMap<Integer, VolumeSetMember> members = new TreeMap<>();
        for (Segment surface : surfaces) {
            SessionSearch.find(
                            new OverlaySlice(device, surface.range()),
                            VolumeChoice.NEWEST.withBlockSize(blockSize),
                            new FindingLog())
                    .flatMap(session -> of(session, surface.range().start()))
                    .ifPresent(member -> members.put(member.number(), member));
        }
        return members;
    }

    public int number() {
        return membership.number();
    }

    public String label() {
        return PrimaryVolumeDescriptor.VOLUME_ID.get(
                session.primaryVolume().orElseThrow().bytes());
    }

    /** What all members share. */
    public String setIdentifier() {
        return PrimaryVolumeDescriptor.VOLUME_SET_ID.get(
                session.primaryVolume().orElseThrow().bytes());
    }

    /** Whether it holds a logical volume of its own, as discs of a set that another program made may. */
    public boolean isStandalone() {
        return membership.standalone() || (membership.count() > 1 && !session.spansVolumes());
    }

    /** Another member's label, going by this one's. */
    public Optional<String> labelOf(int other) {
        return membership.setNameIn(label()).map(stem -> stem + "_" + other);
    }

    /** Says that another member is not there. */
    public String missingMessage(int other) {
        return "member " + other
                + labelOf(other).map(label -> " ('" + label + "')").orElse("") + " of the volume set is missing";
    }

    /** The numbers that some members leave out, up to the highest that any of them knows of. */
    public static List<Integer> missingAmong(Collection<VolumeSetMember> members) {
        Set<Integer> present = members.stream().map(VolumeSetMember::number).collect(Collectors.toSet());
        int count = members.stream()
                .mapToInt(member -> member.membership.count())
                .max()
                .orElse(0);
        return IntStream.rangeClosed(1, Math.min(count, Membership.MAX_COUNT))
                .filter(number -> !present.contains(number))
                .boxed()
                .toList();
    }
}
