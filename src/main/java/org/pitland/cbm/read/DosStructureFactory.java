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

/**
 * Makes nodes of the descriptor tree.
 *
 * @param disk the disk on which the nodes' links are followed; empty in the system area, whose links lead nowhere
 */
record DosStructureFactory(Sectors sectors, Optional<DosDisk> disk) {
    static DosStructureFactory on(DosDisk disk) {
        return new DosStructureFactory(disk.sectors(), Optional.of(disk));
    }

    /** A node for a structure that starts at an offset. It ends with its layout, or sooner with its block. */
    Structure at(@Nullable Structure parent, Layout layout, long offset) {
        int length = (int) Math.min(layout.sizeOf(Bytes.zeroed(0)), ChainBlock.SIZE - offset % ChainBlock.SIZE);
        return new Structure(parent, layout.name())
                .withBytes(List.of(new ByteRange(offset, length)))
                .withFields(() -> layout.describe(Bytes.read(sectors.device(), offset, length), this::resolve));
    }

    /** A node for a structure that owns its whole block. */
    Structure owning(@Nullable Structure parent, Layout layout, int block, BlockUse use) {
        return at(parent, layout, Sectors.offsetOf(block)).withBlocks(use, List.of(Sectors.rangeOf(block)));
    }

    /** A node for one block of a chain, labelled with the block's address. */
    Structure block(@Nullable Structure parent, Layout layout, int block) {
        return at(parent, layout, Sectors.offsetOf(block))
                .withDetail(disk.orElseThrow().nameOf(block));
    }

    private OptionalLong resolve(Pointer pointer) {
        BlockLink link = BlockLink.of(pointer);
        boolean valid = disk.isPresent() && disk.get().has(link);
        return valid ? OptionalLong.of(Sectors.offsetOf(disk.get().blockOf(link))) : OptionalLong.empty();
    }
}
