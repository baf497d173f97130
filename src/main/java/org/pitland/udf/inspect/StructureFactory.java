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
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.AllocationExtentDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.FreedSectorList;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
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
record StructureFactory(LogicalVolume volume) {
    /** The most bytes of a structure that are read to show its fields. */
    private static final int MOST_READ = 16 << 20;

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
        boolean tagged = Tag.typeOf(bytes).isPresent();
        int size = volume.blockSize();
        layout.movePointers(bytes, pointer -> {
            int space = pointer.space() == Pointer.OWN ? partition : pointer.space();
            if (space != Pointer.IMAGE && space != volume.dataPartition().reference()) {
                return pointer.block();
            }
            return pointer.block() - shift.distance(resolve(pointer, partition).orElse(0)) / size;
        });

        if (tagged && partition == volume.dataPartition().reference()) {
            long distance = shift.distance(ranges.get(0).start()) / size;
            Tag.relocate(bytes, Math.max(0, Tag.LOCATION.get(bytes) - distance));
            FileEntry.relocateAttributeHeader(bytes);
        }
        if (tagged && Tag.coveredLength(bytes) <= bytes.length()) {
            Tag.updateChecksums(bytes);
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

    /** A node for the descriptor that {@code bytes} start with. It covers as much as the fields or the CRC do. */
    private Structure descriptor(
            @Nullable Structure parent, Layout layout, Bytes bytes, List<ByteRange> blocks, int partition) {
        long length = Math.max(layout.sizeOf(bytes), Tag.coveredLength(bytes));
        return of(parent, layout, ByteRange.slice(blocks, 0, length), partition).withDetail(layout.summaryOf(bytes));
    }

    Structure descriptor(@Nullable Structure parent, SectorDescriptor found, BlockUse use, int partition) {
        List<ByteRange> sectors = List.of(volume.disc().rangeOf(found));
        return descriptor(parent, found.type().layout(), found.bytes(), sectors, partition)
                .withBlocks(use, sectors);
    }

    private Structure descriptor(Structure parent, Layout layout, Bytes bytes, BlockAddress address, BlockUse use)
            throws DamageException {
        List<ByteRange> block = volume.locate(address, 0, volume.blockSize());
        return descriptor(parent, layout, bytes, block, address.partition()).withBlocks(use, block);
    }

    /** The node of a file entry, without children. */
    Structure entry(Structure parent, FileNode node, BlockUse use) throws IOException {
        String size = node.isDirectory() ? "" : ", " + Sizes.rounded(node.size());
        return descriptor(parent, node.form().layout, node.bytes(), node.icb().location(), use)
                .withDetail(FileType.describe(node.fileType()) + size);
    }

    /**
     * A node for one of the volume's own descriptors. A partition descriptor's pointers lead into its own partition.
     */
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
        Structure node = descriptor(parent, recorded, BlockUse.VOLUME, partition);
        return recorded.type() == DescriptorType.INTEGRITY
                ? node.withMover(shift -> moveFreedSectors(shift, recorded))
                : node;
    }

    /** An integrity descriptor's only pointers into the partition are those of its list of freed sectors. */
    private void moveFreedSectors(Shift shift, SectorDescriptor integrity) throws IOException {
        Bytes bytes = integrity.bytes().copy();
        List<ByteRange> freed = FreedSectorList.read(bytes, volume.blockSize());
        if (!freed.isEmpty()) {
            FreedSectorList.remove(bytes);
            FreedSectorList.append(bytes, shift.remainsOf(freed), volume.blockSize());
            volume.disc().write(integrity.sector(), bytes);
        }
    }

    /** A node for one block of a partition: the descriptor that its tag announces, or else an unrecorded entry. */
    Structure block(Structure parent, BlockAddress address, BlockUse use) throws IOException {
        Bytes block = volume.read(address);
        Optional<DescriptorType> type = Tag.typeOf(block);
        return type.isEmpty()
                ? new Structure(parent, "Unrecorded Entry").withBlocks(use, volume.locate(address, 0, block.length()))
                : descriptor(parent, type.get().layout(), block, address, use);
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
            nodes.add(descriptor(parent, layout, volume.read(block), block, use));
        }
        return nodes;
    }

    /** The byte of the image that a pointer leads to, if there is one. */
    private OptionalLong resolve(Pointer pointer, int ownPartition) {
        int partition = pointer.space() == Pointer.OWN ? ownPartition : pointer.space();
        OptionalLong offset = pointer.space() == Pointer.IMAGE
                ? OptionalLong.of(volume.disc().offsetOf(pointer.block()))
                : volume.findOffset(new BlockAddress(partition, pointer.block()));
        return offset.orElse(Long.MAX_VALUE) < volume.disc().device().size() ? offset : OptionalLong.empty();
    }
}
