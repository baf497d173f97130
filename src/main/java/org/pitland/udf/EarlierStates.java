package org.pitland.udf;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.Vat;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.volume.VolumeChoice;

/**
 * Lists the earlier states of a volume that can be opened: generations of the virtual allocation table, file sets, and
 * sessions. Each kind is listed newest first.
 */
final class EarlierStates {
    private EarlierStates() {}

    static List<VolumeChoice.Alternative> of(LogicalVolume volume, FileSetSequence fileSets, VolumeChoice selection)
            throws IOException {
        List<VolumeChoice.Alternative> found = new ArrayList<>();
        PhysicalPartition data = volume.dataPartition();
        Optional<Vat> earlier = volume.vat().isPresent() ? volume.vat().get().previous(data) : Optional.empty();
        for (; earlier.isPresent(); earlier = earlier.get().previous(data)) {
            long sector = data.sectorOf(earlier.get().block());
            FileNode node = earlier.get().node();
            Instant written = Timestamp.read(node.form().modified.in(node.bytes()));
            found.add(new VolumeChoice.Alternative(
                    "Generation at sector " + sector + ", " + written.truncatedTo(ChronoUnit.SECONDS),
                    selection.withVat(sector)));
        }
        for (FileSetSequence.Descriptor set :
                fileSets.prevailing().descendingMap().values()) {
            if (set.number() < fileSets.current().number()) {
                found.add(new VolumeChoice.Alternative(
                        "File set " + set.number() + ", "
                                + Timestamp.read(FileSetDescriptor.RECORDED.in(set.bytes()))
                                        .truncatedTo(ChronoUnit.SECONDS),
                        selection.withFileSet(set.number())));
            }
        }
        for (Session session : SessionSearch.before(volume.session())) {
            String label =
                    LogicalVolumeDescriptor.LABEL.get(session.logicalVolume().bytes());
            found.add(new VolumeChoice.Alternative(
                    "Session at sector " + session.start() + ", " + label,
                    VolumeChoice.NEWEST.withSession(session.start(), session.last())));
        }
        return found;
    }
}
