package org.pitland.boot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.pitland.disk.Disk;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.space.Extent;

/**
 * The FAT file system of an EFI boot image, held in memory. It does just enough to read and rewrite the boot menus in it
 * (Microsoft's FAT specification, chapters 3, 4, 6 and 7).
 */
public final class FatImage {
    /** A larger image is not read. Those of installers have a few mebibytes. */
    public static final int MAX_BYTES = 64 << 20;

    private static final Layout BOOT_SECTOR = new Layout("BIOS Parameter Block", "FAT 3.1");
    private static final NumberField SECTOR_SIZE = after(BOOT_SECTOR, 11).u16(11, "Bytes per Sector", "");
    private static final NumberField CLUSTER_SECTORS = BOOT_SECTOR.u8(13, "Sectors per Cluster", "");
    private static final NumberField RESERVED = BOOT_SECTOR.u16(14, "Reserved Sectors", "");
    private static final NumberField TABLES = BOOT_SECTOR.u8(16, "Number of FATs", "");
    private static final NumberField ROOT_ENTRIES = BOOT_SECTOR.u16(17, "Root Entries", "");
    private static final NumberField SECTORS_16 = BOOT_SECTOR.u16(19, "Total Sectors", "");
    private static final NumberField TABLE_SECTORS_16 = after(BOOT_SECTOR, 22).u16(22, "FAT Size", "");
    private static final NumberField SECTORS_32 = after(BOOT_SECTOR, 32).u32(32, "Total Sectors (32 bits)", "");
    private static final NumberField TABLE_SECTORS_32 = BOOT_SECTOR.u32(36, "FAT Size (32 bits)", "");
    private static final NumberField ROOT_CLUSTER = after(BOOT_SECTOR, 44).u32(44, "Root Cluster", "");
    private static final NumberField INFO_SECTOR = BOOT_SECTOR.u16(48, "FSInfo Sector", "");

    private static final Layout ENTRY = new Layout("Directory Entry", "FAT 6");
    private static final NumberField ATTRIBUTES = after(ENTRY, 11).u8(11, "Attributes", "");
    private static final NumberField CLUSTER_HIGH = after(ENTRY, 20).u16(20, "First Cluster, High", "");
    private static final NumberField CLUSTER_LOW = after(ENTRY, 26).u16(26, "First Cluster, Low", "");
    private static final NumberField FILE_SIZE = ENTRY.u32(28, "File Size", "");

    private static final int LONG_NAME = 0x0F;
    private static final int LABEL = 0x08;
    private static final int FOLDER = 0x10;
    private static final int DELETED = 0xE5;
    private static final int FIRST_CLUSTER = 2;
    private static final int INFO_FREE_COUNT = 488;

    /** A file, and a view of its directory entry. */
    public record FatFile(String path, Bytes entry) {
        public long size() {
            return FILE_SIZE.get(entry);
        }
    }

    private final Bytes image;
    private final long sectorSize;
    private final long clusterSize;
    private final long tableSize;
    private final long rootStart;
    private final long dataStart;
    private final long clusters;

    /** 12, 16 or 32. */
    private final int bits;

    private FatImage(Bytes image) {
        this.image = image;
        sectorSize = SECTOR_SIZE.get(image);
        clusterSize = sectorSize * CLUSTER_SECTORS.get(image);
        tableSize = sectorSize * either(TABLE_SECTORS_16, TABLE_SECTORS_32);
        rootStart = RESERVED.get(image) * sectorSize + TABLES.get(image) * tableSize;
        dataStart = rootStart + Extent.roundUp(ROOT_ENTRIES.get(image) * ENTRY.size(), sectorSize);
        long declared = (either(SECTORS_16, SECTORS_32) * sectorSize - dataStart) / clusterSize;
        bits = TABLE_SECTORS_16.get(image) == 0 ? 32 : declared < 4085 ? 12 : 16;
        long present = (image.length() - dataStart) / clusterSize;
        clusters = Math.min(Math.min(declared, present), tableSize * Byte.SIZE / bits - FIRST_CLUSTER);
    }

    /** A layout has no gaps, so the bytes up to an offset that are not needed here are declared as one field. */
    private static Layout after(Layout layout, int offset) {
        layout.bytes(layout.size(), offset - layout.size(), "Other Fields", "");
        return layout;
    }

    /** Empty if the content is no FAT file system, or has more than {@link #MAX_BYTES}. */
    public static Optional<FatImage> read(Content content) throws IOException {
        Bytes head = Bytes.readAtMost(content, 0, Disk.SECTOR);
        if (content.size() > MAX_BYTES
                || Long.bitCount(SECTOR_SIZE.get(head)) != 1
                || CLUSTER_SECTORS.get(head) == 0
                || TABLES.get(head) == 0) {
            return Optional.empty();
        }
        return Optional.of(new FatImage(Bytes.read(content, 0, (int) content.size())))
                .filter(fat -> fat.clusters > 0);
    }

    private long either(NumberField small, NumberField large) {
        return small.get(image) != 0 ? small.get(image) : large.get(image);
    }

    /** The image, with what has been written to it. */
    public Content content() {
        return Content.of(image.array());
    }

