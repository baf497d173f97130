package org.pitland.udf.partition;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.ExtendedAttribute;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.disc.BackwardScan;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.FileNode;

/**
 * One generation of the virtual allocation table (VAT). Each save of a sequential volume appends a new generation,
 * which points back to the one before.
 *
 * @param node the table's file entry
 * @param table the table's content
 */
public record Vat(FileNode node, Bytes table) {
    /** The largest table that is read, which is enough for 16 million files and folders. */
    private static final int MAX_BYTES = 64 << 20;

    /** How far back from the end a table is sought. A recording that broke off leaves data after the last table. */
    private static final long MAX_SEARCHED_BYTES = 1L << 30;

    /** The last table in a partition, at or before a sector. */
    public static Vat findLast(PhysicalPartition underlying, long last) throws IOException {
        Disc disc = underlying.disc();
        long start = underlying.sectors().start();
        long end = Math.min(last, underlying.sectors().end() - 1);
        BackwardScan scan = new BackwardScan(disc, end, Math.max(start, end - MAX_SEARCHED_BYTES / disc.blockSize()));
        long strays = 0;
        while (scan.advance()) {
            if (SessionSearch.mayBeVatEntry(scan.bytes()) && Tag.LOCATION.get(scan.bytes()) == scan.sector() - start) {
                Optional<Vat> vat = at(underlying, scan.sector() - start);
                if (vat.isPresent()) {
                    if (strays > 0) {
                        String message = strays + " sectors were written after the last virtual allocation table";
                        disc.report(UdfProblem.VAT_NOT_LAST, scan.sector(), message);
                    }
                    return vat.get();
                }
            }
            strays += Tag.is(DescriptorType.ANCHOR, scan.bytes()) ? 0 : 1;
        }
        throw new DamageException("no virtual allocation table is found; the image may be truncated");
    }

    /** The table whose file entry is at a block; empty if the block holds no readable table. */
    public static Optional<Vat> at(PhysicalPartition underlying, long block) throws IOException {
        try {
            if (!SessionSearch.mayBeVatEntry(underlying.read(underlying.address(block)))) {
                return Optional.empty();
            }
            FileNode node = FileNode.read(underlying, underlying.address(block));
            Vat vat = new Vat(node, node.content(underlying).readAll(MAX_BYTES, "the virtual allocation table"));
            return Optional.of(vat).filter(Vat::isWellFormed);
        } catch (UnreadableException unusable) {
            return Optional.empty();
        }
    }

    private boolean isWellFormed() {
        if (hasHeader()) {
            long header = VirtualAllocationTable.HEADER_LENGTH.get(table);
            return header >= VirtualAllocationTable.LAYOUT.size() && header <= table.length();
        }
        Bytes kind = VirtualAllocationTable.TRAILER_KIND.in(trailer());
        return EntityId.is(VirtualAllocationTable.TRAILER_IDENTIFIER, kind);
    }

    /** Whether the table has the form of UDF 2.00 and later. A 1.50 table has a trailer instead. */
    public boolean hasHeader() {
        return node.fileType() == FileType.VAT;
    }

    public Layout layout() {
        return hasHeader() ? VirtualAllocationTable.LAYOUT : VirtualAllocationTable.LAYOUT_150;
    }

    private Bytes trailer() {
        return VirtualAllocationTable.TRAILER_150.in(table);
    }

    public Bytes entries() {
        return (hasHeader() ? VirtualAllocationTable.ENTRIES : VirtualAllocationTable.ENTRIES_150).in(table);
    }

    /** The block of this table's entry. */
    public long block() {
        return node.address().block();
    }

    /** The block of the generation before, or {@link VirtualAllocationTable#UNUSED}. */
    public long previousBlock() {
        return hasHeader()
                ? VirtualAllocationTable.PREVIOUS.get(table)
                : VirtualAllocationTable.TRAILER_PREVIOUS.get(trailer());
    }

    /** This generation and all earlier ones, newest first. Each must lie before the next, so the chain cannot loop. */
    public List<Vat> generations(PhysicalPartition underlying) throws IOException {
        List<Vat> all = new ArrayList<>();
        for (Vat vat = this; vat != null; ) {
            all.add(vat);
            vat = vat.previousBlock() < vat.block()
                    ? at(underlying, vat.previousBlock()).orElse(null)
                    : null;
        }
        return all;
    }

    /**
     * The extended attribute with a 1.50 table's label and counts. A writer that does not know the attribute copies it
     * unchanged, so it is valid only if it repeats the entry's unique ID.
     */
    private Optional<Bytes> extension() {
        return ExtendedAttribute.find(
                        node.form().attributes.in(node.bytes()), VirtualAllocationTable.EXTENSION_IDENTIFIER)
                .filter(extension -> VirtualAllocationTable.EXTENSION_ID.get(extension) == node.uniqueId());
    }

    /** The label, which overrides the logical volume descriptor's. */
    public Optional<String> label() {
        return hasHeader()
                ? Optional.of(VirtualAllocationTable.LABEL.get(table))
                : extension().map(VirtualAllocationTable.EXTENSION_LABEL::get);
    }

    public Optional<FileCounts> counts() {
        return hasHeader()
                ? Optional.of(new FileCounts(
                        VirtualAllocationTable.FILES.get(table), VirtualAllocationTable.FOLDERS.get(table)))
                : extension()
                        .map(extension -> new FileCounts(
                                VirtualAllocationTable.EXTENSION_FILES.get(extension),
                                VirtualAllocationTable.EXTENSION_FOLDERS.get(extension)));
    }
}
