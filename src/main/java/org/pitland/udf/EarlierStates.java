package org.pitland.udf;

import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.Vat;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeChoice.Alternative;

/**
 * Lists the earlier states of a volume that can be opened: generations of the virtual allocation table, file sets, and
 * sessions. Each kind is listed newest first.
 */
final class EarlierStates {
    private EarlierStates() {}

    static List<Alternative> of(LogicalVolume volume, FileSetSequence fileSets, VolumeChoice choice)
            throws IOException {
        List<Alternative> found = new ArrayList<>();
        PhysicalPartition data = volume.dataPartition();
        if (volume.vat().isPresent()) {
            List<Vat> generations = volume.vat().get().generations(data);
            for (Vat vat : generations.subList(1, generations.size())) {
                long sector = data.sectorOf(vat.block());
                String time = timeIn(vat.node().form().modified.in(vat.node().bytes()));
                found.add(new Alternative("Generation at sector " + sector + ", " + time, choice.withVat(sector)));
            }
        }
        NavigableMap<Long, FileSetSequence.Descriptor> earlier =
                fileSets.prevailing().headMap(fileSets.current().number(), false);
        earlier.descendingMap().forEach((number, set) -> {
            String time = timeIn(FileSetDescriptor.RECORDED.in(set.bytes()));
            found.add(new Alternative("File set " + number + ", " + time, choice.withFileSet(number)));
        });
        for (Session session : SessionSearch.before(volume.session())) {
            VolumeChoice whole = VolumeChoice.NEWEST.withSession(session.start(), session.last());
            found.add(new Alternative("Session at sector " + session.start() + ", " + session.label(), whole));
        }
        return found;
    }

    private static String timeIn(Bytes timestamp) {
        return Timestamp.read(timestamp).truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
