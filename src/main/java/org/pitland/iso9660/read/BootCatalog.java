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
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.EntryPath;

/** An El Torito boot catalog, as read. */
public record BootCatalog(long sector, Bytes bytes, List<Slot> slots) {
    private static final int MEDIA_MASK = 0x0F;
    private static final List<Integer> FLOPPY_BYTES = List.of(1_228_800, 1_474_560, 2_949_120);
    private static final int HARD_DISK = 4;

    // A FAT boot sector's bytes for a sector, and its sectors in 16 or else 32 bits.
    private static final int FAT_SECTOR_SIZE = 11;
    private static final int FAT_SECTORS = 19;
    private static final int FAT_MANY_SECTORS = 32;

    /** A boot entry, with any extensions that follow it, and the platform of its section. */
    public record Slot(int platform, Bytes bytes) {
        public long start() {
            return ElTorito.LOCATION.get(bytes) * SECTOR;
        }

        public int mediaType() {
            return ElTorito.MEDIA_TYPE.getInt(bytes) & MEDIA_MASK;
        }
    }

    public static Optional<Long> recordSector(IsoImage image) {
        return image.descriptors().entrySet().stream()
                .filter(entry -> IsoDescriptor.TYPE.get(entry.getValue()) == IsoDescriptor.BOOT_RECORD
                        && IsoDescriptor.BOOT_SYSTEM
                                .get(entry.getValue())
                                .strip()
                                .equals(ElTorito.SYSTEM))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    public static Optional<BootCatalog> read(IsoImage image) throws IOException {
        Optional<Long> record = recordSector(image);
        if (record.isEmpty()) {
            return Optional.empty();
        }
        long sector = IsoDescriptor.BOOT_CATALOG.get(
                requireNonNull(image.descriptors().get(record.get())));
        Bytes bytes = Bytes.of(image.device().read(sector * SECTOR, SECTOR));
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
                Slot last = slots.remove(slots.size() - 1);
                slots.add(new Slot(
                        last.platform, bytes.slice(last.bytes.start(), (long) last.bytes.length() + entry.length())));
            }
        }
        return Optional.of(new BootCatalog(sector, bytes, slots));
    }

    private static Bytes headOf(Content image, Slot slot) throws IOException {
        return Bytes.of(image.read(Math.min(slot.start(), image.size()), (int)
                Math.max(0, Math.min(ElTorito.VIRTUAL_SECTOR, image.size() - slot.start()))));
    }

    public static boolean hasInfoTable(Content image, Slot slot) throws IOException {
        Bytes head = headOf(image, slot);
        return ElTorito.INFO_LOCATION.get(head) * SECTOR == slot.start()
                && ElTorito.INFO_DESCRIPTOR.get(head) >= IsoDescriptor.FIRST_SECTOR
                && ElTorito.INFO_LENGTH.get(head) >= ElTorito.INFO_TABLE.size();
    }

    /** The length of a boot image where the image itself tells it. The catalog says only how much is loaded first. */
    static OptionalLong knownLength(Content image, Slot slot) throws IOException {
        Bytes head = headOf(image, slot);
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
            length = sectorSize
                    * (head.number(FAT_SECTORS, 2) != 0
                            ? head.number(FAT_SECTORS, 2)
                            : head.number(FAT_MANY_SECTORS, 4));
        }
        return length > 0 && slot.start() + length <= image.size()
                ? OptionalLong.of(Math.max(length, Math.min(loadedBytes(slot), image.size() - slot.start())))
                : OptionalLong.empty();
    }

    /** The bytes that the catalog says are loaded. */
    public static long loadedBytes(Slot slot) {
        return Math.max(1, ElTorito.SECTOR_COUNT.get(slot.bytes)) * ElTorito.VIRTUAL_SECTOR;
    }

    /** The media type for an emulation and an image of this size. */
    public static int mediaTypeFor(String emulation, long size) throws IOException {
        int floppy = FLOPPY_BYTES.indexOf((int) Math.min(size, Integer.MAX_VALUE));
        if (emulation.equals("floppy") && floppy < 0) {
            throw new IOException("a floppy image has one of these sizes: " + FLOPPY_BYTES + " bytes");
        }
        return emulation.equals("floppy") ? floppy + 1 : emulation.equals("none") ? 0 : HARD_DISK;
    }

    public static BootEntry describe(Content image, Slot slot, long length, Optional<EntryPath> path)
            throws IOException {
        List<BootEntry.Platform> platforms =
                List.of(BootEntry.Platform.BIOS, BootEntry.Platform.POWERPC, BootEntry.Platform.MAC);
        return new BootEntry(
                slot.platform == ElTorito.UEFI
                        ? BootEntry.Platform.UEFI
                        : slot.platform < platforms.size() ? platforms.get(slot.platform) : BootEntry.Platform.OTHER,
                ElTorito.INDICATOR.get(slot.bytes) == ElTorito.BOOTABLE,
                slot.mediaType() == 0 ? "none" : slot.mediaType() == HARD_DISK ? "hard disk" : "floppy",
                ElTorito.SECTOR_COUNT.getInt(slot.bytes),
                new ByteRange(slot.start(), length),
                path,
                hasInfoTable(image, slot));
    }
}
