package org.pitland.cbm.edit;

import java.util.List;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.SideSector;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.read.DosFile;
import org.pitland.space.Extent;
import org.pitland.volume.entry.SizeEstimator;

/** The blocks that files take, each of which gives two bytes to its link. */
public enum CbmSizeEstimator implements SizeEstimator {
    /** Where a folder is a header and a directory that grows. */
    NATIVE,

    /** Where a folder takes whole tracks, which its files then lie in. */
    TRACKS;

    /** With room for side sectors, since the type is not known. */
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
        return ChainBlock.SIZE
                * (this == TRACKS
                        ? (long) Dos.CBM_1581
                                .geometry(DosFile.MIN_SUBDIRECTORY_TRACKS)
                                .blocks()
                        : 2L + names.size() / DosEntry.offsetsIn(0).size());
    }
}
