package org.pitland.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;

/**
 * An image seen as a partitioned disk, with an MBR, a GPT, both or neither.
 *
 * <p>The <em>tail</em> is whatever the tables place after a volume's data, such as an appended EFI partition or the
 * backup GPT. When the volume changes size, this class moves the tail and updates the tables. The tables are read once,
 * when the object is made.
 */
public final class Disk {
    public static final String HFS_WARNING =
            "the image also has an HFS file system, which is left intact and will not show this edit";

    private static final int SECTOR = 512;
    private static final int ISO_SECTOR = 2048;
    /** The end of ISO 9660's system area. A partition that starts no later holds the volume itself. */
    private static final int SYSTEM_AREA = 64 * SECTOR;

    /** The type of the MBR partition that only covers a GPT (UEFI 5.2.3). */
    private static final int PROTECTIVE = 0xEE;

    /**
     * Where the boot code of isohybrid and of GRUB stores the sector of the BIOS boot image. GRUB adds 4 to the sector.
     */
    private static final int BOOT_IMAGE_POINTER = 432;

    private static final int HFS_HEADER = 1024;

    private final BlockDevice device;
    /** Empty if the image has no MBR. Every entry then reads as unused. */
    private final Bytes mbr;

    private final @Nullable GuidPartitionTable gpt;

    public Disk(BlockDevice device) throws IOException {
        this.device = device;
        Bytes first = Bytes.readAtMost(device, 0, SECTOR);
        mbr = MasterBootRecord.MARK.get(first) == MasterBootRecord.SIGNATURE ? first : Bytes.zeroed(0);
        gpt = GuidPartitionTable.read(device)
                .filter(table -> table.backup().start() > 0)
                .orElse(null);
    }

    private List<Bytes> mbrEntries() {
        return MasterBootRecord.ENTRIES.stream()
                .map(entry -> entry.in(mbr))
                .filter(entry -> MasterBootRecord.SECTORS.get(entry) > 0)
                .toList();
    }

    private static ByteRange rangeOf(Bytes mbrEntry, long sectorSize) {
        return new ByteRange(
                MasterBootRecord.START.get(mbrEntry) * sectorSize, MasterBootRecord.SECTORS.get(mbrEntry) * sectorSize);
    }

    /** The partitions that start within the image: first the GPT's, then those that only the MBR has. */
    public List<ByteRange> partitions() {
        Set<ByteRange> ranges = new LinkedHashSet<>();
        if (gpt != null) {
            gpt.entries().forEach(entry -> ranges.add(gpt.rangeOf(entry)));
        }
        mbrEntries().stream()
                .filter(entry -> MasterBootRecord.TYPE.get(entry) != PROTECTIVE)
                .forEach(entry -> ranges.add(rangeOf(entry, SECTOR)));
        return ranges.stream()
                .filter(range -> range.start() >= 0 && range.start() < device.size() && range.length() > 0)
                .toList();
    }

    public boolean hasBootRecord() {
        return mbr.length() > 0;
    }

    /** Whether a Macintosh file system shares the image, alone or in an Apple partition map. */
    public boolean hasHfs() throws IOException {
        if (device.size() < SYSTEM_AREA) {
            return false;
        }
        String head = new String(device.read(0, SYSTEM_AREA), ISO_8859_1);
        boolean mapped = head.startsWith("ER") && head.contains("Apple_HFS");
        // The partition map of isohybrid only points at EFI boot images, which the volume lists as files.
        return (mapped && !head.contains("EFI\0"))
                || Stream.of("BD", "H+", "HX").anyMatch(mark -> head.startsWith(mark, HFS_HEADER));
    }

    /** Where the tail starts, for a volume whose own structures and files end at {@code dataEnd}. */
    public long tailStart(long dataEnd) {
        LongStream starts = partitions().stream().mapToLong(ByteRange::start);
        return LongStream.concat(
                        starts,
                        LongStream.of(gpt == null ? device.size() : gpt.backup().start() / ISO_SECTOR * ISO_SECTOR))
                .filter(start -> start >= dataEnd && start <= device.size())
                .min()
                .orElse(device.size());
    }