    public List<FatFile> files() {
        List<FatFile> files = new ArrayList<>();
        Set<Long> seen = new HashSet<>();
        Deque<Map.Entry<String, List<Bytes>>> folders = new ArrayDeque<>();
        folders.add(Map.entry(
                "",
                bits == 32 ? dataOf(ROOT_CLUSTER.get(image)) : List.of(image.slice(rootStart, dataStart - rootStart))));
        while (!folders.isEmpty()) {
            Map.Entry<String, List<Bytes>> folder = folders.remove();
            for (FatFile file : list(folder.getKey(), folder.getValue())) {
                if ((ATTRIBUTES.get(file.entry) & FOLDER) == 0) {
                    files.add(file);
                } else if (seen.add(firstClusterOf(file))) {
                    folders.add(Map.entry(file.path, dataOf(firstClusterOf(file))));
                }
            }
        }
        return files;
    }

    /** The parts of a long name come before their entry, last part first, each in three pieces. */
    private static List<FatFile> list(String folder, List<Bytes> parts) {
        List<FatFile> found = new ArrayList<>();
        String longName = "";
        for (Bytes part : parts) {
            for (int at = 0; at < part.length(); at += ENTRY.size()) {
                Bytes entry = part.slice(at, ENTRY.size());
                if (entry.byteAt(0) == 0) {
                    return found;
                }
                if (ATTRIBUTES.get(entry) == LONG_NAME && entry.byteAt(0) != DELETED) {
                    longName = Bytes.joining(List.of(entry.slice(1, 10), entry.slice(14, 12), entry.slice(28, 4)))
                                    .text(UTF_16LE)
                            + longName;
                    continue;
                }
                if (entry.byteAt(0) != DELETED && entry.byteAt(0) != '.' && (ATTRIBUTES.get(entry) & LABEL) == 0) {
                    String shortName = entry.slice(0, 8).text(ISO_8859_1).strip() + "."
                            + entry.slice(8, 3).text(ISO_8859_1).strip();
                    found.add(new FatFile(
                            folder + "/"
                                    + (longName.isEmpty()
                                            ? shortName.replaceFirst("\\.$", "")
                                            : longName.split("\0", -1)[0]),
                            entry));
                }
                longName = "";
            }
        }
        return found;
    }

    private long firstClusterOf(FatFile file) {
        return (bits == 32 ? CLUSTER_HIGH.get(file.entry) << 16 : 0) | CLUSTER_LOW.get(file.entry);
    }

    /** A chain ends at its end mark, and also where it leaves the image or loops. */
    private List<Long> chainFrom(long first) {
        Set<Long> chain = new LinkedHashSet<>();
        long cluster = first;
        while (cluster >= FIRST_CLUSTER && cluster < clusters + FIRST_CLUSTER && chain.add(cluster)) {
            cluster = next(cluster);
        }
        return new ArrayList<>(chain);
    }

    private List<Bytes> dataOf(long first) {
        return chainFrom(first).stream()
                .map(cluster -> image.slice(dataStart + (cluster - FIRST_CLUSTER) * clusterSize, clusterSize))
                .toList();
    }

    /** The end mark has every bit of an entry set, and FAT32 uses only 28 of them. */
    private long endMark() {
        return (1L << Math.min(bits, 28)) - 1;
    }

    private long next(long cluster) {
        long bit = cluster * bits;
        return image.number((int) (RESERVED.get(image) * sectorSize + bit / Byte.SIZE), Integer.BYTES)
                        >> (bit % Byte.SIZE)
                & endMark();
    }

    private void link(long cluster, long next) {
        long bit = cluster * bits;
        long change = (next(cluster) ^ next) << (bit % Byte.SIZE);
        for (long table = RESERVED.get(image) * sectorSize; table < rootStart; table += tableSize) {
            int at = (int) (table + bit / Byte.SIZE);
            image.putNumber(at, Integer.BYTES, image.number(at, Integer.BYTES) ^ change);
        }
    }

    public byte[] read(FatFile file) {
        return Bytes.joining(dataOf(firstClusterOf(file))).slice(0, file.size()).toArray();
    }

    /** Gives a file that is not empty other content, which is not empty either. */
    public void write(FatFile file, byte[] content) throws RefusedException {
        List<Long> chain = chainFrom(firstClusterOf(file));
        int old = chain.size();
        int needed = (int) Extent.blocksFor(content.length, clusterSize);
        LongStream.range(FIRST_CLUSTER, clusters + FIRST_CLUSTER)
                .filter(cluster -> next(cluster) == 0)
                .limit(Math.max(0, needed - old))
                .forEach(chain::add);
        if (chain.size() < needed) {
            throw new RefusedException("the EFI boot image is full, so its " + file.path + " cannot grow");
        }
        for (int i = 0; needed != old && i < chain.size(); i++) {
            link(chain.get(i), i + 1 < needed ? chain.get(i + 1) : i < needed ? endMark() : 0);
        }
        if (needed != old && bits == 32) {
            // This value says that the number of free clusters is not known.
            image.from(INFO_SECTOR.get(image) * sectorSize)
                    .slice(INFO_FREE_COUNT, Integer.BYTES)
                    .putNumber(0, Integer.BYTES, 0xFFFF_FFFFL);
        }
        Bytes rest = Bytes.of(content);
        for (Bytes cluster : dataOf(chain.get(0))) {
            cluster.clear();
            cluster.put(0, rest.slice(0, clusterSize));
            rest = rest.from(clusterSize);
        }
        FILE_SIZE.set(file.entry, content.length);
    }
}
