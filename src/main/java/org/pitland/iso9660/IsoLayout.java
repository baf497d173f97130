package org.pitland.iso9660;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.HierarchyReader;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.IsoStructures;
import org.pitland.space.FreeList;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.PartitionBlocks;
import org.pitland.volume.structure.PlainSpaceMap;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.VolumeLayout;

/** Where the descriptors and sectors of an ISO 9660 volume lie, for the tree that is shown. */
record IsoLayout(IsoImage image, Hierarchy shown, HierarchyReader tree) implements VolumeLayout {
    @Override
    public Addressing addressing() {
        return Addressing.linear(SECTOR);
    }

    @Override
    public List<Structure> structures() {
        return new IsoStructures(image).all();
    }

    @Override
    public Structure structureOf(Entry entry) throws IOException {
        return new IsoStructures(image).of(shown, tree.entriesAlong(entry.path()));
    }

    @Override
    public ByteRange placeOf(Entry entry) throws IOException {
        IsoEntry stored = tree.entryOf(entry);
        return new ByteRange(stored.offset(), stored.first().length());
    }

    @Override
    public List<SpaceMap> spaceMaps() {
        long sectors = Math.min(image.declaredSectors(), image.device().size() / SECTOR);
        return List.of(new PlainSpaceMap("Volume", "no record of free space", SECTOR, new FreeList(sectors)));
    }

    @Override
    public List<ByteRange> labelRanges() {
        long start = image.descriptors().firstKey() * SECTOR;
        return List.of(new ByteRange(start, (long) image.descriptors().size() * SECTOR));
    }

    @Override
    public Optional<Structure> recognise(long offset) {
        return Optional.empty();
    }

    @Override
    public List<PartitionBlocks> partitions() {
        return List.of();
    }

    @Override
    public OptionalLong isoSession() {
        return OptionalLong.of(image.start());
    }
}
