package org.pitland.fat;

import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;

/**
 * The sizes of a volume's regions. Offsets count from the volume's first byte.
 *
 * <pre>
 * | reserved sectors | the tables | the root directory, except on FAT32 | the clusters, from number 2 |
 * </pre>
 *
 * @param bits of an entry in the table: 12, 16 or 32
 */
record Geometry(
        int bits,
        int sectorSize,
        int clusterSectors,
        int reservedSectors,
        int tables,
        long tableSectors,
        int rootEntries,
        long sectors) {
    // The number of clusters decides the type (FAT 3.5).
    private static final int FAT16_FROM = 4085;
    private static final int FAT32_FROM = 65525;

    /** Drivers disagree about the type of a volume whose number of clusters is this near to a limit. */
    private static final int DOUBTFUL = 16;

    private static final int FAT32_RESERVED_SECTORS = 32;

    /** The table is held in memory. */
    static final int MOST_CLUSTERS = 1 << 25;

    /** Whether a sector starts as a boot sector does. exFAT and NTFS have the same jump, but no table. */
    static boolean isAnnounced(Bytes sector) {
        long size = BootSector.SECTOR_SIZE.get(sector);
        return sector.length() == BootSector.SIZE
                && (sector.byteAt(0) == 0xEB || sector.byteAt(0) == 0xE9)
                && size >= BootSector.SIZE
                && size <= 4096
                && Long.bitCount(size) == 1
                && BootSector.TABLES.get(sector) > 0
                && BootSector.MEDIA.get(sector) >= 0xF0;
    }

    static Geometry read(Bytes sector) throws DamageException {
        long small = BootSector.TABLE_SECTORS_16.get(sector);
        long sectors = BootSector.SECTORS_16.get(sector);
        // As for Linux, the form of the sector tells FAT32, since mkfs.fat also makes that with few clusters.
        Geometry read = new Geometry(
                32,
                BootSector.SECTOR_SIZE.getInt(sector),
                BootSector.CLUSTER_SECTORS.getInt(sector),
                BootSector.RESERVED_SECTORS.getInt(sector),
                BootSector.TABLES.getInt(sector),
                small > 0 ? small : BootSector.TABLE_SECTORS_32.get(sector),
                BootSector.ROOT_ENTRIES.getInt(sector),
                sectors > 0 ? sectors : BootSector.SECTORS_32.get(sector));
        check(Integer.bitCount(read.clusterSectors) == 1, "clusters of " + read.clusterSectors + " sectors");
        check(read.reservedSectors > 0, "no reserved sector");
        check((small > 0) == (read.rootEntries > 0), read.rootEntries + " entries in the root");
        check(read.clusters() > 0, "no room for a cluster");
        check(
                read.clusters() <= (small > 0 ? FAT32_FROM - 1 : MOST_CLUSTERS),
                read.clusters() + " clusters, which are too many");
        Geometry typed = small == 0 ? read : read.with(bitsFor(read.clusters()), read.tableSectors, read.sectors);
        check(typed.tableHoldsAll(), "a table that is too short for its " + read.clusters() + " clusters");
        return typed;
    }

    private static void check(boolean holds, String otherwise) throws DamageException {
        if (!holds) {
            throw new DamageException("the FAT boot sector is damaged: it declares " + otherwise);
        }
    }

    private static int bitsFor(long clusters) {
        return clusters < FAT16_FROM ? 12 : clusters < FAT32_FROM ? 16 : 32;
    }

    private Geometry with(int newBits, long newTableSectors, long newSectors) {
        return new Geometry(
                newBits, sectorSize, clusterSectors, reservedSectors, tables, newTableSectors, rootEntries, newSectors);
    }

    private boolean tableHoldsAll() {
        return tableBytes() <= tableSectors * sectorSize;
    }

    /** A geometry with the same clusters and at least so many of them and of root entries. Its sectors are a multiple of {@code unit}. */
    Geometry grownTo(long leastClusters, int leastRootEntries, long unit) {
        int entries = (int) Extent.roundUp(Math.max(rootEntries, leastRootEntries), sectorSize / DirectoryEntry.SIZE);
        for (long wanted = Math.max(clusters(), leastClusters); ; wanted++) {
            int type = Math.max(bits, bitsFor(wanted));
            Geometry empty = new Geometry(
                    type,
                    sectorSize,
                    clusterSectors,
                    type == 32 && bits < 32 ? Math.max(reservedSectors, FAT32_RESERVED_SECTORS) : reservedSectors,
                    tables,
                    Extent.blocksFor((wanted + AllocationTable.FIRST) * type, 8L * sectorSize),
                    type == 32 ? 0 : entries,
                    0);
            Geometry grown = empty.with(
                    type,
                    empty.tableSectors,
                    Extent.roundUp(empty.dataStart() / sectorSize + wanted * clusterSectors, unit));
            long count = grown.clusters();
            if (grown.tableHoldsAll()
                    && (bits == 32 || (bitsFor(count - DOUBTFUL) == type && bitsFor(count + DOUBTFUL) == type))) {
                return grown;
            }
        }
    }

    void writeTo(Bytes sector) {
        boolean few = bits < 32 && sectors <= BootSector.SECTORS_16.maximum();
        BootSector.SECTOR_SIZE.set(sector, sectorSize);
        BootSector.CLUSTER_SECTORS.set(sector, clusterSectors);
        BootSector.RESERVED_SECTORS.set(sector, reservedSectors);
        BootSector.TABLES.set(sector, tables);
        BootSector.ROOT_ENTRIES.set(sector, rootEntries);
        BootSector.SECTORS_16.set(sector, few ? sectors : 0);
        BootSector.SECTORS_32.set(sector, few ? 0 : sectors);
        BootSector.TABLE_SECTORS_16.set(sector, bits < 32 ? tableSectors : 0);
        if (bits == 32) {
            BootSector.TABLE_SECTORS_32.set(sector, tableSectors);
        }
        Bytes identity = BootSector.identityIn(sector, bits);
        if (BootSector.EXTENDED_SIGNATURE.get(identity) == BootSector.EXTENDED) {
            BootSector.TYPE.set(identity, title());
        }
    }

    String title() {
        return "FAT" + bits;
    }

    long size() {
        return sectors * sectorSize;
    }

    int clusterSize() {
        return clusterSectors * sectorSize;
    }

    long clusters() {
        return (size() - dataStart()) / clusterSize();
    }

    /** The bytes of a table that hold entries. */
    long tableBytes() {
        return Extent.blocksFor((clusters() + AllocationTable.FIRST) * bits, 8);
    }

    ByteRange table(int index) {
        return new ByteRange((reservedSectors + index * tableSectors) * sectorSize, tableSectors * sectorSize);
    }

    /** Empty on FAT32. */
    ByteRange root() {
        return new ByteRange(table(tables).start(), (long) rootEntries * DirectoryEntry.SIZE);
    }

    long dataStart() {
        return Extent.roundUp(root().end(), sectorSize);
    }

    List<ByteRange> rangesOf(List<Extent> runs) {
        return runs.stream()
                .map(run -> new ByteRange(
                        dataStart() + (run.start() - AllocationTable.FIRST) * clusterSize(),
                        run.length() * clusterSize()))
                .toList();
    }
}
