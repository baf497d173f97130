package org.pitland.iso9660.edit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.util.Collection;
import java.util.List;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.space.Extent;
import org.pitland.volume.entry.SizeEstimator;

/** Estimates the bytes that new files and folders take on the ISO 9660 side of an image. */
public enum IsoSizeEstimator implements SizeEstimator {
    /** For a plain ISO 9660 image: the files' data, and one sector for each folder. */
    DATA,
    /**
     * For a bridge, where UDF counts the data: an upper bound for the directories, continuation areas and path table
     * records of a Rock Ridge and a Joliet hierarchy.
     */
    DIRECTORIES;

    /**
     * A record without its identifier and name: the fixed part, the PX and TF entries, and the start of an NM entry.
     */
    private static final int ROCK_RIDGE_RECORD = 33 + 36 + 26 + 5;

    /** A record that does not fit the rest of a sector leaves that rest empty, so only this much of a sector is surely used. */
    private static final int FILLED = SECTOR - DirectoryRecord.MAX_SIZE;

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
        return this == DATA ? SECTOR : SECTOR * (primarySectors(names) + jolietSectors(names)) + PATH_TABLES;
    }

    /** The most sectors that a directory with these names takes, with its continuation areas. */
    static long directorySectors(Hierarchy hierarchy, Collection<String> names) {
        return hierarchy.hasRockRidge() ? primarySectors(names) : jolietSectors(names);
    }

    private static long primarySectors(Collection<String> names) {
        long records = 3L * ROCK_RIDGE_RECORD;
        long areas = 0;
        for (String name : names) {
            int record = ROCK_RIDGE_RECORD + Math.min(LONGEST_PLAIN, name.length() + 4) + name.getBytes(UTF_8).length;
            records += Math.min(record, DirectoryRecord.MAX_SIZE);
            areas += record > DirectoryRecord.MAX_SIZE ? record : 0;
        }
        return Extent.blocksFor(records, FILLED) + Extent.blocksFor(areas, FILLED / 2);
    }

    private static long jolietSectors(Collection<String> names) {
        long records = names.stream()
                .mapToLong(name -> DirectoryRecord.sizeFor(2 * Math.min(name.length(), IsoNames.MAX_JOLIET)))
                .sum();
        return Extent.blocksFor(ROCK_RIDGE_RECORD + records, FILLED);
    }
}
