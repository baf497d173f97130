package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.disk.Disk;
import org.pitland.disk.MasterBootRecord;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.read.BootCatalog;
import org.pitland.iso9660.read.BootCatalog.Slot;
import org.pitland.iso9660.read.BootInfoTable;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.volume.Lookup;
import org.pitland.volume.edit.BootEditor;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * Changes the El Torito boot catalog on request, and keeps it right while files are edited.
 *
 * <p>A boot entry points at sectors, not at a name. When a boot file is deleted, its entry keeps those sectors. When a
 * new file takes the same path within the same edit, the entry moves to the new file.
 */
final class BootWriter implements BootEditor {
    private static final int DEFAULT_BIOS_SECTORS = 4;

    /** What a boot entry's file was like when it was deleted. */
    private record DeletedFile(EntryPath path, long size, boolean infoTable) {}

    private final IsoImage image;
    private final OverlayDevice device;
    private final EditedTree leadingTree;
    private final SectorAllocator sectors;
    private final @Nullable BootCatalog catalog;
    private final List<Slot> slots;
    private final Map<Slot, DeletedFile> deletedFiles = new HashMap<>();
    /** Whether entries were set or removed, so that the catalog is built afresh instead of being patched. */
    private boolean rebuilt;

    private long sector;

    BootWriter(IsoImage image, EditedTree leadingTree, SectorAllocator sectors) throws IOException {
        this.image = image;
        this.leadingTree = leadingTree;
        this.sectors = sectors;
        device = image.device();
        catalog = BootCatalog.read(image).orElse(null);
        slots = new ArrayList<>(catalog == null ? List.of() : catalog.slots());
        sector = catalog == null ? 0 : catalog.sector();
    }

    /** The offsets of the catalog and of the boot images. */
    Set<Long> starts() {
        return Stream.concat(Stream.of(sector * SECTOR), slots.stream().map(Slot::start))
                .collect(Collectors.toSet());
    }

    boolean gainsCatalog() {
        return catalog == null && !slots.isEmpty();
    }

    boolean losesCatalog() {
        return catalog != null && rebuilt && slots.isEmpty();
    }

    long catalogSector() {
        return sector;
    }

    /** Notes the boot files at or below a path. The caller has not yet deleted the path from the leading tree. */
    void noteDeletion(EntryPath path) throws IOException {
        Entry entry = slots.isEmpty() ? null : leadingTree.find(path).orElse(null);
        if (entry != null && entry.isFolder() && path.depth() < EntryPath.MAX_DEPTH) {
            for (String name : leadingTree.namesIn(path)) {
                noteDeletion(path.child(name));
            }
        } else if (entry != null && entry.kind() == EntryKind.FILE) {
            List<ByteRange> ranges = leadingTree.dataRanges(path);
            for (Slot slot : slots) {
                if (!ranges.isEmpty() && slot.start() == ranges.get(0).start()) {
                    deletedFiles.put(slot, new DeletedFile(path, entry.size(), BootCatalog.hasInfoTable(device, slot)));
                }
            }
        }
    }

    private ByteRange imageIn(EntryPath file) throws IOException {
        Entry entry = leadingTree.find(file).orElseThrow(() -> Lookup.missing(file));
        List<ByteRange> ranges = entry.kind() == EntryKind.FILE ? leadingTree.dataRanges(file) : List.of();
        if (ranges.size() != 1
                || ranges.get(0).start() % SECTOR != 0
                || ranges.get(0).length() != entry.size()) {
            throw file.refusal("a boot image must be a file that is not empty, and lies in one piece");
        }
        return ranges.get(0);
    }

    @Override
    public void set(int index, BootEntry.Request request, EntryPath file) throws IOException {
        set(index, request, imageIn(file));
    }

    @Override
    public void set(int index, BootEntry.Request request, Content content) throws IOException {
        if (content.size() == 0) {
            throw new RefusedException("a boot image cannot be empty");
        }
        ByteRange range =
                new ByteRange(sectors.take(Extent.blocksFor(content.size(), SECTOR)) * SECTOR, content.size());
        device.place(IsoImage.padded(range), Fill.ZEROS, 0);
        device.place(range, content, 0);
        set(index, request, range);
    }

