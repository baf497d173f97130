package org.pitland.iso9660.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.iso9660.descriptor.PathTable;
import org.pitland.layout.Bytes;

/**
 * A directory as a path table lists it. The table tells where all directories lie, without any of them being read.
 *
 * @param parentSector the root has its own
 */
public record ListedDirectory(long sector, long parentSector, Bytes identifier) {
    /** The directories in the first path table of a hierarchy, parents first; none if that table does not form a tree. */
    public static List<ListedDirectory> allOf(Content device, Hierarchy hierarchy) throws IOException {
        Hierarchy.PathTableCopy copy = hierarchy.pathTables().get(0);
        ByteRange range = copy.range();
        if (!copy.recorded() || range.length() > PathTable.MAX_BYTES || range.end() > device.size()) {
            return List.of();
        }
        PathTable table = copy.type();
        List<ListedDirectory> listed = new ArrayList<>();
        Set<Long> sectors = new HashSet<>();
        for (Bytes record : table.records.elementsIn(Bytes.read(device, range.start(), (int) range.length()))) {
            long sector = hierarchy.origin() + table.location.get(record);
            int parent = table.parent.getInt(record) - 1;
            if (!sectors.add(sector) || parent < 0 || parent >= Math.max(1, listed.size())) {
                return List.of();
            }
            listed.add(new ListedDirectory(
                    sector, listed.isEmpty() ? sector : listed.get(parent).sector, table.identifier.in(record)));
        }
        return listed;
    }
}
