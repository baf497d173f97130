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
 * @param count the members that the set had when this was written
 * @param standalone whether it is an ordinary volume, which to other systems is the only one of its set
 */
public record Membership(int number, int count, boolean standalone) {
    /** More partition maps would not fit the descriptor sequence. */
    public static final int MAX_COUNT = 1024;

    /** The interchange level of a set of several volumes (UDF 2.2.2.1). */
    private static final int MULTI_VOLUME = 3;

    private static final String STANDALONE = "*Pitland Set";
    private static final Layout LAYOUT = new Layout("Standalone Member", "ECMA-167 3/10.1.19");
    private static final ValueField<String> KIND = LAYOUT.value(0, 16, "Identifier", "", Codec.LATIN_1);
    private static final NumberField NUMBER = LAYOUT.u16(16, "Member Number", "");
    private static final NumberField COUNT = LAYOUT.u16(18, "Number of Members", "");

    /** Empty for a volume that is on its own. */
    public static Optional<Membership> of(Bytes primary) {
        Bytes own = PrimaryVolumeDescriptor.IMPLEMENTATION_USE.in(primary);
        if (KIND.get(own).equals(STANDALONE)) {
            return Optional.of(new Membership(NUMBER.getInt(own), COUNT.getInt(own), true));
        }
        int count = PrimaryVolumeDescriptor.MAX_VOLUME_NUMBER.getInt(primary);
        boolean startsASet = PrimaryVolumeDescriptor.LEVEL.get(primary) == MULTI_VOLUME
                && EntityId.IDENTIFIER
                        .get(PrimaryVolumeDescriptor.IMPLEMENTATION.in(primary))
                        .equals(EntityId.PITLAND);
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

        // Room for the longest number, so that every member has the same stem.
        int room =
                PrimaryVolumeDescriptor.VOLUME_ID.size() - ("_" + MAX_COUNT).length() * (OstaText.isWide(name) ? 2 : 1);
        return OstaText.truncated(name, room) + "_" + number;
    }

    /** The set's name, if a label is one that {@link #label} has made. */
    public Optional<String> setNameIn(String label) {
        return label.endsWith("_" + number)
                ? Optional.of(label.substring(0, label.lastIndexOf('_')))
                : Optional.empty();
    }
}
