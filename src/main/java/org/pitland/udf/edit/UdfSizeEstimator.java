package org.pitland.udf.edit;

import java.util.List;
import org.pitland.space.Extent;
import org.pitland.udf.allocation.ExtentWriter;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.volume.entry.SizeEstimator;

/**
 * Tells how many bytes of a UDF volume new files, links and folders will take.
 *
 * @param embeds whether content that fits is embedded in its entry
 * @param copies how many times each entry and directory is recorded: 2 where the metadata is duplicated
 */
public record UdfSizeEstimator(int blockSize, FileEntry form, int strategy, boolean embeds, int copies)
        implements SizeEstimator {
    @Override
    public long ofFile(long size) {
        return (copies * entryBlocks(size) + contentBlocks(size)) * blockSize;
    }

    @Override
    public long ofLink(String target) {
        return ofFile(PathComponent.sizeFor(target));
    }

    @Override
    public long ofFolder(List<String> names) {
        long size = DirectoryDraft.sizeFor(names, blockSize);
        return copies * (entryBlocks(size) + contentBlocks(size)) * blockSize;
    }

    private int room() {
        return blockSize - form.layout.size();
    }

    private long contentBlocks(long size) {
        return embeds && size <= room() ? 0 : Extent.blocksFor(size, blockSize);
    }

    private long entryBlocks(long size) {
        long extents = Extent.blocksFor(size, FileExtent.maxLength(blockSize));
        return IcbTag.blocksFor(strategy)
                + ExtentWriter.continuationsFor(extents, AllocationDescriptor.LONG, room(), blockSize);
    }
}
