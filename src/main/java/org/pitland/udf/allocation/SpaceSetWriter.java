package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pitland.io.ByteRange;
import org.pitland.io.ExtentDevice;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.space.FreeSpace;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.descriptor.UnallocatedSpaceEntry;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.free.SpaceBitmap;
import org.pitland.udf.free.SpaceRecord;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.free.SpaceTable;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.PhysicalPartition;

/**
 * Writes a physical partition's bitmaps and tables, which take blocks from the very space that they record.
 *
 * @param space the pool's, continued past {@code oldLength} if the partition has grown
 */
record SpaceSetWriter(
        EditContext workspace,
        PhysicalPartition partition,
        FreeSpaceMap.PartitionSpace pool,
        FreeSpace space,
        long oldLength) {
    void write() throws IOException {
        boolean resized = partition.length() != oldLength;
        if (partition.length() < oldLength) {
            space.mark(Extent.between(partition.length(), oldLength), false);
        }
        Map<SpaceBitmap, Extent> places = new LinkedHashMap<>();
        List<SpaceTable> tables = new ArrayList<>();
        for (int i = 0; i < pool.records().size(); i++) {
            if (pool.records().get(i) instanceof SpaceTable table) {
                tables.add(table);
            } else if (pool.records().get(i) instanceof SpaceBitmap bitmap) {
                places.put(bitmap, resized ? refit(SpaceSet.of(partition).get(i), bitmap) : new Extent(0, 0));
            }
        }
        writeTables(tables);
        for (Map.Entry<SpaceBitmap, Extent> bitmap : places.entrySet()) {
            Extent place = bitmap.getValue();
            if (resized) {
                List<ByteRange> ranges =
                        partition.locate(partition.address(place.start()), 0, place.length() * partition.blockSize());
                SpaceBitmap.create(
                        new ExtentDevice(partition.disc().device(), ranges),
                        workspace.tags(),
                        place.start(),
                        partition.length(),
                        runsOf(bitmap.getKey()));
            } else {
                bitmap.getKey().flush();
            }
        }
    }

    /** The first record also gets what the partition has gained. */
    private List<Extent> runsOf(SpaceRecord record) throws IOException {
        List<Extent> runs =
                new ArrayList<>(record.space().freeRuns(new Extent(0, Math.min(oldLength, partition.length()))));
        if (record.equals(pool.records().get(0)) && partition.length() > oldLength) {
            space.freeRuns(Extent.between(oldLength, partition.length())).forEach(run -> run.appendTo(runs));
        }
        return runs;
    }

    /** The blocks for a bitmap of the new length. */
    private Extent refit(SpaceSet set, SpaceBitmap bitmap) throws IOException {
        int size = partition.blockSize();
        Extent old = new Extent(
                set.extentIn(partition).orElseThrow().start().block(), ByteRange.totalLength(bitmap.ranges()) / size);
        long blocks = Extent.blocksFor(SpaceBitmapDescriptor.sizeFor(partition.length()), size);
        boolean stays = blocks <= old.length();
        workspace.free(partition.reference(), stays ? Extent.between(old.start() + blocks, old.end()) : old);
        BlockAddress start =
                stays ? partition.address(old.start()) : workspace.allocateRun(partition.reference(), blocks);
        workspace
                .descriptors()
                .change(
                        DescriptorType.PARTITION,
                        descriptor -> AllocationDescriptor.SHORT.write(
                                set.pointerIn(descriptor), FileExtent.recorded(blocks * size, start)));
        return new Extent(start.block(), blocks);
    }

    private void writeTables(List<SpaceTable> tables) throws IOException {
        List<Icb> entries = new ArrayList<>();
        List<List<BlockAddress>> continuations = new ArrayList<>();
        for (SpaceTable table : tables) {
            entries.add(workspace.icbs().makeWritable(table.icb()));
            for (BlockAddress old : table.allocation().continuations()) {
                workspace.free(old);
            }
            continuations.add(new ArrayList<>());
        }
        int room = workspace.blockSize() - UnallocatedSpaceEntry.LAYOUT.size();
        for (boolean settled = false; !settled; ) {
            settled = true;
            for (int i = 0; i < tables.size(); i++) {
                long needed = ExtentWriter.continuationsFor(
                        extentsOf(tables.get(i)).size(), AllocationDescriptor.SHORT, room, workspace.blockSize());
                while (continuations.get(i).size() < needed) {
                    continuations.get(i).add(workspace.allocateRun(partition.reference(), 1));
                    settled = false;
                }
            }
        }
        for (int i = 0; i < tables.size(); i++) {
            Bytes entry = entries.get(i).bytes();
            Bytes area = entry.from(UnallocatedSpaceEntry.LAYOUT.size());
            ExtentWriter list = new ExtentWriter(AllocationDescriptor.SHORT, extentsOf(tables.get(i)));
            UnallocatedSpaceEntry.LENGTH.set(entry, list.write(workspace, area, continuations.get(i)));
            IcbTag.setFormCode(entry, AllocationDescriptor.SHORT.code());
            workspace.icbs().write(entries.get(i));
        }
    }

    /** Free extents are sorted, and of the type "allocated but not recorded" (UDF 2.3.7.1). */
    private List<FileExtent> extentsOf(SpaceTable table) throws IOException {
        int size = workspace.blockSize();
        return ExtentWriter.split(
                FileExtent.Type.UNRECORDED, partition.reference(), runsOf(table), Long.MAX_VALUE, size, size);
    }
}
