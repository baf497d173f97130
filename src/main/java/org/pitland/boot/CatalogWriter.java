package org.pitland.boot;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.disk.MasterBootRecord;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.read.BootCatalog;
import org.pitland.iso9660.read.BootCatalog.Slot;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.volume.edit.BootEntry;

/** Makes the entries of an El Torito boot catalog, and the catalog's sector from them. */
final class CatalogWriter {
    private static final int DEFAULT_BIOS_SECTORS = 4;

    private CatalogWriter() {}

    static Slot newEntry(Content device, BootEntry.Request request, ByteRange image) throws IOException {
        int platform = BootCatalog.platformId(request.platform());
        Slot slot = new Slot(platform, Bytes.zeroed(ElTorito.ENTRY.size()));
        int mediaType = BootCatalog.mediaTypeFor(request.emulation(), image.length());
        ElTorito.INDICATOR.set(slot.bytes(), ElTorito.BOOTABLE);
        ElTorito.MEDIA_TYPE.set(slot.bytes(), mediaType);
        if (request.emulation().equals("hard disk")) {
            Bytes first = Bytes.read(device, image.start(), (int) Math.min(image.length(), ElTorito.VIRTUAL_SECTOR));
            ElTorito.SYSTEM_TYPE.set(
                    slot.bytes(),
                    MasterBootRecord.TYPE.get(MasterBootRecord.ENTRIES.get(0).in(first)));
        }
        boolean loadedWhole = platform == ElTorito.UEFI || Loader.at(device, image.start()) == Loader.WINDOWS;
        long usual = loadedWhole ? sectorCountFor(image.length()) : DEFAULT_BIOS_SECTORS;
        ElTorito.SECTOR_COUNT.set(
                slot.bytes(), request.loadSectors() > 0 ? request.loadSectors() : mediaType != 0 ? 1 : usual);
        return slot;
    }

    /** Adapts an entry to a boot image of another length than its old one. */
    static void resize(Slot slot, BootEntry old, long length) throws IOException {
        long loaded = BootCatalog.loadedBytes(slot);
        // A count of four sectors means that the loader reads the rest itself, even if the old file was no longer.
        boolean loadedWhole =
                slot.platform() == ElTorito.UEFI || (loaded >= old.image().length() && loaded != SECTOR);
        if (slot.mediaType() == 0 && loadedWhole) {
            ElTorito.SECTOR_COUNT.set(slot.bytes(), sectorCountFor(length));
        } else if (old.emulation().equals("floppy")) {
            long flags = ElTorito.MEDIA_TYPE.get(slot.bytes()) - slot.mediaType();
            ElTorito.MEDIA_TYPE.set(slot.bytes(), flags + BootCatalog.mediaTypeFor(old.emulation(), length));
        }
    }

    /**
     * The sector count that loads a whole image. If the field is too small for it, 0 makes UEFI read to the end of the
     * disc.
     */
    private static long sectorCountFor(long length) {
        long count = Extent.blocksFor(length, ElTorito.VIRTUAL_SECTOR);
        return count > ElTorito.SECTOR_COUNT.maximum() ? 0 : count;
    }

    /**
     * Builds the catalog's sector. The first entry is the default entry, and each other one gets a section of its own.
     */
    static Bytes build(@Nullable BootCatalog catalog, List<Slot> slots) throws IOException {
        Bytes validation = catalog == null
                ? Bytes.zeroed(ElTorito.VALIDATION.size())
                : catalog.bytes().slice(0, ElTorito.VALIDATION.size()).copy();
        ElTorito.INDICATOR.set(validation, 1);
        ElTorito.PLATFORM.set(validation, slots.get(0).platform());
        ElTorito.KEY_BYTES.set(validation, ElTorito.KEY);
        ElTorito.CHECKSUM.set(validation, ElTorito.checksum(validation));
        List<Bytes> parts =
                new ArrayList<>(List.of(validation, slots.get(0).bytes().slice(0, ElTorito.ENTRY.size())));
        for (int i = 1; i < slots.size(); i++) {
            Bytes header = Bytes.zeroed(ElTorito.SECTION.size());
            ElTorito.INDICATOR.set(header, i + 1 == slots.size() ? ElTorito.LAST_HEADER : ElTorito.HEADER);
            ElTorito.PLATFORM.set(header, slots.get(i).platform());
            ElTorito.SECTION_ENTRIES.set(header, 1);
            parts.addAll(List.of(header, slots.get(i).bytes()));
        }
        Bytes joined = Bytes.joining(parts);
        if (joined.length() > SECTOR) {
            throw new RefusedException(
                    "a boot catalog holds at most " + SECTOR / (2 * ElTorito.ENTRY.size()) + " entries");
        }
        return Bytes.of(Arrays.copyOf(joined.array(), SECTOR));
    }
}
