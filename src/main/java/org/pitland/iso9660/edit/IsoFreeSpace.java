package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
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

/** The free sectors of a plain ISO 9660 image, worked out from what is in use. */
public final class IsoFreeSpace {
    private static final long MAX_SECTORS = 0xFFFF_0000L;
    private static final int ECC_BYTES = 16 * SECTOR;

    private final OverlayDevice device;
    private final long imageEnd;
    private final FreeList free = FreeList.allFree(MAX_SECTORS);

    public IsoFreeSpace(IsoImage image) throws IOException {
        device = image.device();
        imageEnd = device.size();
        Disk disk = new Disk(device);
        ForeignExtents used = disk.hasHfs() ? ForeignExtents.filling(imageEnd) : new IsoUsedSpace(image);
        used.occupied().forEach(this::take);
        disk.foreignRanges().forEach(this::take);
        // Data after the volume's declared end belongs to something else, and everything from there on is kept.
        for (long at = Math.max(usedEnd(), image.declaredSectors() * SECTOR); at < imageEnd; at += Content.CHUNK) {
            if (!device.isBlank(new ByteRange(at, Content.CHUNK))) {
                take(ByteRange.between(at, imageEnd));
                break;
            }
        }
        // The sector after the descriptors stays empty. It ends their sequence, and leaves room for a boot record.
        take(new ByteRange((image.descriptors().lastKey() + 1) * SECTOR, SECTOR));
    }

    private void take(ByteRange range) {
        ByteRange whole = IsoImage.padded(range.intersect(new ByteRange(0, imageEnd)));
        free.mark(new Extent(whole.start() / SECTOR, whole.length() / SECTOR), false);
    }

    /** The free sectors, including all those past the image's end. */
    FreeList free() {
        return free;
    }

    /** The image's size when the free space was worked out. */
    long imageEnd() {
        return imageEnd;
    }

    /** The free ranges within the image. */
    public List<ByteRange> gaps() throws IOException {
        return free.freeRuns(new Extent(0, imageEnd / SECTOR)).stream()
                .map(run -> new ByteRange(run.start() * SECTOR, run.length() * SECTOR))
                .toList();
    }

    public ShrinkPlan shrinkPlan() throws IOException {
        return new ShrinkPlan(gaps(), imageEnd / SECTOR * SECTOR, SECTOR, end -> end);
    }

    long usedEnd() throws IOException {
        return free.usedEnd(MAX_SECTORS) * SECTOR;
    }

    /** Gives the image {@code size} bytes, or without a size lets it grow as far as its content needs. */
    void resize(OptionalLong size) throws IOException {
        long end = size.isPresent()
                ? size.getAsLong() / SECTOR * SECTOR
                : imageEnd + Extent.roundUp(Math.max(0, usedEnd() - imageEnd), ECC_BYTES);
        if (end < usedEnd() && size.isPresent()) {
            throw new NoSpaceException(usedEnd() - end);
        }
        if (end > MAX_SECTORS * SECTOR) {
            throw new RefusedException("ISO 9660 reaches only " + Sizes.rounded(MAX_SECTORS * SECTOR));
        }
        device.resize(end);
    }
}
