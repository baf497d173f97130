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

/** Finds and fills the entries of directories. */
public final class DirectorySlots {
    private DirectorySlots() {}

    /** The first free entry, for which the directory grows if it must and can. It is blank. */
    public static OptionalLong claim(DosDirectory directory, DosAllocator picker) throws IOException {
        DosDisk disk = directory.disk();
        Chain chain = directory.chain();
        for (int block : chain.blocks()) {
            for (long offset : DosEntry.offsetsIn(block)) {
                if (DosEntry.TYPE.get(disk.sectors().from(offset)) == 0) {
                    at(disk, offset).clear();
                    return OptionalLong.of(offset);
                }
            }
        }
        long end = chain.linkTo(chain.size());
        OptionalInt added = picker.takeForDirectory(directory, Sectors.blockAt(end));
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

    public static Bytes at(DosDisk disk, long offset) throws IOException {
        return disk.sectors().from(offset).slice(0, DosEntry.LAYOUT.size());
    }

    /** What a native subdirectory's header should say of its place. */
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
