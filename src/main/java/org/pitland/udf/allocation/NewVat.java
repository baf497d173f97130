package org.pitland.udf.allocation;

import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.ExtendedAttribute;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.FileCounts;

/**
 * Builds the bytes of a new virtual allocation table.
 *
 * @param hasHeader true for the form of UDF 2.00 and later, false for that of UDF 1.50
 * @param previous the block of the previous table's entry, or {@link VirtualAllocationTable#UNUSED}
 */
public record NewVat(boolean hasHeader, Revision revision, String label, FileCounts counts, long previous) {
    public int fileType() {
        return hasHeader ? FileType.VAT : FileType.UNSPECIFIED;
    }

    /**
     * The table's content, in which {@code target} gives each virtual block's place. Header fields that Pitland does
     * not set are copied from the {@code earlier} table, which may be empty.
     */
    public Bytes table(long entries, LongUnaryOperator target, Bytes earlier) {
        int entrySize = VirtualAllocationTable.ENTRY.size();
        int header = hasHeader
                ? Math.max(VirtualAllocationTable.LAYOUT.size(), VirtualAllocationTable.HEADER_LENGTH.getInt(earlier))
                : 0;
        int trailer = hasHeader ? 0 : VirtualAllocationTable.TRAILER.size();
        Bytes table = Bytes.zeroed(Math.toIntExact(header + entries * entrySize + trailer));
        for (int i = 0; i < entries; i++) {
            table.putNumber(header + i * entrySize, entrySize, target.applyAsLong(i));
        }
        if (hasHeader) {
            table.put(0, earlier.slice(0, header));
            writeHeader(table, header);
        } else {
            Bytes end = VirtualAllocationTable.TRAILER_150.in(table);
            EntityId.set(
                    VirtualAllocationTable.TRAILER_KIND.in(end), VirtualAllocationTable.TRAILER_IDENTIFIER, revision);
            VirtualAllocationTable.TRAILER_PREVIOUS.set(end, previous);
        }
        return table;
    }

    private void writeHeader(Bytes table, int length) {
        VirtualAllocationTable.HEADER_LENGTH.set(table, length);
        VirtualAllocationTable.LABEL.set(table, label);
        VirtualAllocationTable.PREVIOUS.set(table, previous);
        VirtualAllocationTable.FILES.set(table, counts.files());
        VirtualAllocationTable.FOLDERS.set(table, counts.folders());
        if (VirtualAllocationTable.MIN_READ.get(table) == 0) {
            VirtualAllocationTable.MIN_READ.set(table, revision.toRead().code());
            VirtualAllocationTable.MIN_WRITE.set(table, revision.code());
            VirtualAllocationTable.MAX_WRITE.set(table, revision.code());
        }
    }

    /** A 1.50 table has no header, so its entry carries the label and the counts as an extended attribute. */
    void describeIn(FileNode node, Tag.Style tags) {
        if (hasHeader) {
            return;
        }
        int headerSize = ExtendedAttribute.HEADER.size();
        int attributeSize = (int)
                Extent.roundUp((long) ExtendedAttribute.NAMED.size() + VirtualAllocationTable.EXTENSION.size(), 4);
        node.form().attributesLength.set(node.bytes(), (long) headerSize + attributeSize);
        Bytes space = node.form().attributes.in(node.bytes());
        Bytes header = tags.begin(DescriptorType.ATTRIBUTE_HEADER);
        ExtendedAttribute.IMPLEMENTATION_LOCATION.set(header, headerSize);
        ExtendedAttribute.APPLICATION_LOCATION.set(header, space.length());
        space.put(0, Tag.seal(header, 0));

        Bytes attribute = space.from(headerSize);
        ExtendedAttribute.HEAD.type().set(attribute, ExtendedAttribute.IMPLEMENTATION_USE);
        ExtendedAttribute.HEAD.subtype().set(attribute, 1);
        ExtendedAttribute.HEAD.length().set(attribute, attributeSize);
        ExtendedAttribute.USE_LENGTH.set(attribute, VirtualAllocationTable.EXTENSION.size());
        EntityId.set(ExtendedAttribute.OWNER.in(attribute), VirtualAllocationTable.EXTENSION_IDENTIFIER, revision);
        Bytes use = ExtendedAttribute.USE.in(attribute);
        int checksum = IntStream.range(0, ExtendedAttribute.NAMED.size())
                .map(attribute::byteAt)
                .sum();
        VirtualAllocationTable.EXTENSION_CHECKSUM.set(use, checksum);
        VirtualAllocationTable.EXTENSION_ID.set(use, node.uniqueId());
        VirtualAllocationTable.EXTENSION_FILES.set(use, counts.files());
        VirtualAllocationTable.EXTENSION_FOLDERS.set(use, counts.folders());
        VirtualAllocationTable.EXTENSION_LABEL.set(use, label);
    }
}
