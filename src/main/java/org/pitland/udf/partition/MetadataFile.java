package org.pitland.udf.partition;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;

/**
 * The metadata file or the metadata mirror file: a file in the underlying partition, whose content is the blocks of the
 * metadata partition.
 */
public final class MetadataFile {
    private final FileNode node;
    private final Allocation allocation;
    private final int blockSize;
    private final NavigableMap<Long, FileExtent> extentByBlock = new TreeMap<>();

    public MetadataFile(FileNode node, Allocation allocation, int blockSize) {
        this.node = node;
        this.allocation = allocation;
        this.blockSize = blockSize;
        long block = 0;
        for (FileExtent extent : allocation.extents()) {
            extentByBlock.put(block, extent);
            block += extent.blocks(blockSize).length();
        }
    }

    /** Reads the file whose entry is at a block; empty if the entry is damaged or has another file type. */
    static Optional<MetadataFile> read(PhysicalPartition underlying, long block, int fileType) throws IOException {
        try {
            if (!Tag.hasValidCrc(underlying.read(underlying.address(block)))) {
                return Optional.empty();
            }
            FileNode node = FileNode.read(underlying, underlying.address(block));
            // Some writers let the map name the main file as its own mirror.
            boolean fits = (node.fileType() == fileType || node.fileType() == FileType.METADATA)
                    && node.size() / underlying.blockSize() <= Math.min(underlying.length(), Integer.MAX_VALUE);
            return fits
                    ? Optional.of(new MetadataFile(node, node.allocation(underlying), underlying.blockSize()))
                    : Optional.empty();
        } catch (UnreadableException unusable) {
            return Optional.empty();
        }
    }

    public FileNode node() {
        return node;
    }

    public Allocation allocation() {
        return allocation;
    }

    public long length() {
        return node.size() / blockSize;
    }

    /**
     * The underlying partition's blocks for the first of {@code count} blocks, and for as many more as lie in the same
     * extent.
     */
    public Extent map(long block, long count) throws DamageException {
        Map.Entry<Long, FileExtent> found = extentByBlock.floorEntry(block);
        if (found != null && found.getValue().isAllocated()) {
            Extent run = found.getValue().blocks(blockSize);
            long within = block - found.getKey();
            if (within < run.length()) {
                return new Extent(run.start() + within, Math.min(count, run.length() - within));
            }
        }
        throw new DamageException("block " + block + " of the metadata partition is not allocated");
    }

    List<Extent> mappedBlocks() {
        List<Extent> runs = new ArrayList<>();
        extentByBlock.forEach((block, extent) -> {
            if (extent.isAllocated() && block < length()) {
                new Extent(block, Math.min(extent.blocks(blockSize).length(), length() - block)).appendTo(runs);
            }
        });
        return runs;
    }

    OptionalLong blockAt(long underlyingBlock) {
        for (Map.Entry<Long, FileExtent> extent : extentByBlock.entrySet()) {
            Extent run = extent.getValue().blocks(blockSize);
            if (extent.getValue().isAllocated() && run.contains(underlyingBlock)) {
                return OptionalLong.of(extent.getKey() + underlyingBlock - run.start());
            }
        }
        return OptionalLong.empty();
    }
}
