package org.pitland.udf.edit;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.RefusedException;
import org.pitland.layout.Bytes;
import org.pitland.layout.ValueField;
import org.pitland.udf.allocation.EditContext;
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

/**
 * Changes a volume's labels and its write protection, in every descriptor that records them. The volume descriptors of
 * a saved write-once volume cannot change, so only the file set descriptor and the virtual allocation table do.
 */
record VolumeSettingsUpdate(EditContext context) {
    private boolean canChangeVolumeDescriptors() {
        return !context.volume().isWriteOnce() || context.savedVolume().isEmpty();
    }

    /** Changes the identifiers that {@link VolumeLabels#with} has keys for. */
    void rename(Map<String, String> changes) throws IOException {
        LogicalVolume volume = context.volume();
        VolumeLabels old =
                VolumeLabels.of(volume, FileSetSequence.read(volume).current().bytes());
        VolumeLabels labels = old.with(changes, context.now());
        context.integrity().relabel(labels.lvid());
        context.fileSet().change(fileSet -> {
            set(FileSetDescriptor.LABEL, fileSet, old.lvid(), labels.lvid());
            set(FileSetDescriptor.FILE_SET_ID, fileSet, old.fsid(), labels.fsid());
        });
        if (!canChangeVolumeDescriptors()) {
            List<String> changeable = volume.vat().isPresent() ? List.of("fsid", "label", "lvid") : List.of("fsid");
            if (!changeable.containsAll(changes.keySet())) {
                throw new RefusedException("the volume descriptors of a write-once volume are never rewritten, so only "
                        + String.join(", ", changeable) + " can change");
            }
            return;
        }
        rename(context.descriptors(), old, labels);
        for (VolumeSetMember member : volume.otherMembers()) {
            VolumeDescriptorUpdate descriptors = new VolumeDescriptorUpdate(member.session());
            rename(descriptors, old, labels);
            descriptors.flush();
        }
    }

    private static void rename(VolumeDescriptorUpdate descriptors, VolumeLabels old, VolumeLabels labels) {
        descriptors.change(
                DescriptorType.LOGICAL_VOLUME,
                logical -> set(LogicalVolumeDescriptor.LABEL, logical, old.lvid(), labels.lvid()));
        descriptors.change(DescriptorType.PRIMARY_VOLUME, primary -> {
            if (!old.vid().equals(labels.vid())) {
                PrimaryVolumeDescriptor.VOLUME_ID.set(primary, volumeIdFor(primary, labels.vid()));
            }
            set(PrimaryVolumeDescriptor.VOLUME_SET_ID, primary, old.fullvsid(), labels.fullvsid());
        });
        descriptors.change(
                DescriptorType.IMPLEMENTATION_USE, ImplementationUseDescriptor::holdsVolumeInformation, info -> {
                    set(ImplementationUseDescriptor.LABEL, info, old.lvid(), labels.lvid());
                    set(ImplementationUseDescriptor.OWNER, info, old.owner(), labels.owner());
                    set(ImplementationUseDescriptor.ORGANIZATION, info, old.organization(), labels.organization());
                    set(ImplementationUseDescriptor.CONTACT, info, old.contact(), labels.contact());
                });
    }

    /** A member of a volume set whose volume identifier ends in its number keeps that number. */
    private static String volumeIdFor(Bytes primary, String name) {
        String old = PrimaryVolumeDescriptor.VOLUME_ID.get(primary);
        Optional<Membership> membership = Membership.of(primary);
        return membership.isPresent() && membership.get().setNameIn(old).isPresent()
                ? membership.get().label(name)
                : name;
    }

    /** Sets a field only if its value changes, so that other fields keep their bytes. */
    private static void set(ValueField<String> field, Bytes descriptor, String before, String after) {
        if (!before.equals(after)) {
            field.set(descriptor, after);
        }
    }

    void protect(Protection protection) throws IOException {
        LogicalVolume volume = context.volume();
        int flags = switch (protection) {
            case NONE -> 0;
            case SOFT -> EntityId.SOFT_PROTECT;
            // On a mastered volume, both flags together mean a pressed disc, whose image stays editable.
            case HARD -> EntityId.HARD_PROTECT | (volume.isMastered() ? 0 : EntityId.SOFT_PROTECT);
        };
        long before = EntityId.DOMAIN_FLAGS.get(LogicalVolumeDescriptor.DOMAIN.in(volume.descriptor()));
        context.fileSet().change(fileSet -> EntityId.DOMAIN_FLAGS.set(FileSetDescriptor.DOMAIN.in(fileSet), flags));
        if (!canChangeVolumeDescriptors()) {
            if (flags == 0 && before != 0) {
                throw new RefusedException(
                        "this volume is write-once, and its protection is burned into its volume descriptors");
            }
            return;
        }
        context.descriptors().change(DescriptorType.LOGICAL_VOLUME, logical -> {
            EntityId.DOMAIN_FLAGS.set(LogicalVolumeDescriptor.DOMAIN.in(logical), flags);
            EntityId.setPitland(LogicalVolumeDescriptor.IMPLEMENTATION.in(logical));
        });
        // mkudffs --read-only sets the soft flag and a read-only access type on an ordinary disk. Other systems
        // would go on refusing to write if only the flag were lifted.
        boolean hasSpaceSet = !SpaceSet.of(volume.dataPartition()).isEmpty();
        if (flags == 0 && before == EntityId.SOFT_PROTECT && volume.isMastered() && hasSpaceSet) {
            int access = AccessType.OVERWRITABLE.code();
            context.descriptors()
                    .change(DescriptorType.PARTITION, bytes -> PartitionDescriptor.ACCESS_TYPE.set(bytes, access));
        }
    }
}
