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
import org.pitland.cbm.read.LostChains;
import org.pitland.layout.Bytes;

/** What the passes over one disk share. */
final class DiskCheckState {
    final DosDisk disk;
    final BlockUsage usage;
    final CbmFindings findings;
    final List<DosDirectory> directories;
    final DosAllocator allocator;

    /** Allocated, and used by nothing. */
    final NavigableSet<Integer> leakedBlocks;

    /** The chains among those. A pass that finds a use for one takes it out. */
    final List<Chain> lostChains;

    private int unpromised;

    DiskCheckState(DosDisk disk, BlockUsage census, CbmFindings faults) throws IOException {
        this.disk = disk;
        this.usage = census;
        this.findings = faults;
        directories = census.directoriesOn(disk);
        allocator = new DosAllocator(disk, census);
        leakedBlocks = LostChains.leaked(disk, census);
        lostChains = LostChains.among(disk, leakedBlocks);
        unpromised = allocator.spare();
    }

    /** Keeps blocks for a fix, if the disk has so many. */
    boolean reserveBlocks(int blocks) {
        boolean enough = blocks <= unpromised;
        unpromised -= enough ? blocks : 0;
        return enough;
    }

    List<DosFile> files() {
        return directories.stream()
                .flatMap(directory -> directory.files().stream())
                .toList();
    }

    Bytes block(int block) throws IOException {
        return disk.sectors().block(block);
    }

    /** The fix that writes a link. */
    CbmFindings.Fix linkFix(long offset, BlockLink link) {
        return () -> link.write(disk.sectors().from(offset));
    }
}