    /**
     * Moves the tail from {@code tailStart} to {@code newStart} and resizes the image to match. Partitions in the tail
     * move with it, and a partition that holds the end of the volume's data is resized.
     *
     * @param before the image as it was when the tail was still in place
     */
    public void moveTail(Content before, long dataEnd, long tailStart, long newStart) throws IOException {
        long distance = newStart - tailStart;
        device.place(new ByteRange(newStart, before.size() - tailStart), before, tailStart);
        device.resize(before.size() + distance);
        UnaryOperator<ByteRange> follow = range -> {
            if (range.start() >= tailStart) {
                return range.moved(distance);
            }
            // A boot image within the volume may happen to end where the data ends, but it does not hold the volume.
            boolean holdsVolume = range.start() <= SYSTEM_AREA && range.end() >= dataEnd;
            boolean resized = holdsVolume || range.end() > dataEnd + ISO_SECTOR;
            return resized ? ByteRange.between(range.start(), Math.max(range.end(), tailStart) + distance) : range;
        };
        for (Bytes entry : mbrEntries()) {
            // An entry that spans the whole disk counts in the disk's own sectors, which may be larger than 512 bytes.
            long sectors = MasterBootRecord.SECTORS.get(entry);
            boolean spansDisk = MasterBootRecord.START.get(entry) == 0 && before.size() % sectors == 0;
            long sectorSize = spansDisk ? Math.max(SECTOR, before.size() / sectors) : SECTOR;
            setRange(entry, follow.apply(rangeOf(entry, sectorSize)), sectorSize);
        }
        rewrite(follow, gpt != null && gpt.backup().start() >= tailStart ? distance : 0);
    }

    /**
     * Updates the partitions and the MBR's boot code that point at a boot image which has moved.
     *
     * @param length the boot image's new length, or empty if the length is unchanged
     */
    public void followImage(long oldStart, long start, OptionalLong length) throws IOException {
        UnaryOperator<ByteRange> follow =
                range -> range.start() == oldStart ? new ByteRange(start, length.orElse(range.length())) : range;
        mbrEntries().forEach(entry -> setRange(entry, follow.apply(rangeOf(entry, SECTOR)), SECTOR));
        long excess = mbr.number(BOOT_IMAGE_POINTER, Integer.BYTES) - oldStart / SECTOR;
        if (hasBootRecord() && (excess == 0 || excess == 4)) {
            mbr.putNumber(BOOT_IMAGE_POINTER, Integer.BYTES, start / SECTOR + excess);
        }
        rewrite(follow, 0);
    }

    private static void setRange(Bytes entry, ByteRange range, long sectorSize) {
        if (!range.equals(rangeOf(entry, sectorSize))) {
            MasterBootRecord.setPlace(entry, range.start() / sectorSize, Extent.blocksFor(range.length(), sectorSize));
        }
    }

    /** Writes the MBR as it now is, and the GPT with {@code follow} applied to each partition. */
    private void rewrite(UnaryOperator<ByteRange> follow, long backupDistance) throws IOException {
        if (hasBootRecord()) {
            device.update(0, mbr.array());
        }
        if (gpt != null) {
            Bytes old = gpt.array.copy();
            gpt.entries().forEach(entry -> gpt.setRange(entry, follow.apply(gpt.rangeOf(entry))));
            if (backupDistance != 0 || (!old.sameAs(gpt.array) && gpt.backup().end() <= device.size())) {
                gpt.write(device, backupDistance);
            }
        }
    }

    /** Whether an offset lies in the backup GPT, or in a partition other than the volume's own. */
    public boolean hasTail(long offset) {
        return (gpt != null && gpt.backup().end() > offset && gpt.backup().start() <= offset)
                || partitions().stream().anyMatch(range -> range.start() > SYSTEM_AREA && range.contains(offset));
    }
}
