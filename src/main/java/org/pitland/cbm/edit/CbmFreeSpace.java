package org.pitland.cbm.edit;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.read.BlockUsage;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.volume.entry.EntryPath;

/** The free blocks of all the disks in an image, during an edit. */
final class CbmFreeSpace {
    private final CbmImage image;
    private final Map<DosDisk, DosAllocator> pickers = new HashMap<>();
    private @Nullable BlockUsage usage;

    CbmFreeSpace(CbmImage image) {
        this.image = image;
    }

    BlockUsage usage() throws IOException {
        if (usage == null) {
            usage = new BlockUsage(image);
        }
        return usage;
    }

    /** Counts afresh when next asked, as is needed once a folder has come or gone with all that it holds. */
    void recount() {
        usage = null;
        pickers.clear();
    }

    DosAllocator allocatorOf(DosDisk disk) throws IOException {
        DosAllocator picker = pickers.get(disk);
        if (picker == null) {
            picker = new DosAllocator(disk, usage());
            pickers.put(disk, picker);
        }
        return picker;
    }

    /** The picker of a disk that has so many blocks to give. */
    DosAllocator require(DosDisk disk, long blocks, EntryPath path) throws IOException {
        DosAllocator picker = allocatorOf(disk);
        if (picker.spare() < blocks) {
            throw path.refusal("no space left: the disk is full; this needs " + blocks
                    + (blocks == 1 ? " block" : " blocks") + ", and it has " + picker.spare() + " free");
        }
        return picker;
    }

    /** A blank entry in a directory. */
    long slotIn(DosDirectory directory, EntryPath path) throws IOException {
        return DirectorySlots.claim(directory, allocatorOf(directory.disk()))
                .orElseThrow(() -> path.refusal("the directory is full: it has no space for more than "
                        + directory.files().size() + " entries"));
    }
}
