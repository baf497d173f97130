package org.pitland.cbm.edit;

import java.util.List;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.SideSector;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.read.DosFile;
import org.pitland.space.Extent;
import org.pitland.volume.entry.SizeEstimator;

/** Estimates the bytes that files and folders take on a Commodore disk, in whole blocks with their links. */
public enum CbmSizeEstimator implements SizeEstimator {
    /** For a native partition, where a folder is a header and a directory that grows. */
    NATIVE,

    /** For a 1581, where a folder takes at least three whole tracks. */
    TRACKS;

    /** The estimate includes side sectors, because the file's type is not known yet. */
    @Override
    public long ofFile(long size) {
        long blocks = ChainBlock.blocksFor(size);
        return (blocks + Extent.blocksFor(blocks, SideSector.LINKS) + 1) * ChainBlock.SIZE;
    }

    @Override
    public long ofLink(String target) {
        return 0;
    }

    @Override
    public long ofFolder(List<String> names) {
        int tracks = Dos.CBM_1581.geometry(DosFile.MIN_SUBDIRECTORY_TRACKS).blocks();
        long blocks = this == TRACKS
                ? tracks
                : 2L + names.size() / DosEntry.offsetsIn(0).size();
        return blocks * ChainBlock.SIZE;
    }
}
