package org.pitland.fat;

import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.ExtentContent;
import org.pitland.io.Slice;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Reads the structures of a volume that lies anywhere on a device. The ranges that it gives are the device's. */
final class FatImage {
    /** The cluster that stands for the root, as it does in the entry "..". */
    static final long ROOT = 0;

    final OverlayDevice device;

    /** The part of the device that the volume may use. */
    final ByteRange place;

    final Bytes bootSector;
    final Geometry geometry;
    private final Map<Long, FatDirectory> directories = new HashMap<>();
    private @Nullable AllocationTable table;

    private FatImage(OverlayDevice device, ByteRange place, Bytes bootSector) throws DamageException {
        this.device = device;
        this.place = place;
        this.bootSector = bootSector;
        geometry = Geometry.read(bootSector);
        if (geometry.dataStart() > place.length()) {
            throw new DamageException(
                    "the FAT volume is truncated: it has " + place.length() + " of its " + geometry.size() + " bytes");
        }
    }

    /** Empty if the place does not start with a boot sector. */
    static Optional<FatImage> read(OverlayDevice device, ByteRange place) throws IOException {
        ByteRange present = place.intersect(device.whole());
        Bytes sector = Bytes.readAtMost(new Slice(device, present), 0, BootSector.SIZE);
        return Geometry.isAnnounced(sector) ? Optional.of(new FatImage(device, present, sector)) : Optional.empty();
    }

    /** The same volume, with nothing cached. One that starts with its device also ends with it. */
    FatImage reopened() throws IOException {
        return read(device, place.start() == 0 ? device.whole() : place)
                .orElseThrow(() -> new DamageException("the FAT boot sector can no longer be found"));
    }

    ByteRange onDevice(ByteRange inVolume) {
        return inVolume.moved(place.start());
    }

    Bytes storedTable(int index) throws IOException {
        return Bytes.read(device, onDevice(geometry.table(index)).start(), (int) geometry.tableBytes());
    }

    /** FAT32 may keep only one of its tables up to date. */
    OptionalInt soleTable() {
        int flags = geometry.bits() == 32 ? BootSector.MIRRORING.getInt(bootSector) : 0;
        return (flags & 0x80) != 0 && (flags & 0x0F) < geometry.tables()
                ? OptionalInt.of(flags & 0x0F)
                : OptionalInt.empty();
    }

    AllocationTable table() throws IOException {
        if (table == null) {
            table = AllocationTable.decode(storedTable(soleTable().orElse(0)), geometry);
        }
        return table;
    }

    /** Where FAT32 keeps a sector that a field of the boot sector names, if it has that sector. */
    static Optional<ByteRange> reservedSector(Geometry geometry, Bytes bootSector, NumberField field) {
        long sector = geometry.bits() == 32 ? field.get(bootSector) : 0;
        return sector > 0 && sector < geometry.reservedSectors()
                ? Optional.of(new ByteRange(sector * geometry.sectorSize(), BootSector.SIZE))
                : Optional.empty();
    }

    Bytes identity() {
        return BootSector.identityIn(bootSector, geometry.bits());
    }

    boolean hasIdentity() {
        return BootSector.EXTENDED_SIGNATURE.get(identity()) == BootSector.EXTENDED;
    }

    long clusterOf(FatDirectory.Child child) {
        return DirectoryEntry.clusterOf(child.fields(), geometry.bits());
    }

    /** The clusters of a file or folder; none for an empty file. */
    List<Extent> chainOf(FatDirectory.Child child) throws IOException {
        return clusterOf(child) == 0 && !child.isFolder() ? List.of() : table().chain(clusterOf(child));
    }

    List<ByteRange> rangesOf(List<Extent> chain) {
        return ByteRange.moved(geometry.rangesOf(chain), place.start());
    }

    List<ByteRange> rangesOf(FatDirectory directory) {
        return directory.chain.isEmpty() ? List.of(onDevice(geometry.root())) : rangesOf(directory.chain);
    }

    ByteRange placeOf(FatDirectory directory, int slot) {
        return ByteRange.slice(rangesOf(directory), (long) slot * DirectoryEntry.SIZE, DirectoryEntry.SIZE)
                .get(0);
    }

