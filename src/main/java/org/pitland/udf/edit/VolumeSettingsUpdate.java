package org.pitland.udf.edit;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.pitland.layout.Bytes;
import org.pitland.layout.ValueField;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.allocation.FileSetUpdate;
import org.pitland.udf.descriptor.AccessType;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.ImplementationUseDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.Membership;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.PrimaryVolumeDescriptor;
import org.pitland.udf.disc.VolumeDescriptorUpdate;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.udf.tree.VolumeLabels;
import org.pitland.volume.edit.Protection;

/** Changes a volume's names and its write protection. */
final class VolumeSettingsUpdate {
    private final EditContext workspace;
    private final LogicalVolume volume;

    VolumeSettingsUpdate(EditContext workspace) {
        this.workspace = workspace;
        volume = workspace.volume();
    }

    void rename(Map<String, String> changes) throws IOException {
        VolumeLabels old =
                VolumeLabels.of(volume, FileSetSequence.read(volume).current().bytes());
        VolumeLabels names = old.with(changes, workspace.now());
        workspace.integrity().relabel(names.lvid());
        FileSetUpdate.apply(workspace, fileSet -> {
            change(FileSetDescriptor.LABEL, fileSet, old.lvid(), names.lvid());
            change(FileSetDescriptor.FILE_SET_ID, fileSet, old.fsid(), names.fsid());
        });
        if (!workspace.reachesVolumeDescriptors()) {
            Set<String> changeable = volume.vat().isPresent() ? Set.of("fsid", "label", "lvid") : Set.of("fsid");
            if (!changeable.containsAll(changes.keySet())) {
                throw new IOException("the volume descriptors of a write-once volume are never rewritten, so only "
                        + String.join(", ", new TreeSet<>(changeable)) + " can change");
            }
            return;
        }
        rename(workspace.descriptors(), old, names);
        for (VolumeSetMember member : volume.otherMembers()) {
            VolumeDescriptorUpdate records = new VolumeDescriptorUpdate(member.session());
            rename(records, old, names);
            records.flush();
        }
    }

    private static void rename(VolumeDescriptorUpdate records, VolumeLabels old, VolumeLabels names) {
        records.change(
                DescriptorType.LOGICAL_VOLUME,
                logical -> change(LogicalVolumeDescriptor.LABEL, logical, old.lvid(), names.lvid()));
        records.change(DescriptorType.PRIMARY_VOLUME, primary -> {
            if (!old.vid().equals(names.vid())) {
                // The members of a set keep their numbers in their names.
                PrimaryVolumeDescriptor.VOLUME_ID.set(
                        primary,
                        Membership.of(primary)
                                .filter(member -> member.setNameIn(PrimaryVolumeDescriptor.VOLUME_ID.get(primary))
                                        .isPresent())
                                .map(member -> member.label(names.vid()))
                                .orElse(names.vid()));
            }
            change(PrimaryVolumeDescriptor.VOLUME_SET_ID, primary, old.fullvsid(), names.fullvsid());
        });
        records.change(
                DescriptorType.IMPLEMENTATION_USE, ImplementationUseDescriptor::holdsVolumeInformation, information -> {
                    change(ImplementationUseDescriptor.LABEL, information, old.lvid(), names.lvid());
                    change(ImplementationUseDescriptor.OWNER, information, old.owner(), names.owner());
                    change(
                            ImplementationUseDescriptor.ORGANIZATION,
                            information,
                            old.organization(),
                            names.organization());
                    change(ImplementationUseDescriptor.CONTACT, information, old.contact(), names.contact());
                });
    }

    /** A name that stays the same keeps its bytes. */
    private static void change(ValueField<String> field, Bytes descriptor, String before, String after) {
        if (!before.equals(after)) {
            field.set(descriptor, after);
        }
    }

    void protect(Protection protection) throws IOException {
        // On a read-only partition both flags together would mean a pressed disc, which is editable.
        int hard = EntityId.HARD_PROTECT | (volume.isMastered() ? 0 : EntityId.SOFT_PROTECT);
        int flags = protection == Protection.HARD ? hard : protection == Protection.SOFT ? EntityId.SOFT_PROTECT : 0;
        long before = EntityId.DOMAIN_FLAGS.get(LogicalVolumeDescriptor.DOMAIN.in(
                volume.session().logicalVolume().bytes()));
        FileSetUpdate.apply(
                workspace, fileSet -> EntityId.DOMAIN_FLAGS.set(FileSetDescriptor.DOMAIN.in(fileSet), flags));
        if (!workspace.reachesVolumeDescriptors()) {
            if (protection == Protection.NONE && before != 0) {
                throw new IOException(
                        "this volume is write-once, and its protection is burned into its volume descriptors");
            }
            return;
        }
        workspace.descriptors().change(DescriptorType.LOGICAL_VOLUME, logical -> {
            EntityId.DOMAIN_FLAGS.set(LogicalVolumeDescriptor.DOMAIN.in(logical), flags);
            EntityId.setPitland(LogicalVolumeDescriptor.IMPLEMENTATION.in(logical));
        });
        if (protection == Protection.NONE
                && before == EntityId.SOFT_PROTECT
                && volume.isMastered()
                && !SpaceSet.of(volume.dataPartition()).isEmpty()) {
            // As mkudffs --read-only leaves a disk; other systems would go on refusing to write.
            workspace
                    .descriptors()
                    .change(
                            DescriptorType.PARTITION,
                            partition ->
                                    PartitionDescriptor.ACCESS_TYPE.set(partition, AccessType.OVERWRITABLE.code()));
        }
    }
}
