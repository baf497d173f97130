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

/** Decides whether a volume can be edited safely. */
final class EditRefusal {
    private static final String CLOSED = "the disc is closed, so nothing can be appended";

    private EditRefusal() {}

    /** Why not, in words that follow "the image cannot be edited: ". */
    static Optional<String> of(FreeSpaceMap vacancy, FileSetSequence fileSets, List<Finding> findingsAtOpening)
            throws IOException {
        LogicalVolume volume = vacancy.volume();
        for (Finding finding : findingsAtOpening) {
            if (finding.isError()) {
                return Optional.of(finding.message());
            }
        }
        return Stream.of(state(vacancy), protection(volume, fileSets), features(vacancy))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static Optional<String> state(FreeSpaceMap vacancy) throws IOException {
        LogicalVolume volume = vacancy.volume();
        // A pressed disc's free space is worked out afresh, so its integrity descriptor does not matter.
        boolean derived = vacancy.basisOf(volume.dataPartition()) == FreeSpaceMap.Basis.DERIVED;
        if (volume.integrity().current().isEmpty() && !derived) {
            return Optional.of("it has no integrity descriptor");
        }
        return age(volume);
    }

    static Optional<String> ofRepair(LogicalVolume volume, FileSetSequence fileSets) throws IOException {
        return age(volume).or(() -> protection(volume, fileSets));
    }

    private static Optional<String> age(LogicalVolume volume) throws IOException {
        Session session = volume.session();
        if (volume.isEarlierState()) {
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
            // What a burning program closed is edited as a pressed disc's image is; Pitland closes only when told to.
            if (!volume.isAppendable() && isOurs(volume.vat().get().node())) {
                return Optional.of(CLOSED);
            }
        }
        return Optional.empty();
    }

    private static boolean isOurs(FileNode entry) {
        return EntityId.IDENTIFIER
                .get(entry.form().implementation.in(entry.bytes()))
                .equals(EntityId.PITLAND);
    }

    /** On a pressed disc's image the flags describe the disc, and do not stand in the way. */
    private static Optional<String> protection(LogicalVolume volume, FileSetSequence fileSets) {
        int flags = FileSetSequence.protectionFlags(volume, fileSets.current().bytes());
        // Pitland's own "protect hard" sets the hard flag alone on such a volume, to be told apart.
        boolean ours = EntityId.IDENTIFIER
                .get(LogicalVolumeDescriptor.IMPLEMENTATION.in(
                        volume.session().logicalVolume().bytes()))
                .equals(EntityId.PITLAND);
        boolean pressed = volume.isMastered() && !(ours && flags == EntityId.HARD_PROTECT);
        return (flags & EntityId.HARD_PROTECT) == 0 || pressed
                ? Optional.empty()
                : Optional.of("it is hard write-protected, which is never lifted");
    }

    private static Optional<String> features(FreeSpaceMap vacancy) throws IOException {
        LogicalVolume volume = vacancy.volume();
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