    private void set(int index, BootEntry.Request request, ByteRange range) throws IOException {
        checkIndex(index, slots.size() + 1);
        int platform = BootCatalog.platformId(request.platform());
        Slot slot = new Slot(platform, Bytes.zeroed(ElTorito.ENTRY.size()));
        int mediaType = BootCatalog.mediaTypeFor(request.emulation(), range.length());
        ElTorito.INDICATOR.set(slot.bytes(), ElTorito.BOOTABLE);
        ElTorito.MEDIA_TYPE.set(slot.bytes(), mediaType);
        ElTorito.SYSTEM_TYPE.set(slot.bytes(), request.emulation().equals("hard disk") ? partitionTypeOf(range) : 0);
        long defaultCount =
                mediaType != 0 ? 1 : platform == ElTorito.UEFI ? sectorCountFor(range.length()) : DEFAULT_BIOS_SECTORS;
        ElTorito.SECTOR_COUNT.set(slot.bytes(), request.loadSectors() > 0 ? request.loadSectors() : defaultCount);
        if (index < slots.size()) {
            ElTorito.LOCATION.set(slot.bytes(), slots.set(index, slot).start() / SECTOR);
        } else {
            slots.add(slot);
        }
        pointAt(slot, range, request.infoTable());
        rebuilt = true;
    }

    private long partitionTypeOf(ByteRange disk) throws IOException {
        Bytes first = Bytes.read(device, disk.start(), (int) Math.min(disk.length(), ElTorito.VIRTUAL_SECTOR));
        return MasterBootRecord.TYPE.get(MasterBootRecord.ENTRIES.get(0).in(first));
    }

    /**
     * The sector count that loads a whole image. If the field is too small for it, 0 makes UEFI read to the end of the
     * disc.
     */
    private static long sectorCountFor(long length) {
        long count = Extent.blocksFor(length, ElTorito.VIRTUAL_SECTOR);
        return count > ElTorito.SECTOR_COUNT.maximum() ? 0 : count;
    }

    /** Points an entry at a new image. Partition tables and boot code that pointed at the entry's old image follow. */
    private void pointAt(Slot slot, ByteRange range, boolean infoTable) throws IOException {
        long old = slot.start();
        if (infoTable) {
            boolean grub =
                    BootInfoTable.isGrub(device, range.start()) || (old > 0 && BootInfoTable.isGrub(device, old));
            BootInfoTable.write(device, image.start(), range, grub);
        }
        ElTorito.LOCATION.set(slot.bytes(), range.start() / SECTOR);
        if (old > 0) {
            new Disk(device).followImage(old, range.start(), OptionalLong.of(range.length()));
        }
    }

    @Override
    public void remove(int index) throws IOException {
        checkIndex(index, slots.size());
        slots.remove(index);
        rebuilt = true;
    }

    private void checkIndex(int index, int limit) throws IOException {
        if (index < 0 || index >= limit) {
            throw new RefusedException("there is no boot entry " + (index + 1) + "; the image has " + slots.size());
        }
    }

    /** Points entries at the files that have replaced their own, and takes a sector for a new catalog. */
    void resolveImages() throws IOException {
        for (Slot slot : slots) {
            DeletedFile deleted = deletedFiles.get(slot);
            if (deleted != null && leadingTree.find(deleted.path).isPresent()) {
                ByteRange range = imageIn(deleted.path);
                long loaded = BootCatalog.loadedBytes(slot);
                // A count of four sectors means that the loader reads the rest itself, even if the old file was no
                // longer.
                boolean loadedWhole = slot.platform() == ElTorito.UEFI || (loaded >= deleted.size && loaded != SECTOR);
                if (slot.mediaType() == 0 && loadedWhole) {
                    ElTorito.SECTOR_COUNT.set(slot.bytes(), sectorCountFor(range.length()));
                }
                pointAt(slot, range, deleted.infoTable);
            }
        }
        if (gainsCatalog()) {
            sector = sectors.take(1);
        }
    }

    /** Writes the catalog. Boot images from {@code tailStart} on have moved by {@code distance} bytes. */
    void write(long tailStart, long distance) throws IOException {
        for (Slot slot : slots) {
            if (slot.start() >= tailStart) {
                ElTorito.LOCATION.set(slot.bytes(), (slot.start() + distance) / SECTOR);
            }
        }
        if (!slots.isEmpty()) {
            device.update(sector * SECTOR, (rebuilt || catalog == null ? build() : catalog.bytes()).toArray());
        }
    }

    /**
     * Builds the catalog's sector. The first entry is the default entry, and each other one gets a section of its own.
     */
    private Bytes build() throws IOException {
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
