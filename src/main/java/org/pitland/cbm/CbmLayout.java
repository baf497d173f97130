package org.pitland.cbm;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.cbm.read.BamSpaceMap;
import org.pitland.cbm.read.BlockUsage;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.CbmStructures;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.Sectors;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.PartitionBlocks;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.VolumeLayout;

/** Where the structures and blocks of a Commodore image lie. */
record CbmLayout(CbmImage image, Addressing addressing) implements VolumeLayout {
    @Override
    public List<Structure> structures() throws IOException {
        return new CbmStructures(image).all();
    }

    @Override
    public Structure structureOf(Entry entry) throws IOException {
        return new CbmStructures(image).of(entry.path());
    }

    @Override
    public ByteRange placeOf(Entry entry) throws IOException {
        EntryPath path = entry.path();
        return path.isRoot() ? image.rootPlace() : image.entryOf(path).place();
    }

    @Override
    public Optional<Structure> recognise(long offset) throws IOException {
        return new CbmStructures(image).block(Sectors.blockAt(offset));
    }

    @Override
    public List<SpaceMap> spaceMaps() throws IOException {
        return BamSpaceMap.of(image, new BlockUsage(image));
    }

    @Override
    public List<ByteRange> labelRanges() throws IOException {
        List<Integer> blocks = new ArrayList<>();
        if (image.table().isPresent()) {
            blocks.add(image.table().get().deviceBlock());
            blocks.addAll(image.table().get().blocks());
        }
        // Each partition's header is included, or a native partition at the start would make the image pass for a DNP.
        for (DosDirectory root : image.roots()) {
            blocks.addAll(root.disk().systemBlocks());
            blocks.add(root.disk().firstDirectoryBlock());
        }
        return ByteRange.union(Sectors.rangesOf(blocks));
    }

    @Override
    public List<PartitionBlocks> partitions() {
        return List.of();
    }

    @Override
    public OptionalLong isoSession() {
        return OptionalLong.empty();
    }
}
