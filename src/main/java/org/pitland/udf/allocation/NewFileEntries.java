package org.pitland.udf.allocation;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.pitland.io.RefusedException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.volume.entry.Attributes;

/**
 * Makes file entries in memory, without taking blocks. Formatting and repair use it for the volume's own files, which
 * must exist before an edit can start.
 */
public record NewFileEntries(Revision revision, Tag.Style tags, int blockSize, Instant now) {

    /** An empty entry without owner, permissions or links. */
    FileNode blank(FileEntry form, BlockAddress address, int fileType, int strategy, long uniqueId) {
        Bytes entry = tags.begin(form.type(), blockSize);
        IcbTag.begin(entry, strategy, fileType);
        form.uid.set(entry, Attributes.NO_ID);
        form.gid.set(entry, Attributes.NO_ID);
        form.checkpoint.set(entry, 1);
        form.uniqueId.set(entry, uniqueId);
        EntityId.setPitland(form.implementation.in(entry));
        FileNode node = new FileNode(new Icb(address, entry), form);
        NodeAttributes.touch(node, now);
        return node;
    }

    /** An empty entry for one of the volume's own files, which no directory names. */
    public FileNode volumeFile(BlockAddress address, int fileType, long uniqueId) {
        return blank(FileEntry.forRevision(revision), address, fileType, IcbTag.STRATEGY_4, uniqueId);
    }

    /** A sealed space table without extents. */
    public Bytes emptySpaceTable(long block, int strategy) {
        Bytes entry = tags.begin(DescriptorType.SPACE_TABLE, blockSize);
        IcbTag.begin(entry, strategy, FileType.SPACE_TABLE);
        return Tag.seal(entry, block);
    }

    /** Embeds content in an entry, and returns the sealed entry. */
    public Bytes withEmbeddedData(FileNode node, Bytes content) {
        NodeWriter.embed(node, content);
        return Tag.seal(node.bytes(), node.address().block());
    }

    /**
     * Points an entry at one run of its own partition, and returns the sealed entry. A long run is cut at multiples of
     * {@code unit} blocks.
     */
    public Bytes withExtent(FileNode node, Extent run, long size, long unit) throws IOException {

        AllocationDescriptor form = AllocationDescriptor.SHORT;
        List<FileExtent> extents = ExtentWriter.split(FileExtent.Type.RECORDED, 0, List.of(run), size, blockSize, unit);
        if (extents.size() * form.size() > node.descriptorArea().length()) {
            throw new RefusedException(
                    "a metadata partition cannot start with " + Sizes.rounded(size) + " at this block size");
        }
        for (int i = 0; i < extents.size(); i++) {
            form.write(node.descriptorArea().from((long) i * form.size()), extents.get(i));
        }
        NodeWriter.setLengths(node, form.code(), extents.size() * form.size(), size, run.length());
        return Tag.seal(node.bytes(), node.address().block());
    }
}