    List<ByteRange> dataOf(FatDirectory.Child file) throws IOException {
        List<ByteRange> data = ByteRange.slice(rangesOf(chainOf(file)), 0, file.length());
        if (ByteRange.totalLength(data) < file.length()) {
            throw new DamageException(
                    "its clusters hold only " + ByteRange.totalLength(data) + " of its " + file.length() + " bytes");
        }
        return present(data);
    }

    private List<ByteRange> present(List<ByteRange> ranges) throws DamageException {
        if (ranges.stream().anyMatch(range -> range.end() > place.end())) {
            throw new DamageException("it lies past the end of the truncated FAT volume");
        }
        return ranges;
    }

    FatDirectory root() throws IOException {
        return directoryAt(ROOT);
    }

    FatDirectory directoryOf(FatDirectory.Child folder) throws IOException {
        if (clusterOf(folder) == ROOT) {
            throw new DamageException("the folder has no cluster");
        }
        return directoryAt(clusterOf(folder));
    }

    private FatDirectory directoryAt(long cluster) throws IOException {
        FatDirectory directory = directories.get(cluster);
        if (directory == null) {
            List<Extent> chain = cluster != ROOT
                    ? table().chain(cluster)
                    : geometry.bits() == 32 ? table().chain(BootSector.ROOT_CLUSTER.get(bootSector)) : List.of();
            Content stored = new ExtentContent(
                    device, chain.isEmpty() ? List.of(onDevice(geometry.root())) : present(rangesOf(chain)));
            directory = new FatDirectory(
                    chain, Bytes.readAtMost(stored, 0, (long) FatDirectory.MOST_SLOTS * DirectoryEntry.SIZE));
            directories.put(cluster, directory);
        }
        return directory;
    }

    /** Notes that a cluster now starts a new directory. */
    void register(FatDirectory directory) {
        directories.put(directory.chain.get(0).start(), directory);
    }

    /**
     * An entry with the directory that lists it.
     *
     * @param path as the volume spells it
     */
    record Found(EntryPath path, FatDirectory parent, FatDirectory.Child child) {}

    /** Empty for the root, which no directory lists. */
    Optional<Found> find(EntryPath path) throws IOException {
        Found found = null;
        for (String name : path.names()) {
            if (found != null && !found.child.isFolder()) {
                return Optional.empty();
            }
            FatDirectory parent = found == null ? root() : directoryOf(found.child);
            FatDirectory.Child child = parent.find(name).orElse(null);
            if (child == null) {
                return Optional.empty();
            }
            found = new Found((found == null ? EntryPath.ROOT : found.path).child(child.name()), parent, child);
        }
        return Optional.ofNullable(found);
    }

    Found require(EntryPath path) throws IOException {
        return find(path).orElseThrow(() -> Lookup.missing(path));
    }

    FatDirectory directoryAt(EntryPath folder) throws IOException {
        if (folder.isRoot()) {
            return root();
        }
        FatDirectory.Child child = require(folder).child;
        if (!child.isFolder()) {
            throw new NotDirectoryException(folder.toString());
        }
        return directoryOf(child);
    }

    /** FAT records nothing about the root. */
    static Entry rootEntry() {
        return new Entry(EntryPath.ROOT, EntryKind.FOLDER, 0, Attributes.of(0755, FatTime.EARLIEST), ROOT, 1);
    }

    /** A folder's id is its cluster, so that a walk notices one that is listed twice. A file's is made from its slot. */
    Entry entryOf(Found found) {
        FatDirectory.Child child = found.child;
        long directory =
                found.parent.chain.isEmpty() ? ROOT : found.parent.chain.get(0).start();
        return new Entry(
                found.path,
                child.isFolder() ? EntryKind.FOLDER : EntryKind.FILE,
                child.length(),
                DirectoryEntry.attributesOf(child.fields()),
                child.isFolder() ? clusterOf(child) : -1 - (directory * FatDirectory.MOST_SLOTS + child.slot()),
                1);
    }

    Optional<Entry> entryAt(EntryPath path) throws IOException {
        return path.isRoot() ? Optional.of(rootEntry()) : find(path).map(this::entryOf);
    }

    /** The root's entry has the label that systems show, and the boot sector a copy. */
    String label() throws IOException {
        String copy = hasIdentity() ? BootSector.LABEL.get(identity()) : "";
        return root().label().orElse(copy.equals(BootSector.NO_LABEL) ? "" : copy);
    }
}
