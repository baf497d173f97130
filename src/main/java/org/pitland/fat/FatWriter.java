package org.pitland.fat;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.ExtentDevice;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.entry.EntryPath;

/**
 * Holds the clusters that an edit takes, and writes the edit out. A volume grows by getting more clusters of the same
 * size. They keep their numbers, so the data only moves up as a whole, behind tables that may be longer or of a wider type.
 */
final class FatWriter {
    /** The sectors of a track in the geometry that new volumes declare. */
    private static final int USUAL_TRACK = 32;

    private final FatImage image;
    private final AllocationTable table;

    /** The directories that have changed. */
    private final Set<FatDirectory> directories = new LinkedHashSet<>();

    /** The content that files are to get, by their first cluster. */
    private final Map<Long, Content> contents = new LinkedHashMap<>();

    boolean grows;

    FatWriter(FatImage image) throws IOException {
        this.image = image;
        table = image.table();
    }

    /** Writes a new volume that is as small as can be. Its clusters suit the bytes that it is expected to hold. */
    static void writeEmpty(BlockDevice device, long expectedBytes, int serial) throws IOException {
        int clusterSectors = 4;
        while (clusterSectors < 64 && expectedBytes / BootSector.SIZE / clusterSectors > 60_000) {
            clusterSectors *= 2;
        }
        Geometry geometry =
                new Geometry(12, BootSector.SIZE, clusterSectors, 1, 2, 1, 512, 0).grownTo(16, 0, USUAL_TRACK);
        Bytes sector = BootSector.create(serial);
        geometry.writeTo(sector);
        device.resize(geometry.size());
        device.write(0, sector.array());
        Bytes stored = Bytes.zeroed((int) geometry.tableBytes());
        AllocationTable table = AllocationTable.decode(stored, geometry);
        table.setHead(BootSector.MEDIA.getInt(sector));
        table.encode(stored, geometry.bits());
        for (int i = 0; i < geometry.tables(); i++) {
            device.write(geometry.table(i).start(), stored.array());
        }
    }

    long freeBytes() {
        return (long) table.freeClusters() * image.geometry.clusterSize();
    }

    /** Makes a chain just long enough for so many bytes. */
    List<Extent> resize(List<Extent> chain, long bytes) throws IOException {
        long clusters = Extent.blocksFor(bytes, image.geometry.clusterSize());
        long missing = clusters - AllocationTable.lengthOf(chain) - table.freeClusters();
        if (missing > 0 && (!grows || table.clusters() + missing > Geometry.MOST_CLUSTERS / 2)) {
            throw new NoSpaceException(missing * image.geometry.clusterSize());
        }
        table.growTo((int) (table.clusters() + Math.max(0, missing)));
        return table.resize(chain, clusters);
    }

    /** Gives a file content, in the clusters that it has as far as they reach. */
    void store(Bytes entry, List<Extent> old, Content content) throws IOException {
        List<Extent> chain = resize(old, content.size());
        if (!old.isEmpty()) {
            contents.remove(old.get(0).start());
        }
        if (!chain.isEmpty()) {
            contents.put(chain.get(0).start(), content);
        }
        DirectoryEntry.setCluster(entry, chain.isEmpty() ? 0 : chain.get(0).start());
        DirectoryEntry.LENGTH.set(entry, content.size());
    }

    void release(FatDirectory directory) {
        directories.remove(directory);
        directory.chain = table.resize(directory.chain, 0);
    }

    /** Notes that a directory has changed, and makes room for its slots. {@code subject} is what a refusal names. */
    void changed(FatDirectory directory, EntryPath subject) throws IOException {
        directories.add(directory);
        int most = !directory.chain.isEmpty()
                ? FatDirectory.MOST_SLOTS
                : grows ? FatDirectory.MOST_SLOTS / 2 : image.geometry.rootEntries();
        if (directory.slotCount() > most) {
            throw subject.refusal("its folder is full: it has " + most + " slots, of which a long name takes several");
        }
        long bytes = (long) directory.slotCount() * DirectoryEntry.SIZE;
        if (!directory.chain.isEmpty()
                && bytes > AllocationTable.lengthOf(directory.chain) * image.geometry.clusterSize()) {
            directory.chain = resize(directory.chain, bytes);
        }
    }

