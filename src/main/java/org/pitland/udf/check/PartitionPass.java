package org.pitland.udf.check;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.SparingTable;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataFile;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.SparingMap;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.volume.check.Finding;

/**
 * Pass 2: checks the structures that map each partition, and the file set descriptor. It claims their blocks before any
 * file can.
 *
 * <ol>
 *   <li>{@link #run} claims the volume's own descriptors, and checks the sparing tables, the virtual allocation table
 *       and the entries of the metadata files.
 *   <li>{@link #checkFileSets} claims the file set descriptor sequence, and checks the current descriptor.
 *   <li>{@link #compareMirror} compares the metadata file with its duplicate. It runs after the tree has been walked,
 *       since only blocks in use need to agree.
 * </ol>
 */
record PartitionPass(LogicalVolume volume, Defects defects, ClaimedBlocks claims) {
    void run() throws IOException {
        claims.claim(
                volume.sectorDescriptors().stream().map(volume.disc()::rangeOf).toList(), true);
        List<Bytes> maps = volume.session().partitionMaps();
        for (Partition partition : volume.partitions()) {
            if (partition instanceof MetadataPartition metadata) {
                checkMetadata(metadata);
            } else if (partition instanceof VirtualPartition virtual) {
                checkVat(virtual);
            } else if (PartitionMap.layoutOf(maps.get(partition.reference())) == PartitionMap.SPARABLE) {
                checkSparing(partition.underlying(), maps.get(partition.reference()));
            }
        }
    }

    /** Every table that the map lists should have the same entries as the newest. */
    private void checkSparing(PhysicalPartition partition, Bytes map) {
        Disc disc = volume.disc();
        List<SectorDescriptor> tables = partition.sparing().tables();
        Bytes newest = SparingMap.newestOf(tables).orElse(null);
        if (newest == null) {
            return;
        }
        Bytes entries = SparingTable.ENTRIES.in(newest);
        for (long sector : SparingMap.tableSectors(map)) {
            boolean upToDate = tables.stream()
                    .filter(table -> table.sector() == sector)
                    .anyMatch(table -> SparingTable.ENTRIES.in(table.bytes()).sameAs(entries));
            // The map's pointer may be what is damaged, so a table is only written where it covers nothing vital.
            boolean safe = sector > volume.session().start() + AnchorPointer.DISTANCE / 2
                    && sector < disc.sectors() - 1
                    && !partition.sectors().contains(sector);
            if (!upToDate && safe) {
                String message = "the sparing table at sector " + sector + " is damaged or out of date";
                Finding finding = UdfProblem.SPARING_TABLE_DAMAGED.at(disc.offsetOf(sector), message);
                defects.addRaw(finding, "restore it from another", now -> disc.write(sector, newest));
            }
        }
    }

    private void checkVat(VirtualPartition partition) {
        for (Finding finding : volume.disc().findingsOf(UdfProblem.VAT_NOT_LAST)) {
            // Every round of repair ends by appending a table, so the fix has nothing else to do.
            defects.add(finding, "append a copy of the last good table", Phase.SALVAGE, editor -> {});
        }
        long table = partition.vat().block();
        long offset = volume.disc().offsetOf(partition.underlying().sectorOf(table));
        for (long block = 0; block < partition.length(); block++) {
            if (partition.target(block) != VirtualAllocationTable.UNUSED && partition.target(block) >= table) {
                BlockAddress address = partition.address(block);
                String message = "the table maps " + address + " to a block that was not written before it";
                Finding finding = UdfProblem.VAT_ENTRY_INVALID.at(offset, message);
                defects.add(finding, "mark the block unused", Phase.SALVAGE, editor -> editor.unmap(address));
            }
        }
    }

    private void checkMetadata(MetadataPartition partition) throws IOException {
        for (MetadataFile file : partition.files()) {
            checkAndClaim(file.node(), file.allocation());
        }
        new MirrorCheck(volume, partition, defects, claims).run();
        if (partition.bitmapFile().isPresent()) {
            try {
                FileNode node = FileNode.read(
                        partition.underlying(), partition.bitmapFile().get());
                checkAndClaim(node, node.allocation(partition.underlying()));
            } catch (UnreadableException reportedBySpacePass) {
                claims.claim(partition.bitmapFile().get());
            }
        }
    }

