package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Allocator;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.JoinedSpace;
import org.pitland.text.Sizes;
import org.pitland.volume.edit.GapSearch;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.edit.ShrinkPlan;

/** Hands out and takes back the sectors of a plain ISO 9660 image during one edit, and keeps its {@link FreedRuns}.
 * Until {@link #searchGaps} is called, only the sectors past the image's end are free.
 */
final class IsoAllocator {
    private static final int ECC_BYTES = 16 * SECTOR;

    private final IsoImage image;
    private final OverlayDevice device;
    private final IsoFreeSpace space;
    private final IsoFreeSpace saved;
    private final FreeList free;
    private final FreeList freeWhenSaved;
    private final Allocator allocator;
    private boolean searched;

    /** The sectors that are to be listed as freed. */
    private final FreeList freed = new FreeList(IsoFreeSpace.MAX_SECTORS);

    boolean mayGrow;

    /** {@code saved} is the free space of the image as it was last saved, whose sectors are used first. */
    IsoAllocator(IsoImage image, IsoFreeSpace saved) throws IOException {
        this.image = image;
        this.saved = saved;
        device = image.device();
        space = new IsoFreeSpace(image);
        free = space.pastTheEnd();
        freeWhenSaved = saved.pastTheEnd();
        // What lies behind the volume in the saved image moves away when the volume grows, so it counts as free.
        allocator = new Allocator(
                free, new JoinedSpace(freeWhenSaved, space.imageEnd() / SECTOR, FreeList.allFree(free.length())));
        space.listed().forEach(this::noteFreed);
        mayGrow = device.isResizable();
    }

    /** Whether the edit had better start with {@link #searchGaps}. Only that tells what lies past the volume's declared end. */
    boolean shouldSearch() throws IOException {
        return !mayGrow
                || space.imageEnd() != image.declaredSectors() * SECTOR
                || GapSearch.isPromising(device, space.listed(), space.imageEnd());
    }

    /** Makes the gaps within the image free too. The directories must still be as the edit found them. */
    void searchGaps() throws IOException {
        if (!searched) {
            searched = true;
            space.free().forEach(range -> free.mark(IsoImage.sectorsOf(range), true));
            (device.changedRanges(space.whole()).isEmpty() && saved.imageEnd() == space.imageEnd() ? space : saved)
                    .free()
                    .forEach(range -> freeWhenSaved.mark(IsoImage.sectorsOf(range), true));
            ByteRange.subtract(space.listed(), space.stillListed())
                    .forEach(range -> freed.mark(IsoImage.sectorsOf(range), false));
            allocator.restart();
        }
    }

    private Extent reach() {
        return new Extent(0, mayGrow ? free.length() : space.imageEnd() / SECTOR);
    }

    /** The sectors for directories. The last sector of an image that cannot grow is left out, as in {@link #growToFit}. */
    List<Extent> freeRuns() throws IOException {
        return free.freeRuns(new Extent(0, reach().length() - 1));
    }

    /** The free bytes within the image. */
    long freeBytes() throws IOException {
        return free.countFree(new Extent(0, space.imageEnd() / SECTOR)) * SECTOR;
    }

    /** Takes consecutive sectors, from the sector {@code from} on if there is room, and returns the first. */
    long take(long count, long from) throws IOException {
        while (true) {
            Extent run = allocator.allocateRun(count, 1, from).orElseThrow(() -> new NoSpaceException(count * SECTOR));
            allocator.free(run);
            if (run.end() > reach().end()) {
                if (from > 0) {
                    return take(count, 0);
                }
                throw new NoSpaceException(run.end() * SECTOR - space.imageEnd());
            }
            if (tryTake(List.of(run), List.of())) {
                return run.start();
            }
        }
    }

