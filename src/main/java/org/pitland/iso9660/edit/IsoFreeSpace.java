package org.pitland.iso9660.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.IsoUsedSpace;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.edit.GapSearch;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.StructureIndex;

/**
 * The free sectors of a plain ISO 9660 image, which has no record of them. Sectors that nothing owns may still hold data
 * that a program reads by its sector number, or checksums, or a second set of descriptors. So a gap is free only as far as
 * Pitland has {@linkplain FreedRuns freed} it, or if it is blank from end to end.
 *
 * <p>A long gap is only presumed to be blank, from a look at both its ends. Whoever is about to write there must ask {@link
 * #dataIn} first. In that way an edit reads no more than it writes.
 *
 * <p>The search for the gaps reads every directory, and is made only when an answer needs it.
 */
public final class IsoFreeSpace {
    static final long MAX_SECTORS = 0xFFFF_0000L;

    /** A gap of up to this many bytes is read whole. */
    private static final long SHORT_GAP = 4L * Content.CHUNK;

    /** libarchive does not recognise a shorter image. */
    private static final long SMALLEST_IMAGE = 24L * SECTOR;

    /** How mastering programs start the sector after the descriptors, with their version or the descriptors' checksum. */
    private static final Pattern WRITERS_NOTE = Pattern.compile("MKI |libisofs_|mkisofs|genisoimage");

    /**
     * What the search finds.
     *
     * @param neverFree what stays in use during an edit, whichever files it deletes: earlier sessions, boot images and other file systems
     * @param trailing how many bytes follow the volume, if any of them holds data
     */
    private record Found(
            ForeignExtents used,
            List<ByteRange> neverFree,
            List<ByteRange> unowned,
            List<ByteRange> free,
            long trailing) {}

    private final IsoImage image;
    private final OverlayDevice device;
    private final long imageEnd;
    private final List<ByteRange> listed;
    private final List<ByteRange> presumed = new ArrayList<>();
    private @Nullable Found found;

    public IsoFreeSpace(IsoImage image) throws IOException {
        this.image = image;
        device = image.device();
        imageEnd = device.size();
        listed = FreedRuns.read(image);
    }

    private Found found() throws IOException {
        if (found == null) {
            found = search();
        }
        return found;
    }

    private Found search() throws IOException {
        Disk disk = new Disk(device);
        ForeignExtents used = disk.hasHfs() ? ForeignExtents.filling(imageEnd) : new IsoUsedSpace(image);
        List<ByteRange> owned = new ArrayList<>(used.occupied());
        owned.addAll(disk.foreignRanges());
        long declaredEnd = image.declaredSectors() * SECTOR;
        // Data after the volume's declared end belongs to something else, and everything from there on is kept.
        long ownedEnd = owned.stream()
                .mapToLong(range -> IsoImage.padded(range).end())
                .max()
                .orElse(0);
        long volumeEnd = Math.max(ownedEnd, declaredEnd);
        long trailing = 0;
        for (long at = volumeEnd; at < imageEnd; at += Content.CHUNK) {
            if (!device.isBlank(new ByteRange(at, Content.CHUNK))) {
                owned.add(ByteRange.between(at, imageEnd));
                trailing = imageEnd - volumeEnd;
                break;
            }
        }
        // The sector after the descriptors stays empty. It ends their sequence, and leaves room for a boot record.
        ByteRange head = new ByteRange(0, (image.descriptors().lastKey() + 2) * SECTOR);
        owned.add(head);
        List<ByteRange> kept = new ArrayList<>(disk.hasHfs() ? owned : disk.foreignRanges());
        kept.add(head);
        kept.addAll(used.pinned());
        List<ByteRange> neverFree =
                ByteRange.union(kept.stream().map(IsoImage::padded).toList());
        List<ByteRange> unowned = ByteRange.subtract(
                List.of(new ByteRange(0, Extent.roundUp(imageEnd, SECTOR))),
                ByteRange.union(owned.stream().map(IsoImage::padded).toList()));

        List<ByteRange> free = new ArrayList<>(ByteRange.common(unowned, listed));
        for (ByteRange gap : ByteRange.subtract(unowned, listed)) {
            addIfBlank(gap.intersect(new ByteRange(0, declaredEnd)), free);
            addIfBlank(ByteRange.between(Math.max(gap.start(), declaredEnd), gap.end()), free);
        }
        return new Found(used, neverFree, unowned, ByteRange.union(free), trailing);
    }

