package org.pitland.udf.free;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.io.ExtentDevice;
import org.pitland.io.Fill;
import org.pitland.io.Slice;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.space.PagedBitmap;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.NodeContent;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;

/** A space bitmap in the image: its descriptor, and its bits, which are read a page at a time. */
public final class SpaceBitmap implements SpaceRecord {
    private static final int HEADER = SpaceBitmapDescriptor.LAYOUT.size();

    private final Disc disc;
    private final ExtentDevice stored;
    private final Bytes header;
    private final PagedBitmap bitmap;

    private SpaceBitmap(Partition partition, List<ByteRange> ranges) throws IOException {
        disc = partition.disc();
        stored = new ExtentDevice(disc.device(), ranges);
        header = Bytes.of(stored.read(0, (int) Math.min(HEADER, stored.size())));
        if (header.length() < HEADER || !Tag.is(DescriptorType.SPACE_BITMAP, header)) {
            throw new DamageException("the space bitmap of partition " + partition.reference() + " is damaged");
        }
        long bytes = Math.min(SpaceBitmapDescriptor.BYTES.get(header), stored.size() - HEADER);
        long bits = Math.min(SpaceBitmapDescriptor.BITS.get(header), partition.length());
        bitmap = new PagedBitmap(new Slice(stored, new ByteRange(HEADER, bytes)), bits);
        reportPadding();
    }

    static SpaceBitmap read(PhysicalPartition partition, FileExtent extent) throws IOException {
        // Some writers put only the length of the bits, or of one block, in the pointer. The descriptor knows better.
        Bytes first = partition.read(extent.start());
        long declared =
                Math.min(SpaceBitmapDescriptor.LAYOUT.sizeOf(first), SpaceBitmapDescriptor.sizeFor(partition.length()));
        long length = Extent.roundUp(Math.max(extent.length(), declared), partition.blockSize());
        return new SpaceBitmap(partition, partition.locate(extent.start(), 0, length));
    }

    /** The bitmap of a metadata partition, if it has one. */
    public static Optional<SpaceBitmap> read(MetadataPartition partition) throws IOException {
        Optional<BlockAddress> file = partition.bitmapFile();
        if (file.isEmpty()) {
            return Optional.empty();
        }
        NodeContent content = FileNode.read(partition.underlying(), file.get()).content(partition.underlying());
        return Optional.of(new SpaceBitmap(partition, content.locate(0, content.size())));
    }

    /** Writes a new bitmap of {@code length} bits. {@code location} is the number of the first block that it takes. */
    public static void create(ExtentDevice blocks, Tag.Style tags, long location, long length, List<Extent> free)
            throws IOException {
        Bytes header = tags.begin(DescriptorType.SPACE_BITMAP);
        SpaceBitmapDescriptor.setLength(header, length);
        blocks.place(0, blocks.size(), Fill.ZEROS);
        blocks.write(0, Tag.seal(header, location).array());
        // A large volume's bitmap has hundreds of megabytes, so runs of whole bytes are placed by reference.
        // The bits at the two edges of each run are set afterwards.
        for (Extent run : free) {
            long from = Extent.blocksFor(run.start(), Byte.SIZE);
            blocks.place(HEADER + from, Math.max(0, run.end() / Byte.SIZE - from), Fill.ONES);
        }
        PagedBitmap edges = new PagedBitmap(new Slice(blocks, ByteRange.between(HEADER, blocks.size())), length);
        for (Extent run : free) {
            long edge = Math.min(run.length(), Byte.SIZE);
            edges.mark(new Extent(run.start(), edge), true);
            edges.mark(new Extent(run.end() - edge, edge), true);
        }
        edges.flush((position, bytes) -> blocks.write(HEADER + position, bytes));
    }

    private void reportPadding() throws IOException {
        long position = HEADER + bitmap.length() / Byte.SIZE;
        long end = Extent.roundUp(SpaceBitmapDescriptor.sizeFor(bitmap.length()), disc.blockSize());
        byte[] padding = stored.read(position, (int) (Math.min(stored.size(), end) - position));
        if (BitSet.valueOf(padding).length() > bitmap.length() % Byte.SIZE) {
            String message = "the space bitmap marks blocks past the partition's end as free; they are never used";
            disc.findings().add(UdfProblem.BITMAP_PADDING.at(stored.offsetOf(position), message));
        }
    }

    @Override
    public PagedBitmap space() {
        return bitmap;
    }

    /** Where the descriptor and its bits lie. */
    public List<ByteRange> ranges() {
        return stored.ranges();
    }

    /** The byte of the image that holds a block's bit. */
    long byteOf(long block) {
        return stored.offsetOf(HEADER + block / Byte.SIZE);
    }

    /** The first block whose bit a byte of the image holds. */
    public OptionalLong blockStoredAt(long offset) {
        long block = (ByteRange.positionOf(stored.ranges(), offset).orElse(0) - HEADER) * Byte.SIZE;
        return block >= 0 && block < bitmap.length() ? OptionalLong.of(block) : OptionalLong.empty();
    }

    /** Writes the changed bits, and the tag too if its CRC covers them. */
    public void flush() throws IOException {
        bitmap.flush((position, bytes) -> stored.write(HEADER + position, bytes));
        long covered = Math.min(Tag.coveredLength(header), stored.size());
        if (covered > HEADER) {
            Bytes descriptor = Tag.updateChecksums(Bytes.of(stored.read(0, (int) covered)));
            stored.write(0, descriptor.slice(0, Tag.SIZE).toArray());
        }
    }

    /** What is wrong with the fields before the bits, if anything, in words that follow the bitmap's name. */
    public Optional<String> headerFault(Partition partition) {
        long bits = SpaceBitmapDescriptor.BITS.get(header);
        if (bits != partition.length() || SpaceBitmapDescriptor.BYTES.get(header) < Extent.blocksFor(bits, Byte.SIZE)) {
            return Optional.of("has " + bits + " bits in " + SpaceBitmapDescriptor.BYTES.get(header) + " bytes for "
                    + partition.length() + " blocks");
        }
        // Linux does not update a CRC that covers the bits, so such a CRC is not checked.
        boolean sealed = Tag.coveredLength(header) > HEADER || Tag.hasValidCrc(header);
        OptionalLong block = partition.underlying().blockAt(stored.offsetOf(0) / disc.blockSize());
        boolean placed = block.orElse(-1) == Tag.LOCATION.get(header);
        return sealed && placed ? Optional.empty() : Optional.of("has a wrong CRC or location");
    }
}
