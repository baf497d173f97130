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
import org.pitland.udf.disc.Disc;

/** The blocks of a logical volume's partitions. */
public interface AddressSpace {
    Disc disc();

    /** The sectors of as many of these blocks as lie together; at least one. */
    Extent sectorsOf(BlockAddress start, long count) throws DamageException;

    /** The same blocks through a second copy, where the volume keeps one. */
    default Optional<AddressSpace> mirror() {
        return Optional.empty();
    }

    /** The earlier file set that entries are read as of, if they are not read as they are now. */
    default OptionalLong fileSet() {
        return OptionalLong.empty();
    }

    default int blockSize() {
        return disc().blockSize();
    }

    /** Where the bytes lie that begin {@code offset} bytes after a block's start. */
    default List<ByteRange> locate(BlockAddress start, long offset, long length) throws DamageException {
        List<ByteRange> ranges = new ArrayList<>(1);
        int size = blockSize();
        for (long done = 0; done < length; ) {
            long within = (offset + done) % size;
            Extent sectors =
                    sectorsOf(start.plus((offset + done) / size), Extent.blocksFor(within + length - done, size));
            long part = Math.min(length - done, sectors.length() * size - within);
            new ByteRange(sectors.start() * size + within, part).appendTo(ranges);
            done += part;
        }
        return ranges;
    }

    default long offsetOf(BlockAddress address) throws DamageException {
        return disc().offsetOf(sectorsOf(address, 1).start());
    }

    default Bytes read(BlockAddress address) throws IOException {
        return disc().read(sectorsOf(address, 1).start());
    }
}
