package org.pitland.boot;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pitland.disk.Disk;
import org.pitland.disk.DiskPartition;
import org.pitland.fat.FatVolume;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.BootCatalog;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.IsoUsedSpace;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.structure.SpaceMap;

/**
 * Everything that points into a volume from outside, as it is recorded in one state of an image.
 *
 * <pre>
 * | system area | the volume's structures and files | padding | appended partitions, backup GPT |
 *                                        volumeEnd  ^          ^ the tail
 * </pre>
 *
 * @param entries the boot entries, each with its image and the file that names it
 * @param volumeEnd the end of the volume's own structures and named files; only worked out if there is a partition table
 * @param tail what the tables place behind the volume; empty, at the image's end, if they place nothing there
 */
public record BootReferences(
        Disk disk,
        Optional<IsoImage> iso,
        Optional<BootCatalog> catalog,
        Optional<SessionSuperblock> superblock,
        List<BootEntry> entries,
        long volumeEnd,
        ByteRange tail) {
    /** What a partition refers to. */
    public enum Role {
        /** It holds the volume, or the whole disk. */
        VOLUME,
        /** It covers something within the volume, such as a boot file. */
        INNER,
        /** It lies in the tail. */
        APPENDED,
        FILLER,
        /** It means nothing that an edit could keep true, such as the entry of one sector that only carries a boot flag. */
        UNRELATED
    }

    public static BootReferences read(OverlayDevice device, Volume volume) throws IOException {
        // A Commodore disk's file data and FAT's boot code may look like a partition table.
        boolean mayHaveTables =
                volume.blockSize() >= Disk.SECTOR && device.segments().isEmpty() && !(volume instanceof FatVolume);
        Disk disk = new Disk(mayHaveTables ? device : Content.of(new byte[0]));
        OptionalLong session = volume.layout().isoSession();
        Optional<IsoImage> iso = session.isPresent() ? IsoImage.read(device, session.getAsLong()) : Optional.empty();
        Optional<BootCatalog> catalog = iso.isPresent() ? BootCatalog.read(iso.get()) : Optional.empty();
        long end = disk.entries().isEmpty() && disk.backupGpt().isEmpty() ? 0 : endOf(volume, iso);
        long unit = Math.max(IsoDescriptor.SECTOR, volume.blockSize());
        Stream<ByteRange> behind = Stream.concat(
                disk.entries().stream()
                        .filter(entry -> entry.kind() != DiskPartition.Kind.FILLER)
                        .map(DiskPartition::range),
                disk.backupGpt().stream());
        long tailStart = behind.filter(range -> range.start() >= end && range.start() < device.size())
                .mapToLong(range -> Math.max(end, range.start() / unit * unit))
                .min()
                .orElse(device.size());
        return new BootReferences(
                disk,
                iso,
                catalog,
                iso.isPresent() ? SessionSuperblock.find(iso.get()) : Optional.empty(),
                catalog.isPresent() ? volume.bootEntries() : List.of(),
                end,
                ByteRange.between(tailStart, device.size()));
    }

    private static long endOf(Volume volume, Optional<IsoImage> iso) throws IOException {
        long end = iso.isEmpty()
                ? 0
                : new IsoUsedSpace(iso.get())
                        .owned().stream().mapToLong(ByteRange::end).max().orElse(0);
        List<ByteRange> label = volume.layout().labelRanges();
        for (SpaceMap map : volume.layout().partitions().isEmpty()
                ? List.<SpaceMap>of()
                : volume.layout().spaceMaps()) {
            end = Math.max(end, map.offsetOf(map.blocks() - 1).orElse(0) + volume.blockSize());
        }
        return Math.max(end, label.get(label.size() - 1).end());
    }

    /** Whether there is nothing that an edit would have to keep true. */
    public boolean isEmpty() {
        return catalog.isEmpty()
                && superblock.isEmpty()
                && disk.entries().isEmpty()
                && disk.backupGpt().isEmpty();
    }

    /** The end of all that the image's tables and descriptors describe. A dump of a USB stick goes on past it. */
    public long describedEnd() {
        Stream<ByteRange> parts = Stream.concat(
                disk.entries().stream()
                        .filter(partition -> partition.kind() != DiskPartition.Kind.PROTECTIVE)
                        .map(DiskPartition::range),
                disk.backupGpt().stream());
        long declared =
                iso.map(image -> image.declaredSectors() * IsoDescriptor.SECTOR).orElse(0L);
        return Math.min(
                tail.end(),
                Extent.roundUp(
                        parts.mapToLong(ByteRange::end).reduce(Math.max(declared, tail.start()), Math::max),
                        IsoDescriptor.SECTOR));
    }

    public Role roleOf(DiskPartition partition) {
        ByteRange range = partition.range();
        if (partition.kind() == DiskPartition.Kind.FILLER) {
            return Role.FILLER;
        }
        if (range.start() <= Disk.SYSTEM_AREA) {
            // HFS keeps a copy of its header at its partition's end, so that partition must not grow with the image.
            if (partition.table() == DiskPartition.Table.APM && disk.hasHfs()) {
                return Role.UNRELATED;
            }
            boolean holdsVolume =
                    range.end() >= volumeEnd || partition.kind() == DiskPartition.Kind.PROTECTIVE || iso.isPresent();
            return holdsVolume && range.end() > Disk.SYSTEM_AREA && range.end() <= tail.end() + Content.CHUNK
                    ? Role.VOLUME
                    : Role.UNRELATED;
        }
        return range.start() >= tail.end()
                ? Role.UNRELATED
                : range.start() >= tail.start() ? Role.APPENDED : Role.INNER;
    }

    public Stream<DiskPartition> partitions(Role role) {
        return disk.entries().stream().filter(partition -> roleOf(partition) == role);
    }

    /** The appended partition that a computer boots from when the image is on a disk, if there is just one. */
    public Optional<ByteRange> appendedEfiPartition() {
        List<ByteRange> found = partitions(Role.APPENDED)
                .filter(partition -> partition.kind() == DiskPartition.Kind.EFI_SYSTEM)
                .map(DiskPartition::range)
                .distinct()
                .toList();
        return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
    }

    /** The index of the boot entry that the MBR's code loads. GRUB's code points one sector into the image. */
    public OptionalInt entryOfMbr() {
        return IntStream.range(0, entries.size())
                .filter(i -> {
                    long within = disk.loaderPointer() - entries.get(i).image().start();
                    return disk.loaderPointer() > 0
                            && (within == 0 || within == IsoDescriptor.SECTOR)
                            && entries.get(i).platform() != BootEntry.Platform.UEFI;
                })
                .findFirst();
    }
}
