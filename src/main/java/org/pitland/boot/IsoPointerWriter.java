package org.pitland.boot;

import static java.util.Objects.requireNonNull;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.BootCatalog;
import org.pitland.iso9660.read.BootCatalog.Slot;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.edit.BootEntry;

/** Writes the addresses that lie within ISO 9660's own sectors, once every boot image has its final place. */
final class IsoPointerWriter {
    private final OverlayDevice device;
    private final BootReferences old;

    /** The starts of the boot images that had GRUB's pointer. A new GRUB has none yet, so its predecessor tells. */
    private final Set<Long> grubImages = new HashSet<>();

    /** Must be made before the edit, while the old boot images are still there. */
    IsoPointerWriter(OverlayDevice device, BootReferences old) throws IOException {
        this.device = device;
        this.old = old;
        for (BootEntry entry : old.entries()) {
            if (BootInfoTable.isGrub(device, entry.image().start())) {
                grubImages.add(entry.image().start());
            }
        }
    }

    /** Writes the info tables, the catalog, and the size that each superblock declares. */
    void write(IsoImage iso, List<EntryReference> references, boolean catalogRebuilt, Tail tail) throws IOException {
        List<Slot> slots = new ArrayList<>();
        for (EntryReference reference : references) {
            slots.add(entryFor(reference, iso.start()));
        }
        Optional<Long> record = BootCatalog.recordSector(iso);
        if (record.isPresent() && !slots.isEmpty()) {
            long sector = IsoDescriptor.BOOT_CATALOG.get(
                    requireNonNull(iso.descriptors().get(record.get())));
            BootCatalog catalog = old.catalog().orElse(null);
            device.update(
                    sector * SECTOR,
                    (catalogRebuilt || catalog == null ? CatalogWriter.build(catalog, slots) : catalog.bytes())
                            .toArray());
        }
        long tailStart = tail.newPlaceOf(old.tail().start());
        for (int i = 0; i < iso.hierarchies().size(); i++) {
            Hierarchy hierarchy = iso.hierarchies().get(i);
            NumberField size = hierarchy.form().spaceSize;
            long oldEnd = (hierarchy.origin()
                            + size.get(
                                    old.iso().orElseThrow().hierarchies().get(i).descriptor()))
                    * SECTOR;
            if (oldEnd > old.tail().start() || tailStart != old.tail().start()) {
                long end = Math.min(device.size(), oldEnd > old.tail().start() ? tail.newPlaceOf(oldEnd) : tailStart);
                hierarchy
                        .descriptors()
                        .values()
                        .forEach(descriptor -> size.set(descriptor, end / SECTOR - hierarchy.origin()));
                hierarchy.writeDescriptors(device);
            }
        }
    }

    /** An entry's bytes for the catalog. This also writes the info table of its image. */
    private Slot entryFor(EntryReference reference, long session) throws IOException {
        BootEntry entry = reference.old;
        ByteRange image = reference.image;
        Slot slot = reference.request != null
                ? CatalogWriter.newEntry(device, reference.request, image)
                : requireNonNull(reference.slot);
        if (reference.request == null && requireNonNull(entry).image().length() != image.length()) {
            CatalogWriter.resize(slot, entry, image.length());
        }
        ElTorito.LOCATION.set(slot.bytes(), image.start() / SECTOR);
        boolean changed = entry == null
                || entry.image().start() != image.start()
                || !device.changedRanges(image).isEmpty();
        Loader loader = changed || reference.request != null ? Loader.at(device, image.start()) : Loader.OTHER;
        boolean asked = reference.request != null
                ? reference.request.infoTable()
                : changed && requireNonNull(entry).infoTable() && loader != Loader.WINDOWS;
        boolean needed = loader.needsInfoTable()
                && slot.mediaType() == 0
                && (reference.request != null || reference.file != null);
        if (asked || needed) {
            boolean wasGrub = entry != null && grubImages.contains(entry.image().start());
            boolean grub = loader == Loader.GRUB
                    || BootInfoTable.isGrub(device, image.start())
                    || (wasGrub && loader == Loader.OTHER);
            // The length of an image that no file names is only known from its own table.
            long recorded =
                    ElTorito.INFO_LENGTH.get(Bytes.readAtMost(device, image.start(), ElTorito.INFO_TABLE.size()));
            long length = reference.request == null && reference.file == null
                    ? Math.min(recorded, image.length())
                    : image.length();
            device.update(
                    image.start(),
                    BootInfoTable.stamped(device, session, new ByteRange(image.start(), length), grub)
                            .array());
        }
        return slot;
    }
}
