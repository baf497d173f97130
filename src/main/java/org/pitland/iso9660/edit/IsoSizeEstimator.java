package org.pitland.iso9660.edit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.util.List;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.space.Extent;
import org.pitland.volume.entry.SizeEstimator;

/** What new entries take on the ISO 9660 side. */
public enum IsoSizeEstimator implements SizeEstimator {
    /** Files' data, and a sector for each folder. */
    DATA,
    /** At most the directories, continuation areas and path table records of a Rock Ridge and a Joliet tree. */
    DIRECTORIES;

    /** A record with the longest plain identifier, and Rock Ridge's mode, times and the head of a name. */
    private static final int ROCK_RIDGE_RECORD = 33 + 36 + 26 + 5;

    private static final int LONGEST_PLAIN = 34;
    private static final int PATH_TABLES = 2 * (8 + 32 + 8 + 2 * IsoNames.MAX_JOLIET);

    @Override
    public long ofFile(long size) {
        return this == DATA ? Extent.roundUp(size, SECTOR) : 0;
    }

    @Override
    public long ofLink(String target) {
        return this == DATA ? 0 : SECTOR + 3L * target.length();
    }

    @Override
    public long ofFolder(List<String> names) {
        long primary = 3L * ROCK_RIDGE_RECORD;
        long joliet = ROCK_RIDGE_RECORD;
        long areas = 0;
        for (String name : this == DATA ? List.<String>of() : names) {
            int record = ROCK_RIDGE_RECORD + Math.min(LONGEST_PLAIN, name.length() + 4) + name.getBytes(UTF_8).length;
            primary += Math.min(record, DirectoryRecord.MAX_SIZE);
            areas += record > DirectoryRecord.MAX_SIZE ? record : 0;
            joliet += DirectoryRecord.sizeFor(2 * Math.min(name.length(), IsoNames.MAX_JOLIET));
        }
        // A record that does not fit the rest of a sector leaves it empty.
        int filled = SECTOR - DirectoryRecord.MAX_SIZE;
        return this == DATA
                ? SECTOR
                : SECTOR
                                * (Extent.blocksFor(primary, filled)
                                        + Extent.blocksFor(joliet, filled)
                                        + Extent.blocksFor(areas, filled / 2))
                        + PATH_TABLES;
    }
}
