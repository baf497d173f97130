package org.pitland.udf.inspect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.io.ExtentDevice;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.Pointer;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.AllocationExtentDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Shift;
import org.pitland.volume.structure.Structure;

/**
 * Makes nodes of the descriptor tree. Each node can read its fields, resolve its pointers through the volume's
 * partitions, and correct them when the volume is shrunk.
 */
final class StructureFactory {
    /** The most bytes of a structure that are read to show its fields. */
    private static final int MOST_READ = 16 << 20;

    private final LogicalVolume volume;

    StructureFactory(LogicalVolume volume) {
        this.volume = volume;
    }

    /**
     * A node for bytes that have a layout. Pointers that name no partition are taken to point into {@code partition}.
     */
    Structure of(@Nullable Structure parent, Layout layout, List<ByteRange> ranges, int partition) {
        return titled(parent, layout.name(), layout, ranges, partition);
    }

    Structure titled(@Nullable Structure parent, String title, Layout layout, List<ByteRange> ranges, int partition) {
        ExtentDevice stored = new ExtentDevice(volume.disc().device(), ranges);
        return new Structure(parent, title)
                .withBytes(ranges)
                .withFields(() -> layout.describe(read(stored), pointer -> resolve(pointer, partition)))
                .withMover(shift -> applyShift(shift, layout, ranges, partition));
    }

    private static Bytes read(ExtentDevice stored) throws IOException {
        return Bytes.of(stored.read(0, (int) Math.min(MOST_READ, stored.size())));
    }

    /**
     * Corrects a structure's pointers and tag after blocks have been shifted, and copies the result to the metadata
     * mirror. Addresses in a metadata partition do not change, since only the metadata file's extents move.
     */
    private void applyShift(Shift shift, Layout layout, List<ByteRange> ranges, int partition) throws IOException {
        ExtentDevice moved = new ExtentDevice(volume.disc().device(), shift.apply(ranges));
        Bytes bytes = read(moved);
        Bytes before = bytes.copy();
        int size = volume.blockSize();
        layout.movePointers(bytes, pointer -> {
            int space = pointer.space() == Pointer.OWN ? partition : pointer.space();
            boolean direct =
                    space == Pointer.IMAGE || space == volume.dataPartition().reference();
            return pointer.block()
                    - (direct ? shift.distance(resolve(pointer, partition).orElse(0)) / size : 0);
        });
        boolean tagged = Tag.typeOf(before).isPresent();
        if (tagged && partition == volume.dataPartition().reference()) {
            long distance = shift.distance(ranges.get(0).start()) / size;
            Tag.relocate(bytes, Math.max(0, Tag.LOCATION.get(bytes) - distance));
            FileEntry.relocateAttributeHeader(bytes);
        }
        if (tagged && Tag.coveredLength(bytes) <= bytes.length()) {
            Tag.reseal(bytes);
        }
        moved.update(bytes.array());
        MetadataPartition mirror = volume.first(MetadataPartition.class)
                .flatMap(MetadataPartition::duplicate)
                .orElse(null);
        if (mirror != null && partition == mirror.reference() && tagged) {
            List<ByteRange> copies = new ArrayList<>();
            for (ByteRange range : ranges) {
                long block = volume.partition(partition)
                        .blockAt(range.start() / size)
                        .orElseThrow();
                copies.addAll(mirror.locate(mirror.address(block), range.start() % size, range.length()));
            }
            new ExtentDevice(volume.disc().device(), shift.apply(copies)).update(bytes.array());
        }
    }

    /** A node for the descriptor that {@code block} starts with, covering as much as its fields or its CRC do. */
    Structure descriptor(
            @Nullable Structure parent,
            Layout layout,
            Bytes block,
            List<ByteRange> blocks,
            BlockUse use,
            int partition) {
        long length = Math.max(layout.sizeOf(block), Tag.coveredLength(block));
        return of(parent, layout, ByteRange.slice(blocks, 0, length), partition)
                .withDetail(layout.summaryOf(block))
                .withBlocks(use, blocks);
    }

    Structure descriptor(Structure parent, SectorDescriptor recorded) {
        int partition = volume.dataPartition().reference();
        for (Partition candidate : volume.partitions()) {
            if (candidate instanceof PhysicalPartition physical
                    && recorded.type() == DescriptorType.PARTITION
                    && PartitionDescriptor.NUMBER.get(physical.descriptor().bytes())
                            == PartitionDescriptor.NUMBER.get(recorded.bytes())) {
                partition = physical.reference();
            }
        }
        List<ByteRange> sectors = List.of(volume.disc().rangeOf(recorded));
        return descriptor(parent, recorded.type().layout(), recorded.bytes(), sectors, BlockUse.VOLUME, partition);
    }

    /** A node for one block of a partition: the descriptor that its tag announces, or else an unrecorded entry. */
    Structure block(Structure parent, BlockAddress address, BlockUse use) throws IOException {
        Bytes block = volume.read(address);
        Optional<DescriptorType> type = Tag.typeOf(block);
        return type.isEmpty()
                ? new Structure(parent, "Unrecorded Entry").withBlocks(use, rangesOf(address))
                : descriptor(parent, type.get().layout(), block, rangesOf(address), use, address.partition());
    }

    List<ByteRange> rangesOf(BlockAddress block) throws DamageException {
        return volume.locate(block, 0, volume.blockSize());
    }

    /** The whole blocks of the allocated extents. */
    List<ByteRange> rangesOf(List<FileExtent> extents) throws DamageException {
        List<ByteRange> ranges = new ArrayList<>(1);
        for (FileExtent extent : extents) {
            if (extent.isAllocated()) {
                volume.locate(extent).forEach(range -> range.appendTo(ranges));
            }
        }
        return ranges;
    }

    /** The nodes for the blocks of an ICB other than its prevailing entry, and for its continuations. */
    List<Structure> chainAndContinuations(Structure parent, Icb icb, Allocation allocation, BlockUse use)
            throws IOException {
        List<Structure> nodes = new ArrayList<>();
        for (BlockAddress block : icb.blocks()) {
            if (!block.equals(icb.location())) {
                nodes.add(block(parent, block, use));
            }
        }
        for (BlockAddress block : allocation.continuations()) {
            Layout layout = AllocationExtentDescriptor.layoutFor(
                    AllocationDescriptor.of(IcbTag.formCode(icb.bytes())).orElseThrow());
            nodes.add(descriptor(parent, layout, volume.read(block), rangesOf(block), use, block.partition()));
        }
        return nodes;
    }

    private OptionalLong resolve(Pointer pointer, int ownPartition) {
        try {
            long offset = pointer.space() == Pointer.IMAGE
                    ? volume.disc().offsetOf(pointer.block())
                    : volume.offsetOf(new BlockAddress(
                            pointer.space() == Pointer.OWN ? ownPartition : pointer.space(), pointer.block()));
            return offset < volume.disc().device().size() ? OptionalLong.of(offset) : OptionalLong.empty();
        } catch (DamageException nowhere) {
            return OptionalLong.empty();
        }
    }
}
