package org.pitland.udf.partition;

import java.io.IOException;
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

/** One generation of the virtual allocation table: its entry and its content. */
public record Vat(FileNode node, Bytes table) {
    /** 16 million files and folders. */
    private static final int MAX_BYTES = 64 << 20;

    /** How much may have been written after the last table before recording broke off. */
    private static final long MAX_SEARCHED_BYTES = 1L << 30;

    /** The last table in a partition, at or before a sector. */
    public static Vat findLast(PhysicalPartition carrier, long last) throws IOException {
        Disc disc = carrier.disc();
        long start = carrier.sectors().start();
        long end = Math.min(last, carrier.sectors().end() - 1);
        BackwardScan scan = new BackwardScan(disc, end, Math.max(start, end - MAX_SEARCHED_BYTES / disc.blockSize()));
        long strays = 0;
        while (scan.advance()) {
            if (SessionSearch.mayBeVatEntry(scan.bytes()) && Tag.LOCATION.get(scan.bytes()) == scan.sector() - start) {
                Optional<Vat> vat = at(carrier, scan.sector() - start);
                if (vat.isPresent()) {
                    if (strays > 0) {
                        disc.report(
                                UdfProblem.VAT_NOT_LAST,
                                scan.sector(),
                                strays + " sectors were written after the last virtual allocation table");
                    }
                    return vat.get();
                }
            }
            strays += Tag.is(DescriptorType.ANCHOR, scan.bytes()) ? 0 : 1;
        }
        throw new DamageException("no virtual allocation table is found; the image may be truncated");
    }

    /** The table whose entry is at a block, if one is. */
    public static Optional<Vat> at(PhysicalPartition carrier, long block) throws IOException {
        try {
            if (!SessionSearch.mayBeVatEntry(carrier.read(carrier.address(block)))) {
                return Optional.empty();
            }
            FileNode node = FileNode.read(carrier, carrier.address(block));
            Vat vat = new Vat(node, node.content(carrier).readAll(MAX_BYTES, "the virtual allocation table"));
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
        return EntityId.IDENTIFIER
                .get(VirtualAllocationTable.TRAILER_KIND.in(trailer()))
                .equals(VirtualAllocationTable.TRAILER_IDENTIFIER);
    }

    /** True from UDF 2.00 on. */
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

    /** The generation before. It lies earlier on the disc, so the chain cannot loop. */
    public Optional<Vat> previous(PhysicalPartition carrier) throws IOException {
        return previousBlock() < block() ? at(carrier, previousBlock()) : Optional.empty();
    }

    /** A 1.50 table's label and counts, unless a writer that did not know them has copied them along. */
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
