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
 * An image seen as a disk: its partition tables, and what they place after a volume's data, such as an appended EFI
 * partition or the backup GPT. That tail moves when the volume changes size, and the tables follow.
 */
public final class Disk {
    public static final String HFS_WARNING =
            "the image also has an HFS file system, which is left intact and will not show this edit";

    private static final int SECTOR = 512;
    private static final int PADDED = 2048;
    private static final int PROTECTIVE = 0xEE;

    /** Where isohybrid's and GRUB's boot code keep the sector of the BIOS boot image; GRUB adds four. */
    private static final int BOOT_IMAGE_POINTER = 432;

    private static final int HFS_HEADER = 1024;

    private final BlockDevice device;
    private final Bytes mbr;
    private final @Nullable GuidPartitionTable gpt;

    public Disk(BlockDevice device) throws IOException {
        this.device = device;
        Bytes first = Bytes.of(device.read(0, (int) Math.min(SECTOR, device.size())));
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

    /** The partitions that start within the image, in the tables' order. */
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
        if (device.size() < 64 * SECTOR) {
            return false;
        }
        String head = new String(device.read(0, 64 * SECTOR), ISO_8859_1);
        boolean mapped = head.startsWith("ER") && head.contains("Apple_HFS");
        // isohybrid's map only points at boot images, which are files and known as such.
        return (mapped && !head.contains("EFI\0"))
                || Stream.of("BD", "H+", "HX").anyMatch(mark -> head.startsWith(mark, HFS_HEADER));
    }

    /** Where the tail starts, for a volume whose own structures and files end at {@code dataEnd}. */
    public long tailStart(long dataEnd) {
        LongStream starts = partitions().stream().mapToLong(ByteRange::start);
        return LongStream.concat(
                        starts,
                        LongStream.of(gpt == null ? device.size() : gpt.backup().start() / PADDED * PADDED))
                .filter(start -> start >= dataEnd && start <= device.size())
                .min()
                .orElse(device.size());
    }

    /**
     * Moves the tail, resizes the image, and lets the partition that holds the end of the data follow.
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
            // An image within the volume, such as the EFI system's, may end with the data but does not hold it.
            boolean holdsEnd =
                    range.end() > dataEnd + PADDED || (range.end() >= dataEnd && range.start() <= 64 * SECTOR);
            return !holdsEnd ? range : ByteRange.between(range.start(), Math.max(range.end(), tailStart) + distance);
        };
        for (Bytes entry : mbrEntries()) {
            // A table that spans a disk of large sectors counts in those.
            long sectorSize =
                    MasterBootRecord.START.get(entry) == 0 && before.size() % MasterBootRecord.SECTORS.get(entry) == 0
                            ? Math.max(SECTOR, before.size() / MasterBootRecord.SECTORS.get(entry))
                            : SECTOR;
            setRange(entry, follow.apply(rangeOf(entry, sectorSize)), sectorSize);
        }
        rewrite(follow, gpt != null && gpt.backup().start() >= tailStart ? distance : 0);
    }

    /** Lets the tables and the boot code follow a boot image to its new place. */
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

    /** Whether a partition table has its backup, or a partition other than the volume's own, at an offset. */
    public boolean hasTail(long offset) {
        return (gpt != null && gpt.backup().end() > offset && gpt.backup().start() <= offset)
                || partitions().stream().anyMatch(range -> range.start() > 64 * SECTOR && range.contains(offset));
    }
}
