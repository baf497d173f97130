package org.pitland.cbm.check;

import java.io.IOException;
import java.util.List;
import java.util.NavigableSet;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.edit.DosAllocator;
import org.pitland.cbm.read.BlockUsage;
import org.pitland.cbm.read.Chain;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;

/** What the passes over one disk share during a check. */
final class DiskCheckState {
    final DosDisk disk;
    final BlockUsage usage;
    final CbmFindings findings;
    final List<DosDirectory> directories;
    final DosAllocator allocator;

    /** The blocks that the BAM marks as used although nothing uses them. */
    final NavigableSet<Integer> leakedBlocks;

    /** The chains within the leaked blocks. A pass that finds the owner of a chain removes the chain from this list. */
    final List<Chain> lostChains;

    private int unreservedBlocks;

    DiskCheckState(DosDisk disk, BlockUsage usage, CbmFindings findings) throws IOException {
        this.disk = disk;
        this.usage = usage;
        this.findings = findings;
        directories = usage.directoriesOn(disk);
        allocator = new DosAllocator(disk, usage);
        leakedBlocks = usage.leakedBlocks(disk);
        lostChains = Chain.findAmong(disk, leakedBlocks);
        unreservedBlocks = allocator.spare();
    }

    /** Sets free blocks aside for a fix, so that all offered fixes fit. Returns false if the disk has too few left. */
    boolean reserveBlocks(int blocks) {
        boolean enough = blocks <= unreservedBlocks;
        unreservedBlocks -= enough ? blocks : 0;
        return enough;
    }

    List<DosFile> files() {
        return directories.stream()
                .flatMap(directory -> directory.files().stream())
                .toList();
    }

    /** A fix that writes a link at an offset of the image. */
    CbmFindings.Fix linkFix(long offset, BlockLink link) {
        return () -> link.write(disk.sectors().from(offset));
    }
}
