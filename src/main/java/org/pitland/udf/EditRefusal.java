package org.pitland.udf;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.udf.descriptor.AccessType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.disc.Session;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.Vat;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.volume.check.Finding;

/** Decides whether a volume can be edited safely. Each reason is worded to follow "the image cannot be edited: ". */
final class EditRefusal {
    private static final String CLOSED = "the disc is closed, so nothing can be appended";

    private EditRefusal() {}

    /** Why the volume cannot be edited; empty if it can. */
    static Optional<String> of(FreeSpaceMap freeSpace, FileSetSequence fileSets, List<Finding> findingsAtOpening)
            throws IOException {
        LogicalVolume volume = freeSpace.volume();
        for (Finding finding : findingsAtOpening) {
            if (finding.isError()) {
                return Optional.of(finding.message());
            }
        }
        return Stream.of(state(freeSpace), protection(volume, fileSets), features(freeSpace))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static Optional<String> state(FreeSpaceMap freeSpace) throws IOException {
        LogicalVolume volume = freeSpace.volume();
        // A pressed disc's free space is worked out afresh, so its integrity descriptor does not matter.
        boolean derived = freeSpace.basisOf(volume.dataPartition()) == FreeSpaceMap.Basis.DERIVED;
        if (volume.integrity().current().isEmpty() && !derived) {
            return Optional.of("it has no integrity descriptor");
        }
        return notAppendableOrNewest(volume);
    }

    /** Why the volume cannot even be repaired. Damage is no reason here. */
    static Optional<String> ofRepair(LogicalVolume volume, FileSetSequence fileSets) throws IOException {
        return notAppendableOrNewest(volume).or(() -> protection(volume, fileSets));
    }

    private static Optional<String> notAppendableOrNewest(LogicalVolume volume) throws IOException {
        Session session = volume.session();
        if (volume.fileSet().isPresent()) {
            return Optional.of("this is not its newest file set");
        }
        if (session.last() != session.disc().last()) {
            return Optional.of("this is not its newest session");
        }
        if (volume.isWorm() && !volume.isAppendable()) {
            return Optional.of(CLOSED);
        }
        if (volume.vat().isPresent()) {
            if (Vat.findLast(volume.dataPartition(), session.last()).block()
                    != volume.vat().get().block()) {
                return Optional.of("this is not its newest virtual allocation table");
            }
            FileNode table = volume.vat().get().node();
            // A disc that a burning program closed stays editable, as the image of a pressed disc does. Pitland
            // closes a disc only when the user asks for it, and then that is final.
            if (!volume.isAppendable()
                    && EntityId.is(EntityId.PITLAND, table.form().implementation.in(table.bytes()))) {
                return Optional.of(CLOSED);
            }
        }
        return Optional.empty();
    }

    /** Refuses a hard-protected volume. */
    private static Optional<String> protection(LogicalVolume volume, FileSetSequence fileSets) {
        int flags = FileSetSequence.protectionFlags(volume, fileSets.current().bytes());
        return (flags & EntityId.HARD_PROTECT) == 0 || describePressedDisc(volume, flags)
                ? Optional.empty()
                : Optional.of("it is hard write-protected, which is never lifted");
    }

    /**
     * Whether protect flags only describe the disc that is pressed from a mastered image. Most mastering tools set both
     * flags, and Windows's IMAPI2 sets the soft flag alone. A flag counts if a user asked for it: Pitland then sets a
     * single flag and signs the descriptor, and {@code mkudffs --read-only} leaves a record of free space.
     */
    static boolean describePressedDisc(LogicalVolume volume, int flags) {
        boolean ours = EntityId.is(EntityId.PITLAND, LogicalVolumeDescriptor.IMPLEMENTATION.in(volume.descriptor()));
        return volume.isMastered()
                && switch (flags) {
                    case 0 -> false;
                    case EntityId.HARD_PROTECT -> !ours;
                    case EntityId.SOFT_PROTECT ->
                        !ours && SpaceSet.of(volume.dataPartition()).isEmpty();
                    default -> true;
                };
    }

    private static Optional<String> features(FreeSpaceMap freeSpace) throws IOException {
        LogicalVolume volume = freeSpace.volume();
        PhysicalPartition data = volume.dataPartition();
        if (!Revision.V2_60.atLeast(volume.revisionToWrite())) {
            return Optional.of("writing it needs UDF " + volume.revisionToWrite());
        }

        if (volume.first(MetadataPartition.class)
                .filter(metadata -> metadata.files().size() < 2)
                .isPresent()) {
            return Optional.of("one of its two metadata files is damaged");
        }
        if (data.accessType() == AccessType.PSEUDO_OVERWRITABLE || data.accessType() == AccessType.UNKNOWN) {
            return Optional.of("Pitland cannot write to a partition whose access type is "
                    + data.accessType().displayName());
        }
        if (data.accessType() == AccessType.WRITE_ONCE
                && volume.vat().isEmpty()
                && (SpaceSet.of(data).isEmpty() || SpaceSet.of(data).stream().anyMatch(SpaceSet::isBitmap))) {
            return Optional.of(
                    "it is write-once, but has neither a virtual allocation table nor a space table to append to");
        }
        return Optional.empty();
    }
}