    /** Checks the entry of the metadata file, its mirror or its bitmap, and claims all the file's blocks. */
    private void checkAndClaim(FileNode node, Allocation allocation) throws DamageException {
        Layout layout = node.form().layout;
        Bytes entry = node.bytes();
        BlockAddress location = node.icb().location();
        long offset = volume.offsetOf(location);
        String subject = "the entry of the " + FileType.describe(node.fileType());
        List<Finding> findings = Defects.fieldFindings(layout, entry, offset, subject);
        if (!Tag.isIntact(node.form().type(), entry, location.block())) {
            UdfProblem problem = Tag.hasValidCrc(entry) ? UdfProblem.TAG_LOCATION : UdfProblem.DESCRIPTOR_CRC;
            findings.add(problem.at(offset, subject + " has a wrong CRC or location"));
        }
        for (Finding finding : findings) {
            defects.addRaw(finding, "correct and seal the entry", now -> {
                Defects.correctFields(layout, entry);
                volume.write(location, Tag.seal(entry, location.block()));
            });
        }
        claims.claim(node.icb(), allocation);
        allocation.extents().stream().filter(FileExtent::isAllocated).forEach(extent -> claims.claim(extent, true));
    }

    void compareMirror() throws IOException {
        MetadataPartition main = volume.first(MetadataPartition.class).orElse(null);
        MetadataPartition mirror = main == null ? null : main.duplicate().orElse(null);
        if (main == null || mirror == null) {
            return;
        }
        for (long block = 0; block < Math.min(main.length(), mirror.length()); block++) {
            BlockAddress address = main.address(block);
            if (claims.isUnowned(address)) {
                continue;
            }
            Bytes first = main.read(address);
            Bytes second = mirror.read(address);
            if (!first.sameAs(second)) {
                boolean mainLost = soundness(second) > soundness(first);
                Partition worse = mainLost ? main : mirror;
                UdfProblem problem = mainLost ? UdfProblem.METADATA_DAMAGED : UdfProblem.MIRROR_DAMAGED;
                String message = address + " differs between the metadata file and its mirror";
                Defects.RawFix fix = now -> worse.write(address, mainLost ? second : first);
                defects.addRaw(problem.at(worse.offsetOf(address), message), "copy the better one", fix);
            }
        }
    }

    /** Scores a block by the descriptors that start in it: one point for a valid tag, and another for a valid CRC. */
    private static long soundness(Bytes block) {
        return IntStream.iterate(0, at -> at < block.length(), at -> at + FileIdentifier.ALIGNMENT)
                .mapToObj(block::from)
                .filter(rest -> Tag.typeOf(rest).isPresent())
                .mapToLong(rest -> Tag.hasValidCrc(rest) ? 2 : 1)
                .sum();
    }

    void checkFileSets(FileSetSequence sets) throws IOException {
        sets.extents().forEach(extent -> claims.claim(extent, false));
        sets.descriptors().forEach(descriptor -> claims.claim(descriptor.address()));
        Bytes current = sets.current().bytes();
        BlockAddress address = sets.current().address();
        long offset = volume.offsetOf(address);
        String subject = "the file set descriptor";
        List<Finding> findings = Defects.fieldFindings(FileSetDescriptor.LAYOUT, current, offset, subject);
        if (!Tag.hasValidCrc(current)) {
            findings.add(UdfProblem.DESCRIPTOR_CRC.at(offset, subject + " has a wrong tag or CRC"));
        } else if (Tag.LOCATION.get(current) != address.block()) {
            findings.add(UdfProblem.TAG_LOCATION.at(offset, subject + " gives another location as its own"));
        }
        defects.tagFormFault(FileSetDescriptor.LAYOUT, current)
                .ifPresent(fault -> findings.add(UdfProblem.TAG_FORM.at(offset, subject + " " + fault)));
        if (volume.vat().isEmpty() && !FileSetDescriptor.LABEL.get(current).equals(volume.label())) {
            findings.add(UdfProblem.LABELS_DIFFER.at(offset, subject + " has another label than the logical volume"));
        }
        Consumer<Bytes> correction = descriptor -> {
            defects.correctFieldsAndVersion(FileSetDescriptor.LAYOUT, descriptor);
            FileSetDescriptor.LABEL.set(descriptor, volume.label());
            Tag.seal(descriptor, address.block());
        };
        for (Finding finding : findings) {
            defects.add(finding, "correct and seal it", Phase.ENTRIES, editor -> editor.changeFileSet(correction));
        }
    }
}
