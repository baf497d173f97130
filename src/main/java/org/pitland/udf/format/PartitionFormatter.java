package org.pitland.udf.format;

import java.io.IOException;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.ExtentDevice;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.allocation.NewFileEntries;
import org.pitland.udf.allocation.NewVat;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.free.SpaceBitmap;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.FileCounts;

/** Writes what a new partition needs before the engine can allocate from it. */
record PartitionFormatter(NewVolumeDescriptors volume, Disc disc) {
    void write() throws IOException {
        Profile profile = volume.profile();
        PartitionPlan plan = volume.plan();
        SpaceSet space = profile.space();
        if (space != null && space.isBitmap()) {
            writeBitmap(plan.spaceSet, plan.length, plan.freeRuns());
        } else if (space != null) {
            writeTable(plan.spaceSet);
        }
        if (profile.freed().filter(SpaceSet::isBitmap).isPresent()) {
            writeBitmap(plan.freedSet, plan.length, List.of());
        } else if (profile.freed().isPresent()) {
            writeTable(plan.freedSet);
        }
        if (profile.metadata()) {
            writeMetadata(plan);
        }
        if (profile.virtual()) {
            NewVat image = new NewVat(
                    profile.revision().atLeast(Revision.V2_00),
                    profile.revision(),
                    volume.names().lvid(),
                    new FileCounts(0, 1),
                    VirtualAllocationTable.UNUSED);
            Bytes table = image.table(0, block -> block, Bytes.zeroed(0));
            write(0, NewFileEntries.withEmbeddedData(entry(0, image.fileType()), table));
        }
    }

    private void writeBitmap(Extent blocks, long length, List<Extent> free) throws IOException {
        SpaceBitmap.create(
                new ExtentDevice(disc.device(), List.of(rangeOf(blocks))), volume.tags(), blocks.start(), length, free);
    }

    /** An empty table, which the engine fills as it would any other. */
    private void writeTable(Extent blocks) throws IOException {
        Bytes entry = volume.tags().begin(DescriptorType.SPACE_TABLE, disc.blockSize());
        IcbTag.begin(entry, volume.profile().strategy(), FileType.SPACE_TABLE);
        disc.device().place(rangeOf(blocks), Fill.ZEROS, 0);
        write(blocks.start(), Tag.seal(entry, blocks.start()));
    }

    private void writeMetadata(PartitionPlan plan) throws IOException {
        long size = plan.metadata.length() * disc.blockSize();
        disc.device().place(rangeOf(plan.metadata), Fill.ZEROS, 0);
        disc.device().place(rangeOf(plan.mirror), Fill.ZEROS, 0);
        write(
                plan.metadataEntry,
                NewFileEntries.withExtent(
                        entry(plan.metadataEntry, FileType.METADATA), plan.metadata, size, plan.unit));
        write(
                plan.mirrorEntry,
                NewFileEntries.withExtent(
                        entry(plan.mirrorEntry, FileType.METADATA_MIRROR), plan.mirror, size, plan.unit));
        if (plan.metadataBitmap.length() > 0) {
            long bitmapSize = SpaceBitmapDescriptor.sizeFor(plan.metadata.length());
            write(
                    plan.bitmapEntry,
                    NewFileEntries.withExtent(
                            entry(plan.bitmapEntry, FileType.METADATA_BITMAP), plan.metadataBitmap, bitmapSize, 1));
            writeBitmap(plan.metadataBitmap, plan.metadata.length(), List.of(new Extent(0, plan.metadata.length())));
        }
    }

    private FileNode entry(long block, int fileType) {
        FileEntry form = FileEntry.forRevision(volume.profile().revision());
        return NewFileEntries.blank(
                form,
                volume.tags(),
                disc.blockSize(),
                new BlockAddress(0, block),
                fileType,
                IcbTag.STRATEGY_4,
                0,
                volume.now());
    }

    private ByteRange rangeOf(Extent blocks) {
        return disc.rangeOf(new Extent(volume.geometry().partition().start() + blocks.start(), blocks.length()));
    }

    private void write(long block, Bytes bytes) throws IOException {
        disc.device().write(rangeOf(new Extent(block, 1)).start(), bytes.array());
    }
}
