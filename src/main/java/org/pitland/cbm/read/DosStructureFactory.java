package org.pitland.cbm.read;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.Pointer;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;

/** Makes the nodes of the descriptor tree whose links are those of one disk. */
record DosStructureFactory(Sectors sectors, Optional<DosDisk> disk) {
    static DosStructureFactory on(DosDisk disk) {
        return new DosStructureFactory(disk.sectors(), Optional.of(disk));
    }

    /** A structure that starts at an offset, and ends with its layout or its block. */
    Structure at(@Nullable Structure parent, Layout layout, long offset) {
        int length = (int) Math.min(layout.sizeOf(Bytes.zeroed(0)), ChainBlock.SIZE - offset % ChainBlock.SIZE);
        return new Structure(parent, layout.name())
                .withBytes(List.of(new ByteRange(offset, length)))
                .withFields(() -> layout.describe(Bytes.of(sectors.device().read(offset, length)), this::resolve));
    }

    /** A structure that has a block to itself. */
    Structure owning(@Nullable Structure parent, Layout layout, int block, BlockUse use) {
        return at(parent, layout, Sectors.offsetOf(block)).withBlocks(use, List.of(Sectors.rangeOf(block)));
    }

    private OptionalLong resolve(Pointer pointer) {
        BlockLink link = BlockLink.of(pointer);
        return disk.filter(own -> own.has(link))
                .map(own -> OptionalLong.of(Sectors.offsetOf(own.blockOf(link))))
                .orElse(OptionalLong.empty());
    }
}
