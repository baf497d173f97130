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

/** Keeps the boot catalog right through an edit, and changes it on request. */
final class BootWriter implements BootEditor {
    private static final int USUAL_BIOS_SECTORS = 4;

    /** What an entry's image was like when the file that named it went. */
    private record Orphan(EntryPath path, long size, boolean infoTable) {}

    private final IsoImage image;
    private final OverlayDevice device;
    private final EditedTree guide;
    private final SectorAllocator sectors;
    private final @Nullable BootCatalog catalog;
    private final List<Slot> slots;
    private final Map<Slot, Orphan> orphans = new HashMap<>();
    private boolean rebuilt;
    private long sector;

    BootWriter(IsoImage image, EditedTree guide, SectorAllocator sectors) throws IOException {
        this.image = image;
        this.guide = guide;
        this.sectors = sectors;
        device = image.device();
        catalog = BootCatalog.read(image).orElse(null);
        slots = new ArrayList<>(catalog == null ? List.of() : catalog.slots());
        sector = catalog == null ? 0 : catalog.sector();
    }

    /** The first bytes of the catalog and of the boot images. */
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

    /** Call before an entry is deleted: a file that later takes its path takes its boot entry too. */
    void noteDeletion(EntryPath path) throws IOException {
        Entry entry = slots.isEmpty() ? null : guide.find(path).orElse(null);
        if (entry != null && entry.isFolder() && path.depth() < EntryPath.MAX_DEPTH) {
            for (String name : guide.namesIn(path)) {
                noteDeletion(path.child(name));
            }
        } else if (entry != null && entry.kind() == EntryKind.FILE) {
            List<ByteRange> ranges = guide.dataRanges(path);
            for (Slot slot : slots) {
                if (!ranges.isEmpty() && slot.start() == ranges.get(0).start()) {
                    orphans.put(slot, new Orphan(path, entry.size(), BootCatalog.hasInfoTable(device, slot)));
                }
            }
        }
    }

    private ByteRange imageIn(EntryPath file) throws IOException {
        Entry entry = guide.find(file).orElseThrow(() -> Lookup.missing(file));
        List<ByteRange> ranges = entry.kind() == EntryKind.FILE ? guide.dataRanges(file) : List.of();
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
            throw new IOException("a boot image cannot be empty");
        }
        ByteRange range =
                new ByteRange(sectors.take(Extent.blocksFor(content.size(), SECTOR)) * SECTOR, content.size());
        device.place(IsoImage.padded(range), Fill.ZEROS, 0);
        device.place(range, content, 0);
        set(index, request, range);
    }

    private void set(int index, BootEntry.Request request, ByteRange range) throws IOException {
        checkIndex(index, slots.size() + 1);
        int platform = request.platform() == BootEntry.Platform.UEFI
                ? ElTorito.UEFI
                : List.of(
                                BootEntry.Platform.BIOS,
                                BootEntry.Platform.POWERPC,
                                BootEntry.Platform.MAC,
                                BootEntry.Platform.OTHER)
                        .indexOf(request.platform());
        Slot slot = new Slot(platform, Bytes.zeroed(ElTorito.ENTRY.size()));
        int mediaType = BootCatalog.mediaTypeFor(request.emulation(), range.length());
        ElTorito.INDICATOR.set(slot.bytes(), ElTorito.BOOTABLE);
        ElTorito.MEDIA_TYPE.set(slot.bytes(), mediaType);
        ElTorito.SYSTEM_TYPE.set(slot.bytes(), request.emulation().equals("hard disk") ? partitionTypeOf(range) : 0);
        long usual = mediaType != 0 ? 1 : platform == ElTorito.UEFI ? wholeCount(range.length()) : USUAL_BIOS_SECTORS;
        ElTorito.SECTOR_COUNT.set(slot.bytes(), request.loadSectors() > 0 ? request.loadSectors() : usual);
        if (index < slots.size()) {
            ElTorito.LOCATION.set(slot.bytes(), slots.set(index, slot).start() / SECTOR);
        } else {
            slots.add(slot);
        }
        pointAt(slot, range, request.infoTable());
        rebuilt = true;
    }

    private long partitionTypeOf(ByteRange disk) throws IOException {
        Bytes first = Bytes.of(device.read(disk.start(), (int) Math.min(disk.length(), ElTorito.VIRTUAL_SECTOR)));
        return MasterBootRecord.TYPE.get(MasterBootRecord.ENTRIES.get(0).in(first));
    }

    /** Where the count cannot hold an image's length, 0 makes UEFI read on to the end of the disc. */
    private static long wholeCount(long length) {
        long count = Extent.blocksFor(length, ElTorito.VIRTUAL_SECTOR);
        return count > ElTorito.SECTOR_COUNT.maximum() ? 0 : count;
    }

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
            throw new IOException("there is no boot entry " + (index + 1) + "; the image has " + slots.size());
        }
    }

    /** Points entries at the files that have replaced theirs, and finds the catalog a place. */
    void resolveImages() throws IOException {
        for (Slot slot : slots) {
            Orphan orphan = orphans.get(slot);
            if (orphan != null && guide.find(orphan.path).isPresent()) {
                ByteRange range = imageIn(orphan.path);
                long loaded = BootCatalog.loadedBytes(slot);
                // Four sectors mean "the loader reads the rest itself", even where they happen to be the whole file.
                boolean whole = slot.platform() == ElTorito.UEFI || (loaded >= orphan.size && loaded != SECTOR);
                if (slot.mediaType() == 0 && whole) {
                    ElTorito.SECTOR_COUNT.set(slot.bytes(), wholeCount(range.length()));
                }
                pointAt(slot, range, orphan.infoTable);
            }
        }
        if (gainsCatalog()) {
            sector = sectors.take(1);
        }
    }

    /** Writes the catalog, with the images that lay in the image's tail moved by a distance. */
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

    /** The first entry is the default; each other gets a section of its own. */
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
        Bytes whole = Bytes.joining(parts);
        if (whole.length() > SECTOR) {
            throw new IOException("a boot catalog holds at most " + SECTOR / (2 * ElTorito.ENTRY.size()) + " entries");
        }
        return Bytes.of(Arrays.copyOf(whole.array(), SECTOR));
    }
}
