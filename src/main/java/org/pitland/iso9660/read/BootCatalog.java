package org.pitland.iso9660.read;

import static java.util.Objects.requireNonNull;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.disk.MasterBootRecord;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.BootEntry.Platform;
import org.pitland.volume.entry.EntryPath;

/**
 * An El Torito boot catalog as it was read, and what can be learnt about the boot images that it points to.
 *
 * @param slots the boot entries in order, which are views of {@code bytes}
 */
public record BootCatalog(long sector, Bytes bytes, List<Slot> slots) {
    private static final int MEDIA_MASK = 0x0F;
    private static final List<Integer> FLOPPY_BYTES = List.of(1_228_800, 1_474_560, 2_949_120);
    private static final int HARD_DISK = 4;

    // Offsets in a FAT boot sector: the sector size, and the number of sectors in 16 bits or else in 32.
    private static final int FAT_SECTOR_SIZE = 11;
    private static final int FAT_SECTORS = 19;
    private static final int FAT_MANY_SECTORS = 32;

    /** The platforms with the IDs 0, 1 and 2. */
    private static final List<Platform> PLATFORMS = List.of(Platform.BIOS, Platform.POWERPC, Platform.MAC);

    /** A boot entry, with any extensions that follow it, and the platform of its section. */
    public record Slot(int platform, Bytes bytes) {
        public long start() {
            return ElTorito.LOCATION.get(bytes) * SECTOR;
        }

        public int mediaType() {
            return ElTorito.MEDIA_TYPE.getInt(bytes) & MEDIA_MASK;
        }
    }

