package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.IsoUsedSpace;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.text.Sizes;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.edit.ShrinkPlan;

/**
 * The free sectors of a plain ISO 9660 image, worked out from what is in use. The <em>tail</em> is what partition
 * tables place after the volume (see {@link Disk}). It moves when the image is resized, so its sectors count as free.
 */
public final class IsoFreeSpace {
    private static final long MAX_SECTORS = 0xFFFF_0000L;
    private static final int ECC_BYTES = 16 * SECTOR;

    /** isohybrid makes an image a whole number of cylinders of this size. */
    private static final int CYLINDER = 1 << 20;

    private final OverlayDevice device;
    private final Disk disk;
    private final long dataEnd;
    private final long tailStart;
    private final FreeList free = FreeList.allFree(MAX_SECTORS);

    public IsoFreeSpace(IsoImage image) throws IOException {
        device = image.device();
        disk = new Disk(device);
        ForeignExtents used = disk.hasHfs() ? ForeignExtents.filling(device.size()) : new IsoUsedSpace(image);
        dataEnd = ByteRange.subtract(used.occupied(), used.pinned()).stream()
                .mapToLong(ByteRange::end)
                .max()
                .orElse(0);
        tailStart = disk.tailStart(dataEnd);

        ByteRange beforeTail = new ByteRange(0, tailStart);
        used.occupied().forEach(range -> take(range.intersect(beforeTail)));
        // Data after the volume's declared end belongs to something else, and everything from there to the tail is
        // kept.
        for (long at = Math.max(dataEnd, image.declaredSectors() * SECTOR); at < tailStart; at += Content.CHUNK) {
            ByteRange chunk = new ByteRange(at, Content.CHUNK).intersect(beforeTail);
            if (!Fill.isZero(device.read(at, (int) chunk.length()), 0, (int) chunk.length())) {
                take(ByteRange.between(at, tailStart));
                break;
            }
        }
        // The sector after the descriptors stays empty. It ends their sequence, and leaves room for a boot record.
        take(new ByteRange((image.descriptors().lastKey() + 1) * SECTOR, SECTOR));
    }

    private void take(ByteRange range) {
        ByteRange whole = IsoImage.padded(range);
        free.mark(new Extent(whole.start() / SECTOR, whole.length() / SECTOR), false);
    }

    /** The free sectors, including all those past the image's end. */
    FreeList free() {
        return free;
    }

    long tailStart() {
        return tailStart;
    }

    /** The free ranges before the tail. */
    public List<ByteRange> gaps() throws IOException {
        return free.freeRuns(new Extent(0, tailStart / SECTOR)).stream()
                .map(run -> new ByteRange(run.start() * SECTOR, run.length() * SECTOR))
                .toList();
    }

    public ShrinkPlan shrinkPlan() throws IOException {
        long tail = device.size() - tailStart;
        return new ShrinkPlan(gaps(), tailStart / SECTOR * SECTOR, SECTOR, end -> end + tail);
    }

    long usedEnd() throws IOException {
        return free.usedEnd(MAX_SECTORS) * SECTOR;
    }

    /**
     * Gives the image {@code size} bytes, or without a size lets it grow as far as its content needs. The tail moves
     * along.
     */
    void resize(Content before, OptionalLong size) throws IOException {
        long tail = before.size() - tailStart;
        long unit = disk.hasBootRecord() && before.size() % CYLINDER == 0 ? CYLINDER : ECC_BYTES;
        long end = size.isPresent()
                ? (size.getAsLong() - tail) / SECTOR * SECTOR
                : tailStart + Extent.roundUp(Math.max(0, usedEnd() - tailStart), unit);
        if (end < usedEnd() && size.isPresent()) {
            throw new NoSpaceException(usedEnd() - end);
        }
        if (end > MAX_SECTORS * SECTOR) {
            throw new RefusedException("ISO 9660 reaches only " + Sizes.rounded(MAX_SECTORS * SECTOR));
        }
        if (end != tailStart) {
            disk.moveTail(before, dataEnd, tailStart, end);
        }
    }
}
