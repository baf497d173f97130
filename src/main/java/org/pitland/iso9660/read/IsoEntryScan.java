package org.pitland.iso9660.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.EntryScan;

/** Tells the sectors that {@link IsoStructures} shows below one of an entry's records. */
record IsoEntryScan(Content device, IsoEntry entry, int index) implements EntryScan {
    @Override
    public List<EntryScan> run(Claims claims) throws IOException {
        if (index == 0) {
            claimAreas(entry, claims);
        }
        if (entry.isFolder()) {
            return ofDirectory(device, entry.hierarchy(), entry.directorySector(), claims);
        }
        ByteRange data = entry.hierarchy().sectorsOf(entry.records().get(index));
        claims.add(BlockUse.DATA, data.length() == 0 ? List.of() : List.of(data));
        return List.of();
    }

    static List<EntryScan> ofDirectory(Content device, Hierarchy hierarchy, long sector, Claims claims)
            throws IOException {
        if (!claims.isFirstVisit(sector * IsoDescriptor.SECTOR)) {
            return List.of();
        }
        IsoDirectory directory = IsoDirectory.read(device, hierarchy, sector);
        claims.add(BlockUse.DIRECTORY, List.of(directory.range()));
        List<EntryScan> names = new ArrayList<>(directory.entries().size());
        for (IsoEntry entry : directory.entries()) {
            for (int i = 0; i < entry.records().size(); i++) {
                if (!DirectoryRecord.isSelfOrParent(entry.records().get(i))) {
                    names.add(new IsoEntryScan(device, entry, i));
                } else if (i == 0) {
                    claimAreas(entry, claims);
                }
            }
        }
        return names;
    }

    private static void claimAreas(IsoEntry entry, Claims claims) {
        if (!entry.areas().isEmpty()) {
            claims.add(
                    BlockUse.DIRECTORY,
                    entry.areas().keySet().stream().map(IsoImage::padded).toList());
        }
    }
}
