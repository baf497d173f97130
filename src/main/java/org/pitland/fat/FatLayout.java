package org.pitland.fat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.space.Extent;
import org.pitland.text.Sizes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.PartitionBlocks;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.VolumeLayout;

/** The descriptor tree of a volume, and where its parts lie. */
record FatLayout(FatImage image) implements VolumeLayout {
    @Override
    public Addressing addressing() {
        return Addressing.linear(image.geometry.sectorSize());
    }

    @Override
    public List<Structure> structures() {
        Geometry geometry = image.geometry;
        Layout form = geometry.bits() == 32 ? BootSector.LARGE : BootSector.SMALL;
        List<Structure> all = new ArrayList<>();
        all.add(described(null, form, image.onDevice(new ByteRange(0, BootSector.SIZE)))
                .withDetail(geometry.title())
                .withBlocks(
                        BlockUse.VOLUME,
                        List.of(image.onDevice(
                                new ByteRange(0, geometry.table(0).start())))));
        FatImage.reservedSector(geometry, image.bootSector, BootSector.INFO_SECTOR)
                .ifPresent(sector -> all.add(described(null, BootSector.INFO, image.onDevice(sector))));
        FatImage.reservedSector(geometry, image.bootSector, BootSector.BACKUP_SECTOR)
                .ifPresent(sector ->
                        all.add(described(null, form, image.onDevice(sector)).withDetail("backup")));
        for (int i = 0; i < geometry.tables(); i++) {
            List<ByteRange> table = List.of(image.onDevice(geometry.table(i)));
            all.add(new Structure(null, "File Allocation Table")
                    .withDetail("copy " + (i + 1))
                    .withBytes(table)
                    .withBlocks(BlockUse.SPACE, table));
        }
        all.add(root());
        return all;
    }

    private Structure described(@Nullable Structure parent, Layout layout, ByteRange place) {
        return new Structure(parent, layout.name()).withBytes(List.of(place)).withFields(() -> {
            Bytes bytes = Bytes.read(image.device, place.start(), (int) place.length());
            // The only pointer is an entry's first cluster, which takes two fields.
            return layout.describe(
                    bytes, pointer -> offsetOfCluster(DirectoryEntry.clusterOf(bytes, image.geometry.bits())));
        });
    }

    private OptionalLong offsetOfCluster(long cluster) {
        return cluster >= AllocationTable.FIRST && cluster < AllocationTable.FIRST + image.geometry.clusters()
                ? OptionalLong.of(
                        image.rangesOf(List.of(new Extent(cluster, 1))).get(0).start())
                : OptionalLong.empty();
    }

    private Structure root() {
        return new Structure(null, "Root Folder")
                .withPath(EntryPath.ROOT)
                .withChildren(self -> List.of(directory(self, image.root())));
    }

    private Structure directory(Structure folder, FatDirectory directory) throws IOException {
        EntryPath path = folder.path().orElseThrow();
        path.checkDepth();
        List<ByteRange> ranges = image.rangesOf(directory);
        if (folder.lineage().stream().anyMatch(above -> above.bytes().equals(ranges))) {
            throw new DamageException("this folder is recorded within itself");
        }
        long size = image.geometry.sectorSize();
        return new Structure(folder, "Directory")
                .withBytes(ranges)
                .withBlocks(
                        BlockUse.DIRECTORY,
                        ranges.stream()
                                .map(range -> new ByteRange(range.start(), Extent.roundUp(range.length(), size)))
                                .toList())
                .withChildren(self -> directory.children().stream()
                        .map(child -> entry(self, directory, child))
                        .toList());
    }

    private Structure entry(Structure parent, FatDirectory directory, FatDirectory.Child child) {
        return described(parent, DirectoryEntry.LAYOUT, image.placeOf(directory, child.slot()))
                .withDetail(child.name())
                .withPath(parent.path().orElseThrow().child(child.name()))
                .withChildren(self -> {
                    List<Structure> below = new ArrayList<>();
                    for (int slot = child.firstSlot(); slot < child.slot(); slot++) {
                        below.add(described(self, DirectoryEntry.PART, image.placeOf(directory, slot)));
                    }
                    if (child.isFolder()) {
                        below.add(directory(self, image.directoryOf(child)));
                    } else if (!image.chainOf(child).isEmpty()) {
                        below.add(new Structure(self, "Data")
                                .withDetail(Sizes.exact(child.length()))
                                .withBytes(image.dataOf(child))
                                .withBlocks(BlockUse.DATA, image.rangesOf(image.chainOf(child))));
                    }
                    return below;
                });
    }

    @Override
    public Structure structureOf(Entry entry) throws IOException {
        if (entry.path().isRoot()) {
            return root();
        }
        FatImage.Found found = image.require(entry.path());
        Structure folder = structureOf(image.entryAt(entry.path().parent()).orElseThrow());
        return entry(directory(folder, found.parent()), found.parent(), found.child());
    }

    @Override
    public ByteRange placeOf(Entry entry) throws IOException {
        if (entry.path().isRoot()) {
            return image.rangesOf(image.root()).get(0);
        }
        FatImage.Found found = image.require(entry.path());
        return image.placeOf(found.parent(), found.child().slot());
    }

    @Override
    public Optional<Structure> recognise(long offset) {
        return Optional.empty();
    }

    @Override
    public List<SpaceMap> spaceMaps() throws IOException {
        return List.of(FatSpaceMap.of(image));
    }

    @Override
    public List<PartitionBlocks> partitions() {
        return List.of();
    }

    @Override
    public List<ByteRange> labelRanges() {
        return Stream.concat(
                        Stream.of(new ByteRange(0, BootSector.SIZE)),
                        FatImage.reservedSector(image.geometry, image.bootSector, BootSector.BACKUP_SECTOR).stream())
                .map(image::onDevice)
                .toList();
    }

    @Override
    public OptionalLong isoSession() {
        return OptionalLong.empty();
    }
}