    void write() throws IOException {
        Geometry old = image.geometry;
        FatDirectory root = image.root();
        Bytes sector = image.bootSector;
        Geometry geometry = old;
        if (table.clusters() > old.clusters() || (root.chain.isEmpty() && root.slotCount() > old.rootEntries())) {
            geometry = grownFor(root);
            if (geometry.bits() == 32 && old.bits() < 32) {
                root.chain = resize(List.of(), (root.slotCount() + 1L) * DirectoryEntry.SIZE);
                geometry = grownFor(root);
                sector = BootSector.enlarged(sector, (int) root.chain.get(0).start());
            }
            table.growTo((int) geometry.clusters());
            table.setHead(BootSector.MEDIA.getInt(sector));
            geometry.writeTo(sector);
            moveData(geometry);
            directories.add(root);
        }
        writeHead(geometry, sector);
        for (Map.Entry<Long, Content> file : contents.entrySet()) {
            ExtentDevice clusters = new ExtentDevice(image.device, geometry.rangesOf(table.chain(file.getKey())));
            long length = file.getValue().size();
            clusters.place(0, length, file.getValue());
            clusters.place(length, clusters.size() - length, Fill.ZEROS);
        }
        for (FatDirectory directory : directories) {
            ExtentDevice place = new ExtentDevice(
                    image.device,
                    directory.chain.isEmpty() ? List.of(geometry.root()) : geometry.rangesOf(directory.chain));
            place.update(
                    directory.toArray(Math.min(place.size(), (long) FatDirectory.MOST_SLOTS * DirectoryEntry.SIZE)));
        }
    }

    /** mtools refuses a volume that ends within a track. */
    private Geometry grownFor(FatDirectory root) {
        long track = BootSector.TRACK_SECTORS.get(image.bootSector);
        long unit = track == 0 || track >= 64 ? USUAL_TRACK : track * (track % 4 == 0 ? 1 : 4);
        return image.geometry.grownTo(table.clusters(), root.slotCount(), unit);
    }

    private void moveData(Geometry grown) throws IOException {
        Geometry old = image.geometry;
        OverlayDevice device = image.device;
        Content before = device.snapshot();
        device.resize(Math.max(device.size(), grown.size()));
        long distance = grown.dataStart() - old.dataStart();
        if (distance != 0 || grown.bits() != old.bits()) {
            device.erase(ByteRange.between(
                    grown.bits() == 32 && old.bits() < 32
                            ? BootSector.SIZE
                            : old.table(0).start(),
                    grown.size()));
            for (ByteRange used : old.rangesOf(table.runs(false))) {
                ByteRange kept = used.intersect(new ByteRange(old.dataStart(), old.clusters() * old.clusterSize()));
                device.place(kept.moved(distance), before, kept.start());
            }
        }
    }

    private void writeHead(Geometry geometry, Bytes sector) throws IOException {
        OverlayDevice device = image.device;
        device.update(0, sector.array());
        Optional<ByteRange> backup = FatImage.reservedSector(geometry, sector, BootSector.BACKUP_SECTOR);
        if (backup.isPresent()) {
            device.update(backup.get().start(), sector.array());
        }
        Optional<ByteRange> info = FatImage.reservedSector(geometry, sector, BootSector.INFO_SECTOR);
        if (info.isPresent()) {
            device.update(
                    info.get().start(), BootSector.info(table.freeClusters()).array());
        }
        for (int i = 0; i < geometry.tables(); i++) {
            Bytes stored = Bytes.read(device, geometry.table(i).start(), (int) geometry.tableBytes());
            table.encode(stored, geometry.bits());
            device.update(geometry.table(i).start(), stored.array());
        }
    }
}
