package org.pitland.volume.structure;

import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.space.FreeSpace;

/** The map of a volume that is one run of blocks from the image's start, and has no bitmap. */
public record PlainSpaceMap(String name, String kind, int blockSize, FreeSpace freeSpace) implements SpaceMap {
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
        return block >= 0 && block < blocks() ? OptionalLong.of(block * blockSize) : OptionalLong.empty();
    }

    @Override
    public OptionalLong blockAt(long offset) {
        return offset / blockSize < blocks() ? OptionalLong.of(offset / blockSize) : OptionalLong.empty();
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
