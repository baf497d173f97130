package org.pitland.udf.icb;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.UdfProblem;

/** Maps the blocks of one or more partitions to the sectors of the image, and reads and writes them there. */
public interface AddressSpace {
    Disc disc();

    /**
     * The sectors of the first of {@code count} blocks, and of as many more of them as follow it directly in the image.
     */
    Extent sectorsOf(BlockAddress start, long count) throws DamageException;

    /** The same blocks, read from the metadata mirror; empty unless the volume keeps a separate copy there. */
    default Optional<AddressSpace> mirror() {
        return Optional.empty();
    }

    /**
     * The number of the earlier file set whose version of each entry is read; empty if the newest versions are read.
     */
    default OptionalLong fileSet() {
        return OptionalLong.empty();
    }

    default int blockSize() {
        return disc().blockSize();
    }

    /**
     * The ranges of the image that hold {@code length} bytes, beginning {@code offset} bytes after the start of a
     * block.
     */
    default List<ByteRange> locate(BlockAddress start, long offset, long length) throws DamageException {
        List<ByteRange> ranges = new ArrayList<>(1);
        int size = blockSize();
        for (long done = 0; done < length; ) {
            long block = (offset + done) / size;
            long within = offset + done - block * size;
            Extent sectors = sectorsOf(start.plus(block), Extent.blocksFor(within + length - done, size));
            long part = Math.min(length - done, sectors.length() * size - within);
            new ByteRange(sectors.start() * size + within, part).appendTo(ranges);
            done += part;
        }
        return ranges;
    }

    default long offsetOf(BlockAddress address) throws DamageException {
        return disc().offsetOf(sectorsOf(address, 1).start());
    }

    /** Like {@link #offsetOf}, but empty for a block that is not mapped. */
    default OptionalLong findOffset(BlockAddress address) {
        try {
            return OptionalLong.of(offsetOf(address));
        } catch (DamageException unmapped) {
            return OptionalLong.empty();
        }
    }

    default Bytes read(BlockAddress address) throws IOException {
        return disc().read(sectorsOf(address, 1).start());
    }

    /** The ranges of the image that hold the whole blocks of an extent. */
    default List<ByteRange> locate(FileExtent extent) throws DamageException {
        return locate(extent.start(), 0, Extent.roundUp(extent.length(), blockSize()));
    }

    /**
     * Writes bytes where their blocks are mapped now. An edit goes through its allocator, which may first remap them.
     */
    default void write(BlockAddress start, Bytes bytes) throws IOException {
        int at = bytes.start();
        for (ByteRange range : locate(start, 0, bytes.length())) {
            disc().device().write(range.start(), bytes.array(), at, (int) range.length());
            at += (int) range.length();
        }
    }

    /** Logs a finding at a block. */
    default void report(UdfProblem problem, BlockAddress address, String message) throws DamageException {
        disc().findings().add(problem.at(offsetOf(address), message));
    }
}
