package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.IsoUsedSpace;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.text.Sizes;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.edit.ShrinkPlan;

/** The free sectors of a plain ISO 9660 image, worked out from what is in use. */
public final class IsoFreeSpace {
    private static final long MAX_SECTORS = 0xFFFF_0000L;
    private static final int ECC_BYTES = 16 * SECTOR;

    /** isohybrid makes an image a whole number of its cylinders. */
    private static final int CYLINDER = 1 << 20;

    private final OverlayDevice device;
    private final Disk disk;
    private final long dataEnd;
    private final long tailStart;
    private final FreeList free = new FreeList(MAX_SECTORS);

    public IsoFreeSpace(IsoImage image) throws IOException {
        device = image.device();
        disk = new Disk(device);
        ForeignExtents used = disk.hasHfs() ? ForeignExtents.filling(device.size()) : new IsoUsedSpace(image);
        dataEnd = ByteRange.subtract(used.occupied(), used.pinned()).stream()
                .mapToLong(ByteRange::end)
                .max()
                .orElse(0);
        tailStart = disk.tailStart(dataEnd);
        free.mark(new Extent(0, MAX_SECTORS), true);
        ByteRange beforeTail = new ByteRange(0, tailStart);
        used.occupied().forEach(range -> take(range.intersect(beforeTail)));
        // What is not blank after the volume's declared end belongs to someone else.
        for (long at = Math.max(dataEnd, image.declaredSectors() * SECTOR); at < tailStart; at += Content.CHUNK) {
            ByteRange chunk = new ByteRange(at, Content.CHUNK).intersect(beforeTail);
            if (!Fill.isZero(device.read(at, (int) chunk.length()), 0, (int) chunk.length())) {
                take(ByteRange.between(at, tailStart));
                break;
            }
        }
        // The sector after the descriptors stays empty, for a boot record and so that their sequence ends.
        take(new ByteRange((image.descriptors().lastKey() + 1) * SECTOR, SECTOR));
    }

    private void take(ByteRange range) {
        ByteRange whole = IsoImage.padded(range);
        free.mark(new Extent(whole.start() / SECTOR, whole.length() / SECTOR), false);
    }

    /** It goes on past the image's end. */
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

    /** Gives the image {@code size} bytes, or else as many more as it needs. */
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
            throw new IOException("ISO 9660 reaches only " + Sizes.rounded(MAX_SECTORS * SECTOR));
        }
        if (end != tailStart) {
            disk.moveTail(before, dataEnd, tailStart, end);
        }
    }
}
