package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.space.Allocator;
import org.pitland.space.Extent;
import org.pitland.space.FreeSpace;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.IntegrityUpdate;
import org.pitland.udf.partition.Vat;
import org.pitland.udf.partition.VirtualPartition;

/** Moves a virtual block to the end of the disc when it changes, and ends the edit with a new table. */
final class VirtualWriter implements PartitionWriter {
    private static final long UNUSED = VirtualAllocationTable.UNUSED;

    private final EditContext workspace;
    private final VirtualPartition partition;
    private final PhysicalWriter carrier;
    private final Allocator numbers;
    private final long previousTable;

    VirtualWriter(EditContext workspace, VirtualPartition partition, PhysicalWriter carrier) throws IOException {
        this.workspace = workspace;
        this.partition = partition;
        this.carrier = carrier;
        FreeSpace unused = workspace.freeSpace().of(partition.reference()).space();
        numbers = new Allocator(unused, unused);
        Vat vat = partition.vat();
        boolean unsaved = carrier.isRewritable(vat.block());
        previousTable = unsaved ? vat.previousBlock() : vat.block();
        if (unsaved) {
            // The new table takes its place, so that any number of edits cost one table.
            for (FileExtent extent :
                    vat.node().allocation(partition.underlying()).extents()) {
                carrier.free(extent.blocks(partition.blockSize()));
            }
            carrier.free(new Extent(vat.block(), 1));
            carrier.freeUnwritten(new Extent(0, vat.block()));
        }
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
                carrier.free(new Extent(partition.target(block), 1));
            }
            partition.remap(block, UNUSED);
        }
    }

    @Override
    public boolean isRewritable(long block) {
        return true;
    }

    @Override
    public void write(long block, Bytes bytes) throws IOException {
        int size = partition.blockSize();
        for (int i = 0; i < bytes.length() / size; i++) {
            long target = partition.target(block + i);
            if (target == UNUSED || !carrier.isRewritable(target)) {
                target = carrier.allocateRun(1).start();
                partition.remap(block + i, target);
            }
            carrier.write(target, bytes.slice((long) i * size, size));
        }
    }

    @Override
    public void finish(IntegrityUpdate ledger) throws IOException {
        NewVat image = new NewVat(
                partition.vat().hasHeader(),
                workspace.volume().revision(),
                ledger.label(),
                ledger.counts(),
                previousTable);
        Bytes table = image.table(
                partition.length(), partition::target, partition.vat().table());
        FileNode blank = workspace
                .nodes()
                .blank(partition.underlying().address(0), image.fileType(), IcbTag.STRATEGY_4, ledger.takeUniqueId());
        image.describeIn(blank, workspace.tags());
        int size = partition.blockSize();
        boolean embedded = image.hasHeader() && table.length() <= NodeWriter.roomIn(blank);
        long dataBlocks = embedded ? 0 : Extent.blocksFor(table.length(), size);
        long start = partition.underlying().sectors().start();
        boolean anchorInFront = workspace.closesDisc()
                && workspace.savedVolume().isEmpty()
                && carrier.usedEnd() + dataBlocks < AnchorPointer.DISTANCE
                && workspace.tableEnd(start + AnchorPointer.DISTANCE) == start + AnchorPointer.DISTANCE
                && partition.disc().read(start - 1).isZero();
        long gap = anchorInFront
                ? AnchorPointer.DISTANCE - carrier.usedEnd() - dataBlocks - 1
                : workspace.closesDisc() ? AnchorPointer.DISTANCE : 0;
        // A closed disc holds its whole partition (ECMA-167 3/8.7): a new one is cut to fit, a saved one filled up.
        boolean fills = workspace.closesDisc() && workspace.savedVolume().isPresent();
        Extent run = carrier.append(
                dataBlocks + gap + 1, end -> fills ? Long.MAX_VALUE : workspace.tableEnd(start + end) - start);
        if (workspace.closesDisc() && !fills) {
            workspace
                    .descriptors()
                    .change(
                            DescriptorType.PARTITION,
                            descriptor -> PartitionDescriptor.LENGTH.set(descriptor, run.end()));
        }
        if (workspace.closesDisc()) {
            // The table stays last, so the second anchor takes the other place that UDF 2.2.3 allows.
            Bytes anchor = workspace.volume().session().anchors().get(0).bytes().copy();
            partition.disc().write(start + run.end() - 1 - AnchorPointer.DISTANCE, anchor);
        }
        BlockAddress address = partition.underlying().address(run.end() - 1);
        FileNode node = new FileNode(new Icb(address, address, blank.bytes(), List.of(address)), blank.form());
        if (embedded) {
            NodeWriter.embed(node, table);
        } else {
            Bytes padded = Bytes.zeroed((int) dataBlocks * size);
            padded.put(0, table);
            carrier.write(run.start(), padded);
            List<Extent> data = List.of(new Extent(run.start(), dataBlocks));
            workspace
                    .nodes()
                    .setExtents(node, workspace.extents(address.partition(), data, table.length()), table.length());
        }
        workspace.icbs().write(node.icb());
        workspace.endImageAt(start + run.end());
    }
}