    private void addIfBlank(ByteRange gap, List<ByteRange> found) throws IOException {
        if (gap.length() <= SHORT_GAP) {
            if (gap.length() > 0 && device.isBlank(gap)) {
                found.add(gap);
            }
        } else if (device.isBlank(new ByteRange(gap.start(), Content.CHUNK))
                && device.isBlank(ByteRange.between(gap.end() - Content.CHUNK, gap.end()))) {
            found.add(gap);
            presumed.add(gap);
        }
    }

    /** The gaps that were presumed to be blank, but hold data within a range. */
    List<ByteRange> dataIn(ByteRange range) throws IOException {
        List<ByteRange> found = new ArrayList<>();
        for (ByteRange gap : ByteRange.overlapping(presumed, range)) {
            if (!device.isBlank(gap.intersect(range))) {
                found.add(gap);
            }
        }
        return found;
    }

    /** The parts of a range that surely hold nothing. */
    public List<ByteRange> freeIn(ByteRange range) throws IOException {
        if (found == null && !GapSearch.mayFind(device, listed, range.intersect(whole()), SECTOR)) {
            return List.of();
        }
        return ByteRange.subtract(ByteRange.common(List.of(range), inWholeSectors(free())), dataIn(range));
    }

    /** The sectors past the image's end, as a list that the caller may change. */
    FreeList pastTheEnd() {
        FreeList list = new FreeList(MAX_SECTORS);
        list.mark(Extent.between(Extent.blocksFor(imageEnd, SECTOR), MAX_SECTORS), true);
        return list;
    }

    ByteRange whole() {
        return new ByteRange(0, imageEnd);
    }

    /** What the image lists as freed, some of which may have an owner. */
    List<ByteRange> listed() {
        return listed;
    }

    /** The image's size when the free space was worked out. */
    long imageEnd() {
        return imageEnd;
    }

    /** The free ranges within the image. */
    List<ByteRange> free() throws IOException {
        return found().free;
    }

    private List<ByteRange> inWholeSectors(List<ByteRange> ranges) {
        return imageEnd % SECTOR == 0
                ? ranges
                : ByteRange.common(ranges, List.of(new ByteRange(0, imageEnd / SECTOR * SECTOR)));
    }

    List<ByteRange> neverFree() throws IOException {
        return found().neverFree;
    }

    /** The ranges that nothing owns, but that hold data. */
    List<ByteRange> unnamed() throws IOException {
        return ByteRange.subtract(found().unowned, free());
    }

    /** The part of the image's list that still means something: what is free now, and the boot images that may become so. */
    List<ByteRange> stillListed() throws IOException {
        List<ByteRange> meaningful = new ArrayList<>(found().unowned);
        meaningful.addAll(found().used.pinned());
        return ByteRange.common(listed, ByteRange.union(meaningful));
    }

    /** Whether a sector holds data that no file names, other than a note of the mastering program. */
    boolean holdsUnnamedData(long sector) throws IOException {
        ByteRange range = new ByteRange(sector * SECTOR, SECTOR);

        Bytes bytes = Bytes.readAtMost(device, range.start(), SECTOR);
        return ownersIn(range).isEmpty()
                && !bytes.isZero()
                && ByteRange.overlapping(listed, range).isEmpty()
                && !WRITERS_NOTE.matcher(bytes.text(ISO_8859_1)).lookingAt();
    }

    /** Shrinking may close every gap. The user is told of the data that it then drops. */
    public ShrinkPlan shrinkPlan() throws IOException {
        long end = imageEnd / SECTOR * SECTOR;
        if (found().trailing > 0) {
            return new ShrinkPlan(List.of(), end, SECTOR, dataEnd -> imageEnd, 0, found().trailing);
        }
        List<ByteRange> gaps = inWholeSectors(found().unowned);
        long keptEnd = inWholeSectors(unnamed()).stream()
                .mapToLong(ByteRange::end)
                .max()
                .orElse(0);
        // xorriso reads one sector past the last directory.
        ByteRange last = new ByteRange(new ShrinkPlan(gaps, end, SECTOR, size -> size).dataEnd() - SECTOR, SECTOR);
        long padding = ownersIn(last).stream().anyMatch(owner -> owner.use() == BlockUse.DIRECTORY) ? SECTOR : 0;
        return new ShrinkPlan(gaps, end, SECTOR, dataEnd -> Math.max(dataEnd + padding, SMALLEST_IMAGE), keptEnd);
    }

    private List<StructureIndex.Claim> ownersIn(ByteRange range) throws IOException {
        return found().used instanceof IsoUsedSpace structures ? structures.claimsIn(range) : List.of();
    }
}
