package org.pitland.udf.allocation;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.AllocationExtentDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.Tag;

/**
 * Writes extents as allocation descriptors: into an entry and, where the entry is too small, into continuation blocks
 * (ECMA-167 4/12).
 */
public record ExtentWriter(AllocationDescriptor form, List<FileExtent> extents) {
    /**
     * Cuts runs of blocks into extents that hold at most {@code bytes} in all. A run that is too long for one extent is
     * cut at multiples of {@code unit} blocks.
     */
    static List<FileExtent> split(
            FileExtent.Type type, int partition, List<Extent> runs, long bytes, int blockSize, long unit) {
        long longest = FileExtent.maxLength(blockSize) / (unit * blockSize) * (unit * blockSize);
        List<FileExtent> extents = new ArrayList<>(runs.size());
        long rest = bytes;
        for (Extent run : runs) {
            for (long done = 0; done < run.length() * blockSize && rest > 0; done += longest) {
                long length = Math.min(rest, Math.min(longest, run.length() * blockSize - done));
                extents.add(new FileExtent(type, length, new BlockAddress(partition, run.start() + done / blockSize)));
                rest -= length;
            }
        }
        return extents;
    }

    /** The number of continuation blocks for so many extents, if their entry has {@code room} bytes for descriptors. */
    public static long continuationsFor(long extents, AllocationDescriptor form, int room, int blockSize) {
        long excess = extents - room / form.size();
        // Each continuation uses up one descriptor, which points to it.
        int gained = (blockSize - AllocationExtentDescriptor.LAYOUT.size()) / form.size() - 1;
        return excess <= 0 ? 0 : Extent.blocksFor(excess, gained);
    }

    /** Fills the entry's area, writes the continuations, and returns the bytes used in the area. */
    int write(EditContext context, Bytes area, List<BlockAddress> continuations) throws IOException {
        Iterator<FileExtent> rest = extents.iterator();
        Iterator<BlockAddress> following = continuations.iterator();
        int used = fill(area, rest, following, context.blockSize());
        for (BlockAddress address : continuations) {
            Bytes block = context.tags().begin(DescriptorType.ALLOCATION_EXTENT, context.blockSize());
            Bytes space = block.from(AllocationExtentDescriptor.LAYOUT.size());
            AllocationExtentDescriptor.LENGTH.set(block, fill(space, rest, following, context.blockSize()));
            context.blocks().write(address, Tag.seal(block, address.block()));
        }
        return used;
    }

    private int fill(Bytes area, Iterator<FileExtent> rest, Iterator<BlockAddress> following, int blockSize) {
        area.clear();
        int slots = area.length() / form.size() - (following.hasNext() ? 1 : 0);
        int used = 0;
        for (int i = 0; i < slots && rest.hasNext(); i++, used += form.size()) {
            form.write(area.from(used), rest.next());
        }
        if (following.hasNext()) {
            form.write(area.from(used), new FileExtent(FileExtent.Type.CONTINUATION, blockSize, following.next()));
            used += form.size();
        }
        return used;
    }
}
