package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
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
import org.pitland.udf.free.SpaceBitmap;
import org.pitland.udf.free.SpaceRecord;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.free.SpaceTable;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.PhysicalPartition;

/**
 * Writes a physical partition's space bitmaps and space tables at the end of an edit.
 *
 * <p>These records take blocks from the very space that they describe, so everything that takes or frees a block comes
 * first: a bitmap of a resized partition finds its new place, and then the tables get their continuations. Only then
 * are the tables and the bitmaps written.
 *
 * @param records the partition's records, in the order of {@link SpaceSet#of}
 * @param space the free blocks of all the records together, continued past {@code oldLength} if the partition has grown
 */
record SpaceSetWriter(
        EditContext context, PhysicalPartition partition, List<SpaceRecord> records, FreeSpace space, long oldLength) {
    void write() throws IOException {
        if (partition.length() < oldLength) {
            space.mark(Extent.between(partition.length(), oldLength), false);
        }
        Map<SpaceRecord, Extent> newPlaces = new HashMap<>();
        List<SpaceTable> tables = new ArrayList<>();
        for (int i = 0; i < records.size(); i++) {
            if (records.get(i) instanceof SpaceTable table) {
                tables.add(table);
            } else if (records.get(i) instanceof SpaceBitmap bitmap && partition.length() != oldLength) {
                newPlaces.put(bitmap, refit(SpaceSet.of(partition).get(i), bitmap));
            }
        }
        writeTables(tables);
        for (SpaceRecord record : records) {
            Extent place = newPlaces.get(record);
            if (place != null) {
                ExtentDevice blocks = new ExtentDevice(partition.disc().device(), partition.locate(place));
                SpaceBitmap.create(blocks, context.tags(), place.start(), partition.length(), runsOf(record));
            } else if (record instanceof SpaceBitmap bitmap) {
                bitmap.flush();
            }
        }
    }

    /** A record's free runs. The first record also gets the free blocks that the partition has gained. */
    private List<Extent> runsOf(SpaceRecord record) throws IOException {
        List<Extent> runs =
                new ArrayList<>(record.space().freeRuns(new Extent(0, Math.min(oldLength, partition.length()))));
        if (record.equals(records.get(0)) && partition.length() > oldLength) {
            space.freeRuns(Extent.between(oldLength, partition.length())).forEach(run -> run.appendTo(runs));
        }
        return runs;
    }

    /**
     * Finds blocks for a bitmap of the partition's new length, in the old place if they fit, and points the header at
     * them.
     */
    private Extent refit(SpaceSet set, SpaceBitmap bitmap) throws IOException {
        int size = partition.blockSize();
        BlockAddress oldStart = set.extentIn(partition).orElseThrow().start();
        Extent old = new Extent(oldStart.block(), ByteRange.totalLength(bitmap.ranges()) / size);
        long blocks = Extent.blocksFor(SpaceBitmapDescriptor.sizeFor(partition.length()), size);
        boolean stays = blocks <= old.length();
        context.blocks().free(partition.reference(), stays ? Extent.between(old.start() + blocks, old.end()) : old);
        BlockAddress start = stays ? oldStart : context.blocks().allocateRun(partition.reference(), blocks);
        FileExtent pointer = FileExtent.recorded(blocks * size, start);
        context.descriptors()
                .change(
                        DescriptorType.PARTITION,
                        bytes -> AllocationDescriptor.SHORT.write(set.pointerIn(bytes), pointer));
        return new Extent(start.block(), blocks);
    }

    private void writeTables(List<SpaceTable> tables) throws IOException {
        IcbWriter icbs = new IcbWriter(context);
        List<Icb> entries = new ArrayList<>();
        List<List<BlockAddress>> continuations = new ArrayList<>();
        for (SpaceTable table : tables) {
            entries.add(icbs.makeWritable(table.icb()));
            context.blocks().free(table.allocation().continuations());
            continuations.add(new ArrayList<>());
        }
        // Taking a continuation changes the free extents, and so may change how many continuations are needed.
        int size = partition.blockSize();
        int room = size - UnallocatedSpaceEntry.LAYOUT.size();
        for (boolean settled = false; !settled; ) {
            settled = true;
            for (int i = 0; i < tables.size(); i++) {
                int extents = extentsOf(tables.get(i)).size();
                long needed = ExtentWriter.continuationsFor(extents, AllocationDescriptor.SHORT, room, size);
                while (continuations.get(i).size() < needed) {
                    continuations.get(i).add(context.blocks().allocateRun(partition.reference(), 1));
                    settled = false;
                }
            }
        }
        for (int i = 0; i < tables.size(); i++) {
            Bytes entry = entries.get(i).bytes();
            Bytes area = entry.from(UnallocatedSpaceEntry.LAYOUT.size());
            ExtentWriter writer = new ExtentWriter(AllocationDescriptor.SHORT, extentsOf(tables.get(i)));
            UnallocatedSpaceEntry.LENGTH.set(entry, writer.write(context, area, continuations.get(i)));
            IcbTag.setFormCode(entry, AllocationDescriptor.SHORT.code());
            icbs.write(entries.get(i));
        }
    }

    /** A table's extents are sorted, and have the type "allocated but not recorded" (UDF 2.3.7.1). */
    private List<FileExtent> extentsOf(SpaceTable table) throws IOException {
        return ExtentWriter.split(
                FileExtent.Type.UNRECORDED,
                partition.reference(),
                runsOf(table),
                Long.MAX_VALUE,
                partition.blockSize(),
                1);
    }
}
