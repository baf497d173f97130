package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.space.Allocator;
import org.pitland.space.Extent;
import org.pitland.space.FreeSpace;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.IntegrityUpdate;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.Vat;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.udf.resize.Trailer;
import org.pitland.volume.edit.NoSpaceException;

/**
 * The writer of a virtual partition, on a disc that is only appended to (UDF 2.2.11).
 *
 * <p>Taking a virtual block only takes a number. The block gets a place in the underlying partition when it is written,
 * and gets a new place if its old one has already been saved. The edit ends by appending a new virtual allocation table
 * (VAT):
 *
 * <pre>
 * | saved sectors, ending in the previous VAT | new blocks | padding | VAT content | gap | VAT entry |
 * </pre>
 *
 * <p>These rules hold throughout:
 *
 * <ul>
 *   <li>No sector of the saved image is written.
 *   <li>The VAT's file entry is the last sector of the image, which is where readers look for it.
 *   <li>One save adds one VAT, however many edits it has. A VAT that an earlier unsaved edit appended is freed first,
 *       with its padding, and the new VAT points back to the last saved one.
 *   <li>The padding makes the image end on a packet boundary if it did so before.
 *   <li>There is a gap only when the disc is closed. It holds the second anchor, 256 sectors before the VAT entry.
 * </ul>
 *
 * <p>{@link #finish} builds the VAT in memory, takes its blocks, writes the anchor if the disc is to be closed, writes
 * the content and then the entry, and last cuts the image off after the entry.
 */
public final class VirtualWriter implements PartitionWriter {
    private static final long UNUSED = VirtualAllocationTable.UNUSED;

    private final EditContext context;
    private final VirtualPartition partition;
    private final PhysicalPartition physical;
    private final PhysicalWriter underlying;
    private final Allocator numbers;
    private final long previousTable;

    /** Gives the sector at which the image is to end, from the earliest sector at which it could. */
    private LongUnaryOperator imageEnd;

    VirtualWriter(EditContext context, VirtualPartition partition, PhysicalWriter underlying) throws IOException {
        this.context = context;
        this.partition = partition;
        this.underlying = underlying;
        physical = partition.underlying();
        FreeSpace unused = context.freeSpace().of(partition.reference()).space();
        numbers = new Allocator(unused, unused);

        LogicalVolume before = context.savedVolume().orElse(context.volume());
        long oldEnd = before.vat()
                .map(vat -> before.dataPartition().sectorOf(vat.block()) + 1)
                .orElse(1L);
        long packet = Math.min(Trailer.MAX_PACKET, Long.lowestOneBit(oldEnd));
        imageEnd = earliest -> Extent.roundUp(Math.max(earliest, oldEnd), packet);

        Vat vat = partition.vat();
        boolean unsaved = underlying.isRewritable(vat.block());
        previousTable = unsaved ? vat.previousBlock() : vat.block();
        if (unsaved) {
            freeWithPadding(vat);
        }
    }

    private void freeWithPadding(Vat vat) throws IOException {
        for (FileExtent extent : vat.node().allocation(physical).extents()) {
            underlying.free(extent.blocks(partition.blockSize()));
        }
        underlying.free(new Extent(vat.block(), 1));
        for (Extent unsaved : underlying.saved.freeRuns(new Extent(0, vat.block()))) {
            ByteRange range = physical.rangeOf(unsaved);
            List<ByteRange> written = physical.disc().device().changedRanges(range);
            for (ByteRange padding : ByteRange.subtract(List.of(range), written)) {
                underlying.allocator.free(physical.blocksOver(padding));
            }
        }
    }

    /** Replaces the rule for where the image ends. {@code end} gives that sector from the earliest possible one. */
    public void endDiscAt(LongUnaryOperator end) {
        imageEnd = end;
    }

    @Override
    public List<Extent> allocate(long count) throws IOException {
        return List.of(allocateRun(count));
    }

    @Override
    public Extent allocateRun(long count) throws IOException {
        Extent run = numbers.allocateRun(count, 1).orElseThrow();
        for (long block = run.start(); block < run.end(); block++) {
            partition.remap(block, UNUSED);
        }
        return run;
    }

    @Override
    public void free(Extent blocks) throws IOException {
        for (long block = blocks.start(); block < Math.min(blocks.end(), partition.length()); block++) {
            if (partition.target(block) != UNUSED) {
                underlying.free(new Extent(partition.target(block), 1));
            }
            partition.remap(block, UNUSED);
        }
    }

