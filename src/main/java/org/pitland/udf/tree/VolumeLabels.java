package org.pitland.udf.tree;

import static org.pitland.text.OptionException.check;

import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.pitland.layout.Bytes;
import org.pitland.layout.ValueField;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.ImplementationUseDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.OstaText;
import org.pitland.udf.descriptor.PrimaryVolumeDescriptor;
import org.pitland.udf.descriptor.VolumeSetId;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.report.LabelField;

/**
 * The identifiers that users can set on a volume, under the names that udflabel(8) gives them.
 *
 * @param lvid the logical volume identifier, which systems show as the label
 * @param vid the volume identifier
 * @param fullvsid the volume set identifier, which starts with the UUID
 * @param fsid the file set identifier
 */
public record VolumeLabels(
        String lvid, String vid, String fullvsid, String fsid, String owner, String organization, String contact) {
    private static final String DEFAULT = "Pitland";
    private static final Set<String> KEYS =
            Set.of("label", "lvid", "vid", "uuid", "vsid", "fullvsid", "fsid", "owner", "organization", "contact");

    /** The identifiers of a new volume. */
    public static VolumeLabels defaults(Instant now, int salt) {
        return new VolumeLabels(DEFAULT, DEFAULT, newUuid(now, salt) + DEFAULT, DEFAULT, "", "", "");
    }

    /**
     * A UUID whose first half is the time, as UDF 2.2.2.5 asks. The second half is derived from the time and the salt,
     * so a fixed clock gives a fixed UUID.
     */
    private static String newUuid(Instant now, int salt) {
        int random = new Random((long) now.hashCode() << Integer.SIZE ^ salt).nextInt();
        return HexFormat.of().toHexDigits((int) now.getEpochSecond())
                + HexFormat.of().toHexDigits(random);
    }

    public static VolumeLabels of(LogicalVolume volume, Bytes fileSet) {
        Bytes primary =
                volume.session().primaryVolume().map(SectorDescriptor::bytes).orElse(Bytes.zeroed(0));
        Bytes information = volume.session()
                .volumeInformation()
                .map(SectorDescriptor::bytes)
                .orElse(Bytes.zeroed(0));
        return new VolumeLabels(
                volume.label(),
                PrimaryVolumeDescriptor.VOLUME_ID.get(primary),
                PrimaryVolumeDescriptor.VOLUME_SET_ID.get(primary),
                FileSetDescriptor.FILE_SET_ID.get(fileSet),
                ImplementationUseDescriptor.OWNER.get(information),
                ImplementationUseDescriptor.ORGANIZATION.get(information),
                ImplementationUseDescriptor.CONTACT.get(information));
    }

    public VolumeSetId volumeSet() {
        return VolumeSetId.of(fullvsid);
    }

    public List<LabelField> fields() {
        return List.of(
                new LabelField("label", "Label", lvid),
                new LabelField("vid", "Volume identifier", vid),
                new LabelField("uuid", "UUID", volumeSet().uuid()),
                new LabelField("vsid", "Volume set name", volumeSet().name()),
                new LabelField("fsid", "File set identifier", fsid),
                new LabelField("owner", "Owner", owner),
                new LabelField("organization", "Organization", organization),
                new LabelField("contact", "Contact", contact));
    }

    /**
     * These identifiers with some changed. The key {@code label} sets {@code lvid}, and also {@code vid} as far as it
     * fits.
     */
    public VolumeLabels with(Map<String, String> given, Instant now) {
        Map<String, String> changes = new HashMap<>(given);
        changes.replace("uuid", "random", newUuid(now, 0));
        changes.keySet().forEach(key -> check(KEYS.contains(key), "--" + key, "UDF has no such identifier"));
        String label = checkedValue(changes, "label", lvid, LogicalVolumeDescriptor.LABEL);
        String shortLabel = changes.containsKey("label")
                ? OstaText.truncated(label, PrimaryVolumeDescriptor.VOLUME_ID.size())
                : vid;
        return new VolumeLabels(
                checkedValue(changes, "lvid", label, LogicalVolumeDescriptor.LABEL),
                checkedValue(changes, "vid", shortLabel, PrimaryVolumeDescriptor.VOLUME_ID),
                checkedValue(changes, "fullvsid", volumeSetWith(changes), PrimaryVolumeDescriptor.VOLUME_SET_ID),
                checkedValue(changes, "fsid", fsid, FileSetDescriptor.FILE_SET_ID),
                checkedValue(changes, "owner", owner, ImplementationUseDescriptor.OWNER),
                checkedValue(changes, "organization", organization, ImplementationUseDescriptor.ORGANIZATION),
                checkedValue(changes, "contact", contact, ImplementationUseDescriptor.CONTACT));
    }

    private String volumeSetWith(Map<String, String> changes) {
        if (!changes.containsKey("uuid") && !changes.containsKey("vsid")) {
            return fullvsid;
        }
        String uuid = changes.getOrDefault("uuid", volumeSet().uuid());
        check(uuid.matches("[0-9a-fA-F]{16}"), "--uuid", "must be 16 hexadecimal digits");
        String whole = uuid.toLowerCase(Locale.ROOT)
                + changes.getOrDefault("vsid", volumeSet().name());
        String fitted = OstaText.truncated(whole, PrimaryVolumeDescriptor.VOLUME_SET_ID.size());
        check(
                fitted.equals(whole) || !changes.containsKey("vsid"),
                "--vsid",
                "is too long: only " + (fitted.length() - uuid.length()) + " characters fit after the UUID");
        return fitted;
    }

    private static String checkedValue(
            Map<String, String> changes, String key, String otherwise, ValueField<String> field) {
        String given = changes.get(key);
        if (given == null) {
            return otherwise;
        }
        int room = field.size() - 2;
        String limit = OstaText.isWide(given) ? room / 2 + " where any is outside Latin-1" : String.valueOf(room);
        check(given.indexOf(0) < 0, "--" + key, "cannot hold a zero character");
        check(
                OstaText.encodedLength(given) < field.size(),
                "--" + key,
                "is too long: it has " + given.length() + " characters, and the field holds " + limit);
        return given;
    }
}