    /** The sector of the El Torito boot record among the volume descriptors, if there is one. */
    public static Optional<Long> recordSector(IsoImage image) {
        return image.descriptors().entrySet().stream()
                .filter(entry -> isBootRecord(entry.getValue()))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    private static boolean isBootRecord(Bytes descriptor) {
        return IsoDescriptor.TYPE.get(descriptor) == IsoDescriptor.BOOT_RECORD
                && IsoDescriptor.BOOT_SYSTEM.get(descriptor).strip().equals(ElTorito.SYSTEM);
    }

    /** Reads the catalog's first sector; empty if the image has no boot record. */
    public static Optional<BootCatalog> read(IsoImage image) throws IOException {
        Optional<Long> record = recordSector(image);
        if (record.isEmpty()) {
            return Optional.empty();
        }
        long sector = IsoDescriptor.BOOT_CATALOG.get(
                requireNonNull(image.descriptors().get(record.get())));
        Bytes bytes = Bytes.read(image.device(), sector * SECTOR, SECTOR);
        if (ElTorito.KEY_BYTES.get(bytes) != ElTorito.KEY) {
            throw new DamageException("there is no boot catalog at sector " + sector);
        }
        List<Slot> slots = new ArrayList<>();
        int platform = ElTorito.PLATFORM.getInt(bytes);
        List<Bytes> entries = ElTorito.ENTRIES.elementsIn(bytes);
        for (Bytes entry : entries.subList(1, entries.size())) {
            Layout kind = ElTorito.layoutOf(entry);
            if (kind == ElTorito.SECTION) {
                platform = ElTorito.PLATFORM.getInt(entry);
            } else if (kind == ElTorito.ENTRY) {
                slots.add(new Slot(platform, entry));
            } else if (!slots.isEmpty()) {
                // An extension entry belongs to the boot entry before it.
                Slot last = slots.remove(slots.size() - 1);
                slots.add(new Slot(
                        last.platform, bytes.slice(last.bytes.start(), (long) last.bytes.length() + entry.length())));
            }
        }
        return Optional.of(new BootCatalog(sector, bytes, slots));
    }

    /** The boot entries of an image; none if it has no catalog. */
    public static List<Slot> slotsOf(IsoImage image) throws IOException {
        return read(image).map(BootCatalog::slots).orElse(List.of());
    }

    /** Whether a boot image starts with a boot info table that gives the image's present sector. */
    public static boolean hasInfoTable(Content image, Slot slot) throws IOException {
        Bytes head = Bytes.readAtMost(image, slot.start(), ElTorito.VIRTUAL_SECTOR);
        return ElTorito.INFO_LOCATION.get(head) * SECTOR == slot.start()
                && ElTorito.INFO_DESCRIPTOR.get(head) >= IsoDescriptor.FIRST_SECTOR
                && ElTorito.INFO_LENGTH.get(head) >= ElTorito.INFO_TABLE.size();
    }

    /**
     * The length of a boot image, where its emulation, its partition table, its info table or its FAT tells the length.
     * The catalog itself says only how much the firmware loads.
     */
    static OptionalLong knownLength(Content image, Slot slot) throws IOException {
        Bytes head = Bytes.readAtMost(image, slot.start(), ElTorito.VIRTUAL_SECTOR);
        boolean marked = MasterBootRecord.MARK.get(head) == MasterBootRecord.SIGNATURE;
        long sectorSize = head.number(FAT_SECTOR_SIZE, 2);
        long length = 0;
        if (slot.mediaType() >= 1 && slot.mediaType() <= FLOPPY_BYTES.size()) {
            length = FLOPPY_BYTES.get(slot.mediaType() - 1);
        } else if (slot.mediaType() == HARD_DISK && marked) {
            length = ElTorito.VIRTUAL_SECTOR
                    * MasterBootRecord.ENTRIES.stream()
                            .map(entry -> entry.in(head))
                            .mapToLong(entry -> MasterBootRecord.START.get(entry) + MasterBootRecord.SECTORS.get(entry))
                            .max()
                            .orElse(0);
        } else if (hasInfoTable(image, slot)) {
            length = ElTorito.INFO_LENGTH.get(head);
        } else if (marked && slot.platform() == ElTorito.UEFI && Long.bitCount(sectorSize) == 1) {
            long sectors = head.number(FAT_SECTORS, 2);
            length = sectorSize * (sectors != 0 ? sectors : head.number(FAT_MANY_SECTORS, 4));
        }
        return length > 0 && slot.start() + length <= image.size()
                ? OptionalLong.of(Math.max(length, Math.min(loadedBytes(slot), image.size() - slot.start())))
                : OptionalLong.empty();
    }

    /** How many bytes of a boot image the catalog tells the firmware to load. */
    public static long loadedBytes(Slot slot) {
        return Math.max(1, ElTorito.SECTOR_COUNT.get(slot.bytes)) * ElTorito.VIRTUAL_SECTOR;
    }

    /** The catalog's media type for an emulation ("none", "floppy" or "hard disk") and a boot image of this size. */
    public static int mediaTypeFor(String emulation, long size) throws IOException {
        int floppy = FLOPPY_BYTES.indexOf((int) Math.min(size, Integer.MAX_VALUE));
        if (emulation.equals("floppy") && floppy < 0) {
            throw new RefusedException("a floppy image has one of these sizes: " + FLOPPY_BYTES + " bytes");
        }
        return emulation.equals("floppy") ? floppy + 1 : emulation.equals("none") ? 0 : HARD_DISK;
    }

    /** The catalog's ID for a platform. An unknown platform gets the first ID that El Torito does not define. */
    public static int platformId(Platform platform) {
        int id = PLATFORMS.contains(platform) ? PLATFORMS.indexOf(platform) : PLATFORMS.size();
        return platform == Platform.UEFI ? ElTorito.UEFI : id;
    }

    public static BootEntry describe(Content image, Slot slot, long length, Optional<EntryPath> path)
            throws IOException {
        Platform known = slot.platform < PLATFORMS.size() ? PLATFORMS.get(slot.platform) : Platform.OTHER;
        return new BootEntry(
                slot.platform == ElTorito.UEFI ? Platform.UEFI : known,
                ElTorito.INDICATOR.get(slot.bytes) == ElTorito.BOOTABLE,
                slot.mediaType() == 0 ? "none" : slot.mediaType() == HARD_DISK ? "hard disk" : "floppy",
                ElTorito.SECTOR_COUNT.getInt(slot.bytes),
                new ByteRange(slot.start(), length),
                path,
                hasInfoTable(image, slot));
    }
}
