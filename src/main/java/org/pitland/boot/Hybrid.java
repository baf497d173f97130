package org.pitland.boot;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pitland.disk.Disk;
import org.pitland.disk.DiskPartition;
import org.pitland.disk.HybridTables;
import org.pitland.disk.MasterBootRecord;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.overlay.OverlaySlice;
import org.pitland.space.Extent;
import org.pitland.volume.Lookup;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.entry.Entry;

/** Makes a disc image boot from a USB stick too: with new partition tables, or with those of the image that it is a copy of. */
public final class Hybrid {
    private final OverlayDevice device;
    private final Volume volume;
    private final ChangeLog log;

    public Hybrid(OverlayDevice device, Volume volume, ChangeLog log) {
        this.device = device;
        this.volume = volume;
        this.log = log;
    }

    /**
     * The boot code at the start of a file.
     *
     * @param title names the file in a refusal
     */
    public record Code(Bytes bytes, String title) {
        /** The file is the code alone, an MBR, or another hybrid image. */
        public static Code read(Content file, String title) throws IOException {
            Bytes head = Bytes.readAtMost(file, 0, Disk.SECTOR);
            Bytes code = head.slice(0, HybridTables.CODE_SIZE);
            if (code.isZero()
                    || (file.size() > Disk.SECTOR && MasterBootRecord.MARK.get(head) != MasterBootRecord.SIGNATURE)) {
                throw new RefusedException(
                        title + " holds no MBR code; give isolinux's isohdpfx.bin or GRUB's boot_hybrid.img");
            }
            return new Code(code, title);
        }

        /** Fails unless this code can start the loader at an offset of some content. */
        public void checkStarts(Content content, long offset) throws IOException {
            Loader loader = Loader.at(content, offset);
            if (loader == Loader.WINDOWS) {
                throw new RefusedException("no MBR can start Windows's etfsboot.com; leave out --hybrid-mbr");
            }
            if (loader != Loader.OTHER && loader != Loader.expectedBy(bytes)) {
                throw new RefusedException(title + " cannot start this BIOS loader, which needs "
                        + (loader == Loader.GRUB ? "GRUB's boot_hybrid.img" : "isolinux's isohdpfx.bin"));
            }
        }
    }

    /**
     * Writes the MBR's code. An image that has no partition but its volume also gets an MBR, a GPT and an EFI partition.
     *
     * @param efi what the EFI partition holds; null for a copy of the UEFI entry's image, if there is one
     */
    public void make(Code code, @Nullable Content efi, Instant now) throws IOException {
        BootReferences present = BootReferences.read(device, volume);
        BootEntry bios = first(present, BootEntry.Platform.BIOS)
                .filter(entry -> entry.emulation().equals("none"))
                .orElseThrow(() -> new RefusedException(
                        "the MBR's code needs a BIOS boot entry without emulation to load; set one with --bios"));
        code.checkStarts(device, bios.image().start());
        Content image = efi != null
                ? efi
                : first(present, BootEntry.Platform.UEFI)
                        .map(entry -> new Slice(device.snapshot(), entry.image()))
                        .orElse(null);
        Loader loader = Loader.expectedBy(code.bytes);
        Disk disk = present.disk();
        if (disk.backupGpt().isEmpty() && disk.foreignRanges().isEmpty() && !disk.hasHfs()) {
            addTables(present, image, now);
        } else if (!disk.hasBootRecord()) {
            throw new RefusedException(
                    "the image starts with another file system's or partition table's data, which an MBR would"
                            + " overwrite");
        } else if (image != null
                && disk.entries().stream().noneMatch(partition -> partition.kind() == DiskPartition.Kind.EFI_SYSTEM)) {
            log.add(new ChangeLog.Warning(
                    "the image keeps its partitions, of which none is marked as the EFI partition that a USB"
                            + " stick boots from"));
        }
        HybridTables.setCode(device, code.bytes, bios.image().start() + loader.mbrEntryPoint());
        log.add(new ChangeLog.TablesMade());
    }

    private static Optional<BootEntry> first(BootReferences references, BootEntry.Platform platform) {
        return references.entries().stream()
                .filter(entry -> entry.platform() == platform)
                .findFirst();
    }

