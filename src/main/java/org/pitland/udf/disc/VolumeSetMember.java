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

/**
 * One volume of a volume set. The images of a set are joined into one device.
 *
 * @param session the member's descriptors, whose sector numbers count from the start of the member's own image
 * @param origin the byte of the joined device at which the member's image starts
 */
public record VolumeSetMember(Membership membership, String label, Session session, long origin) {
    /** Empty unless the session's volume belongs to a set. */
    public static Optional<VolumeSetMember> of(Session session, long origin) {
        return session.primaryVolume()
                .flatMap(primary -> Membership.of(primary.bytes())
                        .map(membership -> new VolumeSetMember(
                                membership, PrimaryVolumeDescriptor.VOLUME_ID.get(primary.bytes()), session, origin)));
    }

    /**
     * The members that some images of a device hold, by number. An unreadable member is left out, as if it were
     * missing.
     */
    public static NavigableMap<Integer, VolumeSetMember> on(OverlayDevice device, List<Segment> segments, int blockSize)
            throws IOException {
        NavigableMap<Integer, VolumeSetMember> members = new TreeMap<>();
        for (Segment segment : segments) {
            SessionSearch.find(new OverlaySlice(device, segment.range()), VolumeChoice.NEWEST.withBlockSize(blockSize))
                    .flatMap(session -> of(session, segment.range().start()))
                    .ifPresent(member -> members.put(member.number(), member));
        }
        return members;
    }

    public int number() {
        return membership.number();
    }

    /** The volume set identifier, which all members share. */
    public String setIdentifier() {
        return PrimaryVolumeDescriptor.VOLUME_SET_ID.get(
                session.primaryVolume().orElseThrow().bytes());
    }

    /**
     * Whether the member holds a whole logical volume. Members that another program made may do so without Pitland's
     * mark.
     */
    public boolean isStandalone() {
        return membership.standalone() || (membership.count() > 1 && !session.spansVolumes());
    }

    /** The label that another member should have, if this member's label ends in its number. */
    public Optional<String> labelOf(int other) {
        return membership.setNameIn(label()).map(stem -> stem + "_" + other);
    }

    /** The message which says that another member is missing. */
    public String missingMessage(int other) {
        return "member " + other
                + labelOf(other).map(label -> " ('" + label + "')").orElse("") + " of the volume set is missing";
    }

    /** The numbers that none of these members has, up to the highest count that any of them records. */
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