    @Override
    public void write(long block, Bytes bytes) throws IOException {
        int size = partition.blockSize();
        for (int i = 0; i < bytes.length() / size; i++) {
            long target = partition.target(block + i);
            if (target == UNUSED || !underlying.isRewritable(target)) {
                target = underlying.allocateRun(1).start();
                partition.remap(block + i, target);
            }
            underlying.write(target, bytes.slice((long) i * size, size));
        }
    }

    @Override
    public void finish() throws IOException {
        IntegrityUpdate integrity = context.integrity();
        Vat old = partition.vat();
        Revision revision = context.volume().revision();
        NewVat vat = new NewVat(old.hasHeader(), revision, integrity.label(), integrity.counts(), previousTable);
        Bytes table = vat.table(partition.length(), partition::target, old.table());
        NodeWriter nodes = context.nodes();
        FileNode unplaced = nodes.newEntries.volumeFile(physical.address(0), vat.fileType(), integrity.takeUniqueId());
        vat.describeIn(unplaced, context.tags());
        boolean embedded =
                vat.hasHeader() && table.length() <= unplaced.descriptorArea().length();
        long contentBlocks = embedded ? 0 : Extent.blocksFor(table.length(), partition.blockSize());

        Extent run = context.closesDisc() ? appendAndClose(contentBlocks) : append(contentBlocks + 1, imageEnd);
        FileNode node = new FileNode(new Icb(physical.address(run.end() - 1), unplaced.bytes()), unplaced.form());
        if (embedded) {
            NodeWriter.embed(node, table);
        } else {
            Bytes padded = Bytes.zeroed((int) contentBlocks * partition.blockSize());
            padded.put(0, table);
            underlying.write(run.start(), padded);
            List<Extent> content = List.of(new Extent(run.start(), contentBlocks));
            nodes.setExtents(
                    node, context.blocks().extents(physical.reference(), content, table.length()), table.length());
        }
        nodes.write(node);

        long savedSize =
                context.savedVolume().map(saved -> saved.disc().device().size()).orElse(0L);
        physical.disc()
                .device()
                .resize(Math.max(savedSize, physical.rangeOf(run).end()));
    }

    /** The block after the last one that is in use in the underlying partition. */
    private long usedEnd() throws IOException {
        return underlying.space.usedEnd(physical.length());
    }

    /** Takes {@code count} blocks after all that are in use, as late as {@code end} says and the partition allows. */
    private Extent append(long count, LongUnaryOperator end) throws IOException {
        long earliest = usedEnd() + count;
        if (earliest > physical.length()) {
            throw new NoSpaceException((earliest - physical.length()) * physical.blockSize());
        }
        long wanted = end.applyAsLong(physical.sectorOf(earliest)) - physical.sectorOf(0);
        Extent run = new Extent(Math.min(physical.length(), wanted) - count, count);
        underlying.allocator.take(run);
        return run;
    }

    /**
     * Takes the blocks for the last VAT of a disc, and writes the second anchor. The VAT must stay in the last sector,
     * so the anchor takes the other place that UDF 2.2.3 allows, 256 sectors before it.
     *
     * <p>A closed disc must contain its whole partition (ECMA-167 3/8.7). A saved disc is therefore padded to the
     * partition's end, and a new disc's partition is shortened to end with the VAT.
     */
    private Extent appendAndClose(long contentBlocks) throws IOException {
        Extent run;
        if (context.savedVolume().isPresent()) {
            run = append(contentBlocks + AnchorPointer.DISTANCE + 1, earliest -> Long.MAX_VALUE);
        } else {
            // A nearly empty disc ends 256 blocks into its partition, which puts the anchor just before the partition.
            long shortEnd = physical.sectorOf(AnchorPointer.DISTANCE);
            boolean anchorInFront = usedEnd() + contentBlocks < AnchorPointer.DISTANCE
                    && imageEnd.applyAsLong(shortEnd) == shortEnd
                    && physical.disc().read(physical.sectorOf(-1)).isZero();
            long count =
                    anchorInFront ? AnchorPointer.DISTANCE - usedEnd() : contentBlocks + AnchorPointer.DISTANCE + 1;
            run = append(count, imageEnd);
            context.descriptors()
                    .change(DescriptorType.PARTITION, bytes -> PartitionDescriptor.LENGTH.set(bytes, run.end()));
        }
        Bytes anchor = context.volume().session().anchors().get(0).bytes();
        physical.disc().write(physical.sectorOf(run.end() - 1 - AnchorPointer.DISTANCE), anchor);
        return run;
    }
}
