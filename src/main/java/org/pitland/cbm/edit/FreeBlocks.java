package org.pitland.cbm.edit;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.Census;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.volume.EntryPath;

/** The free blocks of all the disks in an image, during an edit. */
final class FreeBlocks {
    private final CbmImage image;
    private final Map<DosDisk, BlockPicker> pickers = new HashMap<>();
    private @Nullable Census census;

    FreeBlocks(CbmImage image) {
        this.image = image;
    }

    Census census() throws IOException {
        if (census == null) {
            census = new Census(image);
        }
        return census;
    }

    /** Counts afresh when next asked, as is needed once a folder has come or gone with all that it holds. */
    void recount() {
        census = null;
        pickers.clear();
    }

    BlockPicker on(DosDisk disk) throws IOException {
        BlockPicker picker = pickers.get(disk);
        if (picker == null) {
            picker = new BlockPicker(disk, census());
            pickers.put(disk, picker);
        }
        return picker;
    }

    /** The picker of a disk that has so many blocks to give. */
    BlockPicker demand(DosDisk disk, long blocks, EntryPath path) throws IOException {
        BlockPicker picker = on(disk);
        if (picker.spare() < blocks) {
            throw path.refusal("no space left: the disk is full; this needs " + blocks
                    + (blocks == 1 ? " block" : " blocks") + ", and it has " + picker.spare() + " free");
        }
        return picker;
    }

    /** A blank entry in a directory. */
    long slotIn(DosDirectory directory, EntryPath path) throws IOException {
        return Slots.claim(directory, on(directory.disk()))
                .orElseThrow(() -> path.refusal("the directory is full: it has no space for more than "
                        + directory.files().size() + " entries"));
    }
}
