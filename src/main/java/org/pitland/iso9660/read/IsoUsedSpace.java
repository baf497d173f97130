package org.pitland.iso9660.read;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/**
 * The bytes that the ISO 9660 side of an image uses. ISO 9660 records no free space, so they are found by walking the
 * directories of every hierarchy once, on first use.
 */
public final class IsoUsedSpace implements ForeignExtents {
    /**
     * The most that a boot image of unknown length is assumed to have. A BIOS image without emulation must fit the
     * first megabyte of memory, so this is ample.
     */
    private static final long MAX_UNKNOWN_IMAGE = 16L << 20;

    private final IsoImage image;
    private final StructureIndex index;
    private @Nullable List<ByteRange> owned;
    private @Nullable List<ByteRange> bootImages;

    public IsoUsedSpace(IsoImage image) {
        this.image = image;
        index = new StructureIndex(new IsoStructures(image).all());
    }

    /** The sorted bytes of the volume's own structures and of the files that it names. */
    public List<ByteRange> owned() throws IOException {
        index.advance(Integer.MAX_VALUE);
        Optional<String> damage = index.firstUnreadable();
        if (damage.isPresent()) {
            throw new DamageException("damage hides which blocks ISO 9660 uses: " + damage.get());
        }
        if (owned == null) {
            owned = index.ownedRanges(false);
        }
        return owned;
    }

    @Override
    public List<ByteRange> occupied() throws IOException {
        List<ByteRange> ranges = new ArrayList<>(owned());
        ranges.addAll(pinned());
        // Everything up to the last volume descriptor is in use: earlier sessions and the system area. A partition's
        // own descriptors are followed by a terminator, which its hierarchies do not list.
        for (Hierarchy hierarchy : image.hierarchies()) {
            ranges.add(
                    new ByteRange(0, (hierarchy.descriptors().lastKey() + (hierarchy.origin() > 0 ? 2 : 1)) * SECTOR));
        }
        return ByteRange.union(ranges);
    }

    @Override
    public List<ByteRange> pinned() throws IOException {
        if (bootImages == null) {
            List<ByteRange> ranges = new ArrayList<>();
            for (BootCatalog.Slot slot : BootCatalog.slotsOf(image)) {
                // During an edit, an image in a partition behind the volume is not on the device.
                if (slot.start() < image.device().size()) {
                    ranges.add(IsoImage.padded(new ByteRange(slot.start(), lengthOf(slot))));
                }
            }
            bootImages = ByteRange.union(ranges);
        }
        return bootImages;
    }

    /**
     * The length of a boot image: that of the file which names it, or what the image itself tells. Failing both, the
     * image is assumed to reach as far as the next thing that has an owner.
     */
    public long lengthOf(BootCatalog.Slot slot) throws IOException {
        OptionalLong named = claimsIn(new ByteRange(slot.start(), 1)).stream()
                .filter(owner -> owner.use() == BlockUse.DATA)
                .mapToLong(file -> file.blocks().end() - slot.start())
                .max();
        OptionalLong known = BootCatalog.knownLength(image.device(), slot);
        if (named.isPresent() || known.isPresent()) {
            return Math.max(named.orElse(0), known.orElse(0));
        }
        // UEFI takes a count of 0 or 1 to mean "to the end of the disc". A count of more than one ISO 9660 sector is
        // the image's true length.
        if (slot.platform() == ElTorito.UEFI && BootCatalog.loadedBytes(slot) > SECTOR) {
            return BootCatalog.loadedBytes(slot);
        }
        long next = LongStream.concat(
                        owned().stream().mapToLong(ByteRange::start),
                        BootCatalog.slotsOf(image).stream().mapToLong(BootCatalog.Slot::start))
                .filter(start -> start > slot.start())
                .min()
                .orElse(image.device().size());
        return Math.max(BootCatalog.loadedBytes(slot), Math.min(next - slot.start(), MAX_UNKNOWN_IMAGE));
    }

    /** The structures and files that have blocks in a range. */
    public List<Structure> ownersIn(ByteRange range) throws IOException {
        owned();
        return index.ownersIn(range).stream()
                .filter(owner -> owner.use() != BlockUse.RESERVED)
                .toList();
    }

    /** The sectors of structures and files that overlap a range. */
    public List<StructureIndex.Claim> claimsIn(ByteRange range) throws IOException {
        owned();
        return index.claimsIn(range);
    }
}