    /** Takes particular sectors, all or none. Each must be free, or lie in one of the sorted ranges {@code alsoAllowed}. */
    boolean tryTake(List<Extent> runs, List<ByteRange> alsoAllowed) throws IOException {
        for (Extent run : runs) {
            for (ByteRange range : ByteRange.subtract(List.of(IsoImage.bytesOf(run)), alsoAllowed)) {
                Extent sectors = IsoImage.sectorsOf(range);
                for (ByteRange unproven : ByteRange.subtract(List.of(range), freedIn(sectors))) {
                    space.dataIn(unproven).forEach(gap -> free.mark(IsoImage.sectorsOf(gap), false));
                }
                if (sectors.end() > reach().end() || free.countFree(sectors) < sectors.length()) {
                    return false;
                }
            }
        }
        for (Extent run : runs) {
            allocator.take(run);
            freed.mark(run, false);
        }
        return true;
    }

    private List<ByteRange> freedIn(Extent sectors) throws IOException {
        return freed.freeRuns(sectors).stream().map(IsoImage::bytesOf).toList();
    }

    /** The ranges that hold data which no file names. */
    List<ByteRange> unnamed() throws IOException {
        return space.unnamed();
    }

    boolean holdsUnnamedData(long sector) throws IOException {
        return space.holdsUnnamedData(sector);
    }

    /** Frees sectors that no record leads to any more. */
    void release(ByteRange range) throws IOException {
        device.discard(range);
        noteFreed(range);
        for (ByteRange own :
                ByteRange.subtract(List.of(range), searched ? space.neverFree() : List.of(space.whole()))) {
            allocator.free(IsoImage.sectorsOf(own));
        }
    }

    /** Lists sectors as freed, so that a later edit can use them once nothing owns them. */
    void noteFreed(ByteRange range) {
        freed.mark(IsoImage.sectorsOf(range), true);
    }

    /** The end of the last sector that is not free. */
    long usedEnd() throws IOException {
        return free.usedEnd(free.length()) * SECTOR;
    }

    /** Lets the image grow as far as its content needs. xorriso reads one sector past the last directory. */
    void growToFit(long directoriesEnd) throws IOException {
        long needed = Math.max(usedEnd(), mayGrow && allocator.hasChanged() ? directoriesEnd + SECTOR : 0);
        setSize(space.imageEnd() + Extent.roundUp(Math.max(0, needed - space.imageEnd()), ECC_BYTES));
        if (!searched) {
            // The next edit would pass over these sectors too, so they count towards a search.
            noteFreed(ByteRange.between(usedEnd(), device.size()));
        }
    }

    /** Gives the image a size. With {@code moved}, the data has moved down, and only its old copy follows it. */
    void resize(long bytes, boolean moved) throws IOException {
        long end = bytes / SECTOR * SECTOR;
        // Data that no file names stays, as far as it lies within the new size.
        List<ByteRange> unnamed = space.unnamed();
        ByteRange.common(unnamed, List.of(ByteRange.between(end, Long.MAX_VALUE)))
                .forEach(cut -> free.mark(IsoImage.sectorsOf(cut), true));
        if (end < usedEnd()) {
            throw new NoSpaceException(usedEnd() - end);
        }
        ShrinkPlan plan = space.shrinkPlan();
        if (moved) {
            noteFreed(ByteRange.between(plan.dataEnd(), end));
        } else if (plan.keptEnd() == plan.end()) {
            // The new sectors would otherwise count as part of the data that the image ends with.
            noteFreed(ByteRange.between(Math.max(usedEnd(), plan.end()), end));
        }
        setSize(end);
    }

    private void setSize(long end) throws IOException {
        if (end > IsoFreeSpace.MAX_SECTORS * SECTOR) {
            throw new RefusedException("ISO 9660 reaches only " + Sizes.rounded(IsoFreeSpace.MAX_SECTORS * SECTOR));
        }
        device.resize(end);
    }

    /** Writes the list of freed sectors, once the path tables and the size are final. */
    void writeFreed() throws IOException {
        FreedRuns.write(image, freedIn(new Extent(0, device.size() / SECTOR)));
    }
}
