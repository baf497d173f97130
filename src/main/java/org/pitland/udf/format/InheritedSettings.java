package org.pitland.udf.format;

import java.util.List;
import java.util.Map;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.SparingMap;
import org.pitland.udf.tree.VolumeLabels;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Medium;

/** Reads the settings of an existing UDF volume, and passes them on to a new one. */
public final class InheritedSettings {
    private InheritedSettings() {}

    public static FormatSettings of(LogicalVolume volume, VolumeLabels names) {
        Revision revision = volume.revisionToWrite();
        boolean known = Revision.ALL.contains(revision);
        SparingMap sparing = volume.dataPartition().sparing();
        Medium medium = mediumOf(volume, known && revision.atLeast(Revision.V2_50));
        FormatSettings settings = FormatSettings.NONE
                .with(CommonOptions.LABEL, names.lvid())
                .with(CommonOptions.BLOCK_SIZE, (long) volume.blockSize())
                .with(CommonOptions.MEDIUM, medium);
        if (medium.isSparable()) {
            settings = settings.with(
                            UdfOptions.SPARING_TABLES, (long) sparing.tables().size())
                    .with(UdfOptions.PACKET_LENGTH, (long) sparing.packetLength());
        }
        if (!known) {
            return settings;
        }
        for (Map.Entry<FormatOption<String>, String> name : List.of(
                Map.entry(UdfOptions.VID, names.vid()),
                Map.entry(UdfOptions.FSID, names.fsid()),
                Map.entry(UdfOptions.FULL_VSID, names.fullvsid()),
                Map.entry(UdfOptions.OWNER, names.owner()),
                Map.entry(UdfOptions.ORGANIZATION, names.organization()),
                Map.entry(UdfOptions.CONTACT, names.contact()))) {
            settings = name.getValue().isEmpty() ? settings : settings.with(name.getKey(), name.getValue());
        }
        return settings.with(UdfOptions.REVISION, revision);
    }

    private static Medium mediumIn(FormatSettings settings) {
        return settings.get(CommonOptions.MEDIUM, Medium.HD);
    }

    /** A volume does not record its medium, so this picks a medium whose defaults give the same kind of partition. */
    private static Medium mediumOf(LogicalVolume volume, boolean bluRay) {
        boolean sparable = !volume.dataPartition().sparing().tables().isEmpty();
        Medium pressed = bluRay ? Medium.BD : Medium.DVD;
        Medium sequential = bluRay ? Medium.BDR : Medium.DVDR;
        return switch (volume.dataPartition().accessType()) {
            case READ_ONLY -> volume.blockSize() == Profile.OPTICAL_BLOCK ? pressed : Medium.HD;
            case WRITE_ONCE -> volume.vat().isPresent() ? sequential : Medium.WORM;
            case REWRITABLE -> sparable ? Medium.CDRW : Medium.MO;
            default -> sparable ? Medium.DVDRW : Medium.HD;
        };
    }

    /** The settings that the user gave, filled up with those of the source volume that still fit them. */
    public static FormatSettings merge(FormatSettings given, FormatSettings source) {
        FormatSettings merged = given.has(CommonOptions.MEDIUM)
                ? given
                : given.with(CommonOptions.MEDIUM, mediumFor(given, mediumIn(source)))
                        .inheriting(CommonOptions.BLOCK_SIZE, source);
        Medium medium = mediumIn(merged);
        if (medium == mediumIn(source) && !given.is(UdfOptions.VAT)) {
            merged = merged.inheriting(UdfOptions.SPARING_TABLES, source).inheriting(UdfOptions.PACKET_LENGTH, source);
        }
        if (source.find(UdfOptions.REVISION)
                .filter(revision -> allows(medium, revision))
                .isPresent()) {
            merged = merged.inheriting(UdfOptions.REVISION, source);
        }
        for (FormatOption<String> name : UdfOptions.IDENTIFIERS) {
            // A new label also makes a new volume identifier, and a new UUID or set name a new set identifier.
            boolean replaced = name.equals(UdfOptions.VID)
                    ? given.has(CommonOptions.LABEL)
                    : name.equals(UdfOptions.FULL_VSID) && (given.has(UdfOptions.UUID) || given.has(UdfOptions.VSID));
            merged = replaced ? merged : merged.inheriting(name, source);
        }
        merged = merged.inheriting(CommonOptions.LABEL, source);
        return merged.withDefault(
                CommonOptions.BRIDGE,
                source.is(CommonOptions.BRIDGE) && Profile.of(merged).canBridge());
    }

    /** The source's medium, or the most similar medium that allows the settings which the user gave. */
    private static Medium mediumFor(FormatSettings given, Medium source) {
        boolean tooOld = given.find(UdfOptions.REVISION)
                .filter(revision -> !allows(source, revision))
                .isPresent();
        if (source.isSparable() && (tooOld || given.is(UdfOptions.VAT) || given.is(CommonOptions.BRIDGE))) {
            return source == Medium.CDRW ? Medium.MO : Medium.HD;
        }
        return source == Medium.BD && tooOld ? Medium.DVD : source;
    }

    private static boolean allows(Medium medium, Revision revision) {
        Revision oldest = medium.isSequential() || medium.isSparable() ? Revision.V1_50 : Revision.V1_01;
        return revision.atLeast(medium.isBluRay() ? Revision.V2_50 : oldest);
    }
}
