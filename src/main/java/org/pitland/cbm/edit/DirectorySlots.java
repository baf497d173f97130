package org.pitland.cbm.edit;

import java.io.IOException;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.read.Chain;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.Sectors;
import org.pitland.layout.Bytes;

/** Finds room for new entries in directories. Edits and repairs both use it. */
public final class DirectorySlots {
    private DirectorySlots() {}

    /**
     * Clears the directory's first free slot and returns its offset. A full directory grows by a block, and the result
     * is empty if it cannot.
     */
    public static OptionalLong claim(DosDirectory directory, DosAllocator allocator) throws IOException {
        DosDisk disk = directory.disk();
        Chain chain = directory.chain();
        for (int block : chain.blocks()) {
            for (long offset : DosEntry.offsetsIn(block)) {
                if (DosEntry.isFree(disk.sectors().from(offset))) {
                    disk.sectors().entryAt(offset).clear();
                    return OptionalLong.of(offset);
                }
            }
        }
        long end = chain.linkTo(chain.size());
        OptionalInt added = allocator.takeForDirectory(directory, Sectors.blockAt(end));
        if (added.isEmpty()) {
            return OptionalLong.empty();
        }
        EmptyDiskWriter.writeDirectoryBlock(disk, added.getAsInt());
        disk.linkOf(added.getAsInt()).write(disk.sectors().from(end));
        directory.appendBlock(added.getAsInt());
        if (!directory.isRoot() && directory.owner().orElseThrow() instanceof DosFile owner) {
            DosEntry.BLOCKS.set(owner.bytes(), owner.actualBlocks());
        }
        return OptionalLong.of(DosEntry.offsetsIn(added.getAsInt()).get(0));
    }

    /** The {@link DiskHeader#TREE_LINKS} that a native subdirectory's header should have, given where its entry is. */
    public static Bytes treeLinksOf(DosFile folder) {
        DosDisk disk = folder.disk();
        Bytes place = Bytes.zeroed(DiskHeader.TREE_LINKS.size());
        folder.start().write(DiskHeader.SELF.in(place));
        disk.linkOf(folder.parent().header()).write(DiskHeader.PARENT.in(place));
        disk.linkOf(Sectors.blockAt(folder.place().start())).write(DiskHeader.ENTRY_BLOCK.in(place));
        DiskHeader.ENTRY_OFFSET.set(place, folder.place().start() % ChainBlock.SIZE);
        return place;
    }
}
