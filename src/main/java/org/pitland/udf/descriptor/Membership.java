package org.pitland.udf.descriptor;

import java.util.Optional;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/**
 * A volume's place in a volume set, as its primary volume descriptor gives it.
 *
 * @param count the number of members that the set had when the descriptor was written
 * @param standalone whether the member is an ordinary volume. Other systems then see a set of one, and the true number
 *     and count stand in the implementation use field.
 */
public record Membership(int number, int count, boolean standalone) {
    /** The most members of a set. More partition maps would not fit in a volume descriptor sequence. */
    public static final int MAX_COUNT = 1024;

    /** The interchange level of a set of several volumes (UDF 2.2.2.1). */
    private static final int MULTI_VOLUME = 3;

    private static final String STANDALONE = "*Pitland Set";
    private static final Layout LAYOUT = new Layout("Standalone Member", "ECMA-167 3/10.1.19");
    private static final ValueField<String> KIND = LAYOUT.value(0, 16, "Identifier", "", Codec.LATIN_1);
    private static final NumberField NUMBER = LAYOUT.u16(16, "Member Number", "");
    private static final NumberField COUNT = LAYOUT.u16(18, "Number of Members", "");

    /** Reads a primary volume descriptor; empty if the volume belongs to no set. */
    public static Optional<Membership> of(Bytes primary) {
        Bytes own = PrimaryVolumeDescriptor.IMPLEMENTATION_USE.in(primary);
        if (KIND.get(own).equals(STANDALONE)) {
            return Optional.of(new Membership(NUMBER.getInt(own), COUNT.getInt(own), true));
        }
        int count = PrimaryVolumeDescriptor.MAX_VOLUME_NUMBER.getInt(primary);
        boolean startsASet = PrimaryVolumeDescriptor.LEVEL.get(primary) == MULTI_VOLUME
                && EntityId.is(EntityId.PITLAND, PrimaryVolumeDescriptor.IMPLEMENTATION.in(primary));
        return count > 1 || startsASet
                ? Optional.of(new Membership(PrimaryVolumeDescriptor.VOLUME_NUMBER.getInt(primary), count, false))
                : Optional.empty();
    }

    public void writeTo(Bytes primary) {
        if (standalone) {
            Bytes own = PrimaryVolumeDescriptor.IMPLEMENTATION_USE.in(primary);
            KIND.set(own, STANDALONE);
            NUMBER.set(own, number);
            COUNT.set(own, count);
        } else {
            PrimaryVolumeDescriptor.VOLUME_NUMBER.set(primary, number);
            PrimaryVolumeDescriptor.MAX_VOLUME_NUMBER.set(primary, count);
            PrimaryVolumeDescriptor.LEVEL.set(primary, MULTI_VOLUME);
            PrimaryVolumeDescriptor.MAX_LEVEL.set(primary, MULTI_VOLUME);
        }
    }

    /** A volume identifier for this member: the set's name, as far as it fits, and the number. */
    public String label(String name) {

        // Leave room for the longest number, so that the name is cut at the same place on every member.
        int room =
                PrimaryVolumeDescriptor.VOLUME_ID.size() - ("_" + MAX_COUNT).length() * (OstaText.isWide(name) ? 2 : 1);
        return OstaText.truncated(name, room) + "_" + number;
    }

    /** The set's name within a volume identifier that {@link #label} has made; empty for any other identifier. */
    public Optional<String> setNameIn(String label) {
        return label.endsWith("_" + number)
                ? Optional.of(label.substring(0, label.lastIndexOf('_')))
                : Optional.empty();
    }
}
