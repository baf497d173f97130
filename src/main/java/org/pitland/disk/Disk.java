package org.pitland.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;

/**
 * An image seen as a partitioned disk, with any of an MBR, a GPT and an Apple partition map. The tables are read once.
 * This class knows their formats, and the {@code boot} package decides where each partition belongs.
 */
public final class Disk {
    public static final String HFS_WARNING =
            "the image also has an HFS file system, which is left intact and will not show this edit";

    public static final int SECTOR = 512;

    /** The end of ISO 9660's system area. A partition that starts no later holds the volume itself. */
    public static final int SYSTEM_AREA = 64 * SECTOR;

    static final int PROTECTIVE = 0xEE;
    private static final int EFI_SYSTEM = 0xEF;

    /** Where the boot code of isohybrid and of GRUB stores the sector of the BIOS boot image. */
    static final int LOADER_POINTER = 432;

    private static final int HFS_HEADER = 1024;

    private final Content image;
    private final Bytes systemArea;
    private final boolean hasMbr;
    private final @Nullable GuidPartitionTable gpt;
    private final List<DiskPartition> entries = new ArrayList<>();
    private final long oldSize;

    public Disk(Content image) throws IOException {
        this.image = image;
        oldSize = image.size();
        systemArea = Bytes.readAtMost(image, 0, SYSTEM_AREA);
        hasMbr = MasterBootRecord.MARK.get(systemArea) == MasterBootRecord.SIGNATURE;
        gpt = GuidPartitionTable.read(image)
                .filter(table -> table.backup().start() > 0)
                .orElse(null);
        entries.addAll(gpt == null ? List.of() : gpt.partitions());
        for (int number = 1; hasMbr && number <= MasterBootRecord.ENTRIES.size(); number++) {
            Bytes entry = mbrEntry(number);
            long size = sectorSizeOf(entry);
            DiskPartition.Kind kind = switch (MasterBootRecord.TYPE.getInt(entry)) {
                case PROTECTIVE -> DiskPartition.Kind.PROTECTIVE;
                case EFI_SYSTEM -> DiskPartition.Kind.EFI_SYSTEM;
                default -> DiskPartition.Kind.OTHER;
            };
            entries.add(new DiskPartition(
                    DiskPartition.Table.MBR,
                    number,
                    new ByteRange(MasterBootRecord.START.get(entry) * size, MasterBootRecord.SECTORS.get(entry) * size),
                    kind));
        }
        entries.addAll(ApplePartitionMap.read(systemArea));
        entries.removeIf(entry -> entry.range().start() < 0 || entry.range().length() <= 0);
    }

    private Bytes mbrEntry(int number) {
        return MasterBootRecord.ENTRIES.get(number - 1).in(systemArea);
    }

    /** An entry that spans the whole disk counts in the disk's own sectors, which may be larger than 512 bytes. */
    private long sectorSizeOf(Bytes mbrEntry) {
        long sectors = MasterBootRecord.SECTORS.get(mbrEntry);
        long size = sectors > 0 && MasterBootRecord.START.get(mbrEntry) == 0 && oldSize % sectors == 0
                ? oldSize / sectors
                : 0;
        return size > SECTOR
                        && size <= SYSTEM_AREA
                        && Long.bitCount(size) == 1
                        && sectors > 1
                        && gpt == null
                        && MasterBootRecord.TYPE.get(mbrEntry) != 0
                ? size
                : SECTOR;
    }

    /** The entries of all tables that are in use. */
    public List<DiskPartition> entries() {
        return entries;
    }

    /** The partitions of the GPT and the MBR that start within the image, each once. */
    public List<ByteRange> partitions() {
        return entries.stream()
                .filter(entry ->
                        entry.table() != DiskPartition.Table.APM && entry.kind() != DiskPartition.Kind.PROTECTIVE)
                .map(DiskPartition::range)
                .filter(range -> range.start() < oldSize)
                .distinct()
                .toList();
    }