    private void addTables(BootReferences present, @Nullable Content efi, Instant now) throws IOException {
        if (!device.isResizable()) {
            throw new RefusedException("the image cannot get partitions, since it lies in a partition or on a device");
        }
        if (!device.isBlank(ByteRange.between(present.disk().hasBootRecord() ? Disk.SECTOR : 0, Disk.SYSTEM_AREA))) {
            throw new RefusedException(
                    "the image's first 32 KiB hold data, which the partition tables would overwrite");
        }
        device.resize(Extent.roundUp(device.size(), IsoDescriptor.SECTOR));
        ByteRange partition = null;
        if (efi != null) {
            partition = new ByteRange(device.size(), Extent.roundUp(efi.size(), IsoDescriptor.SECTOR));
            device.resize(partition.end());
            device.place(new ByteRange(partition.start(), efi.size()), efi, 0);
        }
        HybridTables.write(device, partition, volume.summary().label() + " " + now + " " + device.size());
    }

    /** Whether an image has tables that {@link #copyFrom} can give to another. */
    public static boolean hasTables(BootReferences image) {
        return image.iso().isPresent()
                && !image.disk().entries().isEmpty()
                && (!image.entries().isEmpty() || !image.disk().foreignRanges().isEmpty());
    }

    /** The partitions that a copy of an image cannot have, since they cover neither the volume, its tail, a boot image nor a file. */
    public static List<DiskPartition> untraceable(BootReferences image, Volume volume) throws IOException {
        List<DiskPartition> lost = new ArrayList<>();
        for (DiskPartition partition : image.disk().entries()) {
            long start = partition.range().start();
            if ((partition.table() == DiskPartition.Table.APM && image.disk().hasHfs())
                    || (image.roleOf(partition) == BootReferences.Role.INNER
                            && entryAt(image, start).isEmpty()
                            && fileAt(volume, partition.range()).isEmpty())) {
                lost.add(partition);
            }
        }
        return lost;
    }

    /** The index of the entry whose image starts at a byte, among the entries that do not lie in the tail. */
    private static OptionalInt entryAt(BootReferences image, long start) {
        List<BootEntry> entries = image.entries().stream()
                .filter(entry -> !image.tail().contains(entry.image().start()))
                .toList();
        return IntStream.range(0, entries.size())
                .filter(i -> entries.get(i).image().start() == start)
                .findFirst();
    }

    private static Optional<Entry> fileAt(Volume volume, ByteRange partition) throws IOException {
        return Optional.ofNullable(
                        TreeWalk.filesAt(volume, Set.of(partition.start())).get(partition.start()))
                .filter(file -> partition.length() <= Extent.roundUp(file.size(), IsoDescriptor.SECTOR));
    }

    /** Takes over another image's system area and tail. This image has that one's files, and its boot entries except those that lie in the tail. */
    public void copyFrom(OverlayDevice source, Volume sourceVolume) throws IOException {
        BootReferences old = BootReferences.read(source, sourceVolume);
        ByteRange excess = ByteRange.between(old.describedEnd(), source.size());
        // The blank end of a USB stick's dump is left behind.
        if (excess.length() > 0 && source.isBlank(excess)) {
            source = new OverlaySlice(source, new ByteRange(0, excess.start()));
            old = BootReferences.read(source, sourceVolume);
        }
        copy(source, sourceVolume, old);
        log.add(new ChangeLog.TablesMade());
    }

    private void copy(OverlayDevice source, Volume sourceVolume, BootReferences old) throws IOException {
        List<BootEntry> entries = volume.bootEntries();
        Tail tail = Tail.of(source.intact(), old.tail(), device);
        tail.attach();
        device.write(0, source.read(0, Disk.SYSTEM_AREA));
        OptionalLong backupEnd = tail.placeBackupGpt(old.disk(), true);
        PartitionPlaces.Inner inner = range -> {
            OptionalInt entry = entryAt(old, range.start());
            Optional<Entry> file = entry.isPresent() ? Optional.empty() : fileAt(sourceVolume, range);
            if (file.isPresent()) {
                return new ByteRange(
                        volume.dataRanges(Lookup.entry(volume, file.get().path()))
                                .get(0)
                                .start(),
                        range.length());
            }
            return entry.isPresent()
                    ? new ByteRange(entries.get(entry.getAsInt()).image().start(), range.length())
                    : new ByteRange(0, 0);
        };
        Map<DiskPartition, ByteRange> places = PartitionPlaces.of(old, tail, device, inner, backupEnd);
        untraceable(old, sourceVolume).forEach(partition -> places.put(partition, new ByteRange(0, 0)));
        long pointer = old.disk().loaderPointer();
        if (old.entryOfMbr().isPresent()) {
            long start = old.entries().get(old.entryOfMbr().getAsInt()).image().start();
            OptionalInt entry = entryAt(old, start);
            pointer +=
                    (entry.isPresent() ? entries.get(entry.getAsInt()).image().start() : tail.newPlaceOf(start))
                            - start;
        }
        old.disk().write(device, places, pointer, backupEnd);
    }
}
