package org.pitland.cbm.edit;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.read.BlockUsage;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.DosDisk;
import org.pitland.volume.entry.EntryPath;

/**
 * The free blocks of all disks in an image during one edit, with an allocator for each disk. Blocks are counted on
 * first use.
 */
final class CbmFreeSpace {
    private final CbmImage image;
    private final Map<DosDisk, DosAllocator> allocators = new HashMap<>();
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

    /** Discards the counts, so that they are made afresh on next use. This is needed when a folder has come or gone. */
    void recount() {
        usage = null;
        allocators.clear();
    }

    DosAllocator allocatorOf(DosDisk disk) throws IOException {
        DosAllocator allocator = allocators.get(disk);
        if (allocator == null) {
            allocator = new DosAllocator(disk, usage());
            allocators.put(disk, allocator);
        }
        return allocator;
    }

    /** The allocator of a disk, or a refusal for {@code path} if the disk has fewer than {@code blocks} to give. */
    DosAllocator require(DosDisk disk, long blocks, EntryPath path) throws IOException {
        DosAllocator allocator = allocatorOf(disk);
        if (allocator.spare() < blocks) {
            throw path.refusal("no space left: the disk is full; this needs " + blocks
                    + (blocks == 1 ? " block" : " blocks") + ", and it has " + allocator.spare() + " free");
        }
        return allocator;
    }
}
