package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.VirtualPartition;

/**
 * Takes, frees and writes blocks in any partition of a volume, by passing each request to that partition's
 * {@link PartitionWriter}. Partitions are given by their reference numbers.
 *
 * <p>A writer is made only when its partition is first used, since making it reads the partition's free space.
 */
public sealed class BlockAllocator permits VolumeSetAllocator {
    final EditContext context;
    final LogicalVolume volume;
    final NavigableMap<Integer, PartitionWriter> writers = new TreeMap<>();
    private boolean mayGrow;
    private boolean searchesAtStart;

    BlockAllocator(EditContext context) {
        this.context = context;
        volume = context.volume();
    }

    /** Makes the writer of a virtual partition at once, because it may free blocks that the edit should use first. */
    void start() throws IOException {
        if (volume.vat().isPresent()) {
            virtual();
        }
    }

    /** Lets the data partition grow past its end. This has no effect once a block of it has been taken or freed. */
    public void setGrowth(boolean allowed) {
        mayGrow = allowed;
    }

    /** Has the data partition's gaps searched before its first block is taken or freed, however large the volume is. */
    public void searchAtStart() {
        searchesAtStart = true;
    }

    boolean searchesAtStart() {
        return searchesAtStart;
    }

    private PartitionWriter writer(int reference) throws IOException {
        PartitionWriter writer = writers.get(reference);
        if (writer == null) {
            writer = newWriter(volume.partition(reference));
            writers.put(reference, writer);
        }
        return writer;
    }

    private PartitionWriter newWriter(Partition partition) throws IOException {
        PhysicalPartition underlying = partition.underlying();
        if (partition instanceof VirtualPartition virtual) {
            return new VirtualWriter(context, virtual, physical(underlying.reference()));
        }
        if (partition instanceof MetadataPartition metadata) {
            return new MetadataWriter(context, metadata, physical(underlying.reference()));
        }
        return volume.isWorm() && context.savedVolume().isPresent()
                ? new WormWriter(context, underlying)
                : new PhysicalWriter(context, underlying, mayGrow);
    }

    public PhysicalWriter physical(int reference) throws IOException {
        return (PhysicalWriter) writer(reference);
    }

    /** The writer of the partition that holds file data. */
    public PhysicalWriter data() throws IOException {
        return physical(volume.dataPartition().reference());
    }

    /** The writer of the virtual partition, which the volume must have. */
    public VirtualWriter virtual() throws IOException {
        return (VirtualWriter)
                writer(volume.first(VirtualPartition.class).orElseThrow().reference());
    }

    /** The partition for the data of a file whose entry is at an address. */
    public int dataPartitionFor(BlockAddress entry) throws DamageException {
        return volume.partition(entry.partition()).underlying().reference();
    }

    /**
     * The partition for the identifiers of a directory whose entry is at an address. A metadata partition holds
     * directories, but a virtual partition holds only entries (UDF 2.2.13, 2.3.10).
     */
    public int directoryPartitionFor(BlockAddress entry) throws DamageException {
        return volume.partition(entry.partition()) instanceof VirtualPartition
                ? dataPartitionFor(entry)
                : entry.partition();
    }

    /** The partition from which to take {@code count} blocks. Only a volume set has a choice. */
    int partitionWithRoom(int preferred, long count) throws IOException {
        return preferred;
    }

    /** The partition for a node's content when that is written again with {@code count} blocks. */
    int partitionForRewrite(FileNode node, int preferred, long count) throws IOException {
        return preferred;
    }

    /** Takes blocks, in as few runs as possible. */
    public List<Extent> allocate(int partition, long count) throws IOException {
        return writer(partition).allocate(count);
    }

    /** Takes consecutive blocks, and returns the first. */
    public BlockAddress allocateRun(int partition, long count) throws IOException {
        return new BlockAddress(partition, writer(partition).allocateRun(count).start());
    }

    /** Takes one block, which in a volume set may lie on another member than the preferred one. */
    BlockAddress allocateBlock(int preferred) throws IOException {
        return allocateRun(partitionWithRoom(preferred, 1), 1);
    }

    /** Takes blocks for {@code size} bytes of a file whose entry is at an address. */
    List<FileExtent> allocateData(BlockAddress entry, long size) throws IOException {
        int partition = dataPartitionFor(entry);
        return size == 0
                ? List.of()
                : extents(partition, allocate(partition, Extent.blocksFor(size, volume.blockSize())), size);
    }

    /** The recorded extents that hold {@code size} bytes in runs of a partition's blocks. */
    public List<FileExtent> extents(int partition, List<Extent> runs, long size) {
        return ExtentWriter.split(FileExtent.Type.RECORDED, partition, runs, size, volume.blockSize(), 1);
    }

    /** The blocks that are left for file data. */
    public long freeBlocks() throws IOException {
        return data().freeBlocks();
    }

    void free(int partition, Extent blocks) throws IOException {
        writer(partition).free(blocks);
    }

    void free(List<BlockAddress> blocks) throws IOException {
        for (BlockAddress block : blocks) {
            free(block.partition(), new Extent(block.block(), 1));
        }
    }

    boolean isRewritable(BlockAddress block) throws IOException {
        return writer(block.partition()).isRewritable(block.block());
    }

    /** Writes whole blocks. */
    public void write(BlockAddress address, Bytes bytes) throws IOException {
        writer(address.partition()).write(address.block(), bytes);
    }

    /**
     * Puts content in blocks of a physical partition, and zeros in the rest of the last block. The device keeps a
     * reference to the content, and reads it only when the image is saved.
     */
    public void place(BlockAddress start, Content content, long from, long length) throws IOException {
        OverlayDevice device = volume.disc().device();
        long position = from;
        for (ByteRange range : volume.locate(start, 0, length)) {
            device.place(range, content, position);
            position += range.length();
        }
        for (ByteRange range : volume.locate(start, length, Extent.roundUp(length, volume.blockSize()) - length)) {
            device.place(range, Fill.ZEROS, 0);
        }
    }

    /** Has a partition's free space recorded when the edit ends, even if no block is taken or freed. */
    public void touch(int partition) throws IOException {
        if (writer(partition) instanceof PhysicalWriter physical) {
            physical.touch();
        }
    }

    /** Whether the edit has freed the last data of an image that was just large enough, so that it could now shrink. */
    public boolean hasFreedEnd() {
        return writers.values().stream()
                .anyMatch(writer -> writer instanceof PhysicalWriter physical && physical.hasFreedEnd());
    }

    /** Finishes virtual and metadata partitions first, because they may still take blocks from the physical ones. */
    void finish() throws IOException {
        for (boolean physical : List.of(false, true)) {
            for (PartitionWriter writer : List.copyOf(writers.values())) {
                if (writer instanceof PhysicalWriter == physical) {
                    writer.finish();
                }
            }
        }
    }
}
