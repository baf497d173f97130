package org.pitland.udf.format;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.ExtentDevice;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.allocation.NewFileEntries;
import org.pitland.udf.allocation.NewVat;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.free.SpaceBitmap;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.FileCounts;

/**
 * Writes the structures that a new partition needs before an edit can allocate from it: its space bitmaps or tables,
 * its metadata files, or a first virtual allocation table.
 */
record PartitionFormatter(NewVolumeDescriptors volume, Disc disc) {
    void write() throws IOException {
        Profile profile = volume.profile();
        PartitionPlan plan = volume.plan();
        writeSpaceSet(profile.space(), plan.spaceSet, plan.freeRuns());
        writeSpaceSet(profile.freed().orElse(null), plan.freedSet, List.of());
        if (profile.metadata()) {
            writeMetadata(plan);
        }
        if (profile.virtual()) {
            Revision revision = profile.revision();
            FileCounts rootOnly = new FileCounts(0, 1);
            NewVat vat = new NewVat(
                    revision.atLeast(Revision.V2_00),
                    revision,
                    volume.names().lvid(),
                    rootOnly,
                    VirtualAllocationTable.UNUSED);
            FileNode entry = entries().volumeFile(new BlockAddress(0, 0), vat.fileType(), 0);
            write(0, entries().withEmbeddedData(entry, vat.table(0, block -> block, Bytes.zeroed(0))));
        }
    }

    /**
     * A bitmap is written complete. A table is written empty, and the edit that makes the root enters its free blocks.
     */
    private void writeSpaceSet(@Nullable SpaceSet set, Extent blocks, List<Extent> free) throws IOException {
        if (set != null && set.isBitmap()) {
            writeBitmap(blocks, volume.plan().length, free);
        } else if (set != null) {
            disc.device().place(rangeOf(blocks), Fill.ZEROS, 0);
            write(
                    blocks.start(),
                    entries().emptySpaceTable(blocks.start(), volume.profile().strategy()));
        }
    }

    private void writeBitmap(Extent blocks, long length, List<Extent> free) throws IOException {
        ExtentDevice place = new ExtentDevice(disc.device(), List.of(rangeOf(blocks)));
        SpaceBitmap.create(place, volume.tags(), blocks.start(), length, free);
    }

    private void writeMetadata(PartitionPlan plan) throws IOException {
        long blocks = plan.metadata.length();
        disc.device().place(rangeOf(plan.metadata), Fill.ZEROS, 0);
        disc.device().place(rangeOf(plan.mirror), Fill.ZEROS, 0);
        writeEntry(plan.metadataEntry, FileType.METADATA, plan.metadata, blocks * disc.blockSize(), plan.unit);
        writeEntry(plan.mirrorEntry, FileType.METADATA_MIRROR, plan.mirror, blocks * disc.blockSize(), plan.unit);
        if (plan.metadataBitmap.length() > 0) {
            long size = SpaceBitmapDescriptor.sizeFor(blocks);
            writeEntry(plan.bitmapEntry, FileType.METADATA_BITMAP, plan.metadataBitmap, size, 1);
            writeBitmap(plan.metadataBitmap, blocks, List.of(new Extent(0, blocks)));
        }
    }

    private void writeEntry(long block, int fileType, Extent content, long size, long unit) throws IOException {
        FileNode entry = entries().volumeFile(new BlockAddress(0, block), fileType, 0);
        write(block, entries().withExtent(entry, content, size, unit));
    }

    private NewFileEntries entries() {
        return new NewFileEntries(volume.profile().revision(), volume.tags(), disc.blockSize(), volume.now());
    }

    private ByteRange rangeOf(Extent blocks) {
        return disc.rangeOf(new Extent(volume.geometry().partition().start() + blocks.start(), blocks.length()));
    }

    private void write(long block, Bytes bytes) throws IOException {
        disc.device().write(rangeOf(new Extent(block, 1)).start(), bytes.array());
    }
}
