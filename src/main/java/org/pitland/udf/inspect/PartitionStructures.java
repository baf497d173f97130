package org.pitland.udf.inspect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.text.Text;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.free.SpaceBitmap;
import org.pitland.udf.free.SpaceRecord;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.free.SpaceTable;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataFile;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.Vat;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;

/**
 * Builds the part of the descriptor tree that belongs to one partition: its sparing tables, its metadata files or
 * virtual allocation tables, and its records of free space.
 */
record PartitionStructures(LogicalVolume volume, StructureFactory factory) {

    Structure of(@Nullable Structure parent, Partition partition) {
        Structure node = new Structure(parent, "Partition " + partition.reference())
                .withDetail(partition.kind() + ", " + Text.count(partition.length(), "block"));
        if (partition instanceof MetadataPartition metadata) {
            return node.withChildren(self -> metadata(self, metadata));
        }
        if (partition instanceof VirtualPartition virtual) {
            return node.withChildren(self -> tables(self, virtual));
        }
        PhysicalPartition physical = partition.underlying();
        boolean bare =
                SpaceSet.of(physical).isEmpty() && physical.sparing().tables().isEmpty();
        return bare ? node : node.withChildren(self -> physical(self, physical));
    }

    private List<Structure> physical(Structure parent, PhysicalPartition partition) throws IOException {
        List<Structure> children = new ArrayList<>();
        for (SectorDescriptor table : partition.sparing().tables()) {
            children.add(factory.descriptor(parent, table));
        }
        if (!partition.sparing().area().isEmpty()) {
            List<ByteRange> area = partition.sparing().area().stream()
                    .map(volume.disc()::rangeOf)
                    .toList();
            children.add(new Structure(parent, "Sparing Area").withBlocks(BlockUse.RESERVED, area));
        }
        for (SpaceSet set : SpaceSet.of(partition)) {
            SpaceRecord record = set.read(partition);
            if (record instanceof SpaceBitmap bitmap) {
                children.add(bitmap(parent, bitmap, bitmap.ranges()).withDetail(set.displayName()));
            } else if (record instanceof SpaceTable table) {
                children.add(factory.block(parent, table.icb().location(), BlockUse.SPACE)
                        .withDetail(set.displayName())
                        .withChildren(self ->
                                factory.chainAndContinuations(self, table.icb(), table.allocation(), BlockUse.SPACE)));
            }
        }
        return children;
    }

    private Structure bitmap(Structure parent, SpaceBitmap bitmap, List<ByteRange> blocks) {
        int partition = volume.dataPartition().reference();
        return factory.of(parent, SpaceBitmapDescriptor.LAYOUT, bitmap.ranges(), partition)
                .withBlocks(BlockUse.SPACE, blocks);
    }

    private List<Structure> metadata(Structure parent, MetadataPartition partition) throws IOException {
        List<Structure> children = new ArrayList<>();
        for (MetadataFile file : partition.files()) {
            boolean first = children.isEmpty();
            children.add(factory.entry(parent, file.node(), BlockUse.VOLUME).withChildren(self -> {
                Allocation allocation = file.allocation();
                List<Structure> parts =
                        factory.chainAndContinuations(self, file.node().icb(), allocation, BlockUse.VOLUME);
                if (first || partition.isDuplicated()) {
                    parts.add(new Structure(self, first ? "Metadata File" : "Metadata Mirror")
                            .withBlocks(BlockUse.RESERVED, factory.rangesOf(allocation.extents())));
                }
                return parts;
            }));
        }
        Optional<BlockAddress> bitmapFile = partition.bitmapFile();
        if (bitmapFile.isPresent()) {
            FileNode node = FileNode.read(volume, bitmapFile.get());
            children.add(factory.entry(parent, node, BlockUse.SPACE).withChildren(self -> {
                Allocation allocation = node.allocation(volume);
                List<Structure> parts = factory.chainAndContinuations(self, node.icb(), allocation, BlockUse.SPACE);
                parts.add(
                        bitmap(self, SpaceBitmap.read(partition).orElseThrow(), factory.rangesOf(allocation.extents()))
                                .withDetail("metadata bitmap"));
                return parts;
            }));
        }
        return children;
    }

    /** Every generation of the virtual allocation table, newest first. */
    private List<Structure> tables(Structure parent, VirtualPartition partition) throws IOException {
        List<Structure> generations = new ArrayList<>();
        for (Vat vat : partition.vat().generations(partition.underlying())) {
            String age = generations.isEmpty() ? "current" : "earlier";
            long sector = partition.underlying().sectorOf(vat.block());
            generations.add(factory.entry(parent, vat.node(), BlockUse.VOLUME)
                    .withDetail(age + " virtual allocation table, sector " + sector)
                    .withChildren(self -> List.of(contentOf(self, vat))));
        }
        return generations;
    }

    private Structure contentOf(Structure parent, Vat vat) throws IOException {
        FileNode node = vat.node();
        List<ByteRange> blocks = factory.rangesOf(node.allocation(volume).extents());
        int partition = node.address().partition();
        return factory.of(parent, vat.layout(), node.dataRanges(volume), partition)
                .withBlocks(BlockUse.VOLUME, blocks);
    }
}
