package org.pitland.fat;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.volume.structure.SpaceMap;

/** The sectors of a volume, of which those of free clusters are free. The table has an entry for each cluster, and no bit. */
record FatSpaceMap(ByteRange place, int sectorSize, FreeSpace freeSpace) implements SpaceMap {
    static final String NAME = "FAT volume";

    static FatSpaceMap of(FatImage image) throws IOException {
        int size = image.geometry.sectorSize();
        FreeList free = new FreeList(Math.min(image.geometry.sectors(), image.place.length() / size));
        for (ByteRange range : image.geometry.rangesOf(image.table().runs(true))) {
            free.mark(Extent.between(range.start() / size, range.end() / size), true);
        }
        return new FatSpaceMap(new ByteRange(image.place.start(), free.length() * size), size, free);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String kind() {
        return "file allocation table";
    }

    @Override
    public int partition() {
        return 0;
    }

    @Override
    public long blocks() {
        return freeSpace.length();
    }

    @Override
    public OptionalLong offsetOf(long block) {
        return block >= 0 && block < blocks()
                ? OptionalLong.of(place.start() + block * sectorSize)
                : OptionalLong.empty();
    }

    @Override
    public OptionalLong blockAt(long offset) {
        return place.contains(offset) ? OptionalLong.of((offset - place.start()) / sectorSize) : OptionalLong.empty();
    }

    @Override
    public Optional<Bit> bitOf(long block) {
        return Optional.empty();
    }

    @Override
    public OptionalLong firstBlockOfBitmapByte(long offset) {
        return OptionalLong.empty();
    }
}