    /** The sorted bytes that the tables give to something other than a volume at the image's start. */
    public List<ByteRange> foreignRanges() {
        Stream<ByteRange> others = entries.stream()
                .filter(entry -> entry.range().start() > SYSTEM_AREA && entry.kind() != DiskPartition.Kind.FILLER)
                .map(DiskPartition::range);
        return ByteRange.union(Stream.concat(others, backupGpt().stream())
                .map(new ByteRange(0, oldSize)::intersect)
                .toList());
    }

    public boolean hasBootRecord() {
        return hasMbr;
    }

    /** Where the GPT says that its backup lies. */
    public Optional<ByteRange> backupGpt() {
        return Optional.ofNullable(gpt).map(GuidPartitionTable::backup);
    }

    /** Whether the backup GPT is really there, and agrees with the first copy. */
    public boolean hasSoundBackupGpt() throws IOException {
        return gpt != null && gpt.hasBackup(image);
    }

    /** How many bytes before the end of the backup GPT the partitions must end. */
    public long gptEndMargin() {
        return gpt == null ? 0 : gpt.backup().end() - gpt.usableEnd();
    }

    /** Whether the sector of 512 bytes at an offset is a GPT header that was written for that place. */
    public static boolean isGptHeader(Bytes sector, long offset) {
        return GuidPartitionTable.isHeaderAt(sector, offset / SECTOR);
    }

    /** The byte that the MBR's boot code loads from, if that code is isohybrid's or GRUB's; for other code, nothing meaningful. */
    public long loaderPointer() {
        return hasMbr ? systemArea.number(LOADER_POINTER, Integer.BYTES) * SECTOR : 0;
    }

    /** The MBR's boot code; empty if there is no MBR. */
    public Bytes bootCode() {
        return systemArea.slice(0, hasMbr ? LOADER_POINTER : 0);
    }

    /** Whether a Macintosh file system shares the image, alone or in an Apple partition map. */
    public boolean hasHfs() {
        String head = systemArea.length() < SYSTEM_AREA ? "" : systemArea.text(ISO_8859_1);
        boolean mapped = head.startsWith("ER") && head.contains("Apple_HFS");
        // The partition map of isohybrid only points at EFI boot images, which the volume lists as files.
        return (mapped && !head.contains("EFI\0"))
                || Stream.of("BD", "H+", "HX").anyMatch(mark -> head.startsWith(mark, HFS_HEADER));
    }

    /**
     * Writes all tables with new addresses. Only what differs is written, and this object must not be used afterwards.
     *
     * @param places the range of each partition; an empty range removes it
     * @param backupEnd where the backup GPT is to end; empty if there is no place for it
     */
    public void write(
            BlockDevice device, Map<DiskPartition, ByteRange> places, long loaderPointer, OptionalLong backupEnd)
            throws IOException {
        boolean gptChanged = false;
        for (Map.Entry<DiskPartition, ByteRange> place : places.entrySet()) {
            int number = place.getKey().number();
            ByteRange range = place.getValue();
            if (range.equals(place.getKey().range())) {
                continue;
            }
            switch (place.getKey().table()) {
                case MBR -> {
                    long size = sectorSizeOf(mbrEntry(number));
                    MasterBootRecord.setPlace(
                            mbrEntry(number), range.start() / size, Extent.blocksFor(range.length(), size));
                }
                case GPT -> {
                    requireNonNull(gpt).setRange(number, range);
                    gptChanged = true;
                }
                case APM -> ApplePartitionMap.setRange(systemArea, number, range);
            }
        }
        if (hasMbr) {
            systemArea.putNumber(LOADER_POINTER, Integer.BYTES, loaderPointer / SECTOR);
        }
        device.update(0, systemArea.array());
        if (gpt != null
                && (gptChanged
                        || (backupEnd.isPresent()
                                && (backupEnd.getAsLong() != gpt.backup().end() || !gpt.hasBackup(device))))) {
            gpt.write(device, backupEnd);
        }
    }
}
