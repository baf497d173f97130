package org.pitland.volumeset;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.space.FreeSpace;
import org.pitland.volume.structure.SpaceMap;

/** A member's record of free space, with the device's offsets. */
record MemberSpaceMap(MemberVolume member, SpaceMap own) implements SpaceMap {
    @Override
    public String name() {
        return member.title() + " (" + member.segment().name() + ")";
    }

    @Override
    public String kind() {
        return own.kind();
    }

    @Override
    public int partition() {
        return member.number() - 1;
    }

    @Override
    public long blocks() {
        return own.blocks();
    }

    @Override
    public FreeSpace freeSpace() throws IOException {
        return own.freeSpace();
    }

    @Override
    public OptionalLong offsetOf(long block) {
        return own.offsetOf(block).stream()
                .map(offset -> offset + member.origin())
                .findFirst();
    }

    @Override
    public OptionalLong blockAt(long offset) {
        return member.segment().range().contains(offset) ? own.blockAt(offset - member.origin()) : OptionalLong.empty();
    }

    @Override
    public Optional<Bit> bitOf(long block) throws IOException {
        return own.bitOf(block).map(bit -> new Bit(bit.offset() + member.origin(), bit.bit()));
    }

    @Override
    public OptionalLong firstBlockOfBitmapByte(long offset) throws IOException {
        return own.firstBlockOfBitmapByte(offset - member.origin());
    }
}
