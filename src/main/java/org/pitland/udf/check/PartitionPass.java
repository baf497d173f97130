package org.pitland.udf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.SparingTable;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.disc.VolumeDescriptorUpdate;
import org.pitland.udf.icb.Allocation;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataFile;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.volume.check.Finding;

/** Pass 2: sparing tables, the virtual allocation table, the metadata files, the space records and the file set. */
final class PartitionPass {
    private final LogicalVolume volume;
    private final Disc disc;
    private final Defects defects;
    private final ClaimedBlocks usage;

    PartitionPass(LogicalVolume volume, Defects defects, ClaimedBlocks usage) {
        this.volume = volume;
        this.defects = defects;
        this.usage = usage;
        disc = volume.disc();
    }

    void run() throws IOException {
        Session session = volume.session();
        usage.claim(
                Stream.of(
                                session.anchors(),
                                session.main().descriptors(),
                                session.reserve().descriptors(),
                                volume.integrity().descriptors())
                        .flatMap(List::stream)
                        .map(descriptor -> disc.rangeOf(disc.sectorsOf(descriptor)))
                        .toList(),
                true);
        List<Bytes> maps = session.partitionMaps();
        for (Partition partition : volume.partitions()) {
            if (partition instanceof MetadataPartition metadata) {
                checkMetadata(metadata);
            } else if (partition instanceof VirtualPartition virtual) {
                checkTable(virtual);
            } else if (PartitionMap.layoutOf(maps.get(partition.reference())) == PartitionMap.SPARABLE) {
                checkSparing(partition.underlying(), maps.get(partition.reference()));
            }
        }
    }

    private void checkSparing(PhysicalPartition partition, Bytes map) {
        SectorDescriptor newest = partition.sparing().tables().stream()
                .max(Comparator.comparingLong(table -> SparingTable.SEQUENCE_NUMBER.get(table.bytes())))
                .orElse(null);
        for (int i = 0;
                newest != null && i < Math.min(PartitionMap.TABLE_COUNT.get(map), PartitionMap.TABLES.size());
                i++) {
            long sector = PartitionMap.TABLES.get(i).get(map);
            Bytes entries = SparingTable.ENTRIES.in(newest.bytes());
            if (partition.sparing().tables().stream()
                    .noneMatch(table -> table.sector() == sector
                            && SparingTable.ENTRIES.in(table.bytes()).sameAs(entries))) {
                Finding finding = UdfProblem.SPARING_TABLE_DAMAGED.at(
                        disc.offsetOf(sector), "the sparing table at sector " + sector + " is damaged or out of date");
                boolean clear = sector > volume.session().start() + AnchorPointer.DISTANCE / 2
                        && sector < disc.sectors() - 1
                        && !partition.sectors().contains(sector);
                if (clear) {
                    defects.addRaw(finding, "restore it from another", now -> disc.write(sector, newest.bytes()));
                }
            }
        }
    }

    private void checkTable(VirtualPartition partition) {
        for (Finding finding : disc.findings().all()) {
            if (UdfProblem.of(finding) == UdfProblem.VAT_NOT_LAST) {
                defects.add(finding, "append a copy of the last good table", Defects.Phase.SALVAGE, mender -> {});
            }
        }
        for (long block = 0; block < partition.length(); block++) {
            BlockAddress address = partition.address(block);
            if (partition.target(block) != VirtualAllocationTable.UNUSED
                    && partition.target(block) >= partition.vat().block()) {
                long offset = disc.offsetOf(partition.underlying().sectors().start()
                        + partition.vat().block());
                defects.add(
                        UdfProblem.VAT_ENTRY_INVALID.at(
                                offset, "the table maps " + address + " to a block that was not written before it"),
                        "mark the block unused",
                        Defects.Phase.SALVAGE,
                        mender -> mender.unmap(address));
            }
        }
    }

    private void checkMetadata(MetadataPartition partition) throws IOException {
        PhysicalPartition carrier = partition.underlying();
        for (MetadataFile file : partition.files()) {
            claim(file.node(), file.allocation());
        }
        if (partition.files().size() == 1) {
            restoreTwin(partition, partition.files().get(0));
        }
        if (partition.bitmapFile().isPresent()) {
            try {
                FileNode node = FileNode.read(carrier, partition.bitmapFile().get());
                claim(node, node.allocation(carrier));
            } catch (UnreadableException reportedWithTheSpace) {
                usage.claim(partition.bitmapFile().get());
            }
        }
    }

    private void checkOwnEntry(FileNode node) throws DamageException {
        Layout layout = node.form().layout;
        long offset = volume.offsetOf(node.icb().location());
        String subject = "the entry of the " + FileType.describe(node.fileType());
        List<Finding> findings = new ArrayList<>(Defects.fieldFindings(layout, node.bytes(), offset, subject));
        if (!Tag.isIntact(
                node.form().type(), node.bytes(), node.icb().location().block())) {
            findings.add((Tag.hasValidCrc(node.bytes()) ? UdfProblem.TAG_LOCATION : UdfProblem.DESCRIPTOR_CRC)
                    .at(offset, subject + " has a wrong CRC or location"));
        }
        for (Finding finding : findings) {
            defects.addRaw(finding, "correct and seal the entry", now -> {
                Defects.correctFields(layout, node.bytes());
                disc.device()
                        .write(
                                offset,
                                Tag.seal(node.bytes(), node.icb().location().block())
                                        .toArray());
            });
        }
    }

    private void claim(FileNode node, Allocation allocation) throws DamageException {
        checkOwnEntry(node);
        Stream.concat(node.icb().blocks().stream(), allocation.continuations().stream())
                .forEach(usage::claim);
        allocation.extents().stream()
                .filter(extent -> extent.isAllocated() && usage.exists(extent))
                .forEach(extent -> usage.claim(extent.start().partition(), extent.blocks(disc.blockSize()), true));
    }

    /** The new entry shares the survivor's blocks: a lost copy's own cannot be told from free ones. */
    private void restoreTwin(MetadataPartition partition, MetadataFile survivor) throws IOException {
        PhysicalPartition carrier = partition.underlying();
        boolean mainLost = survivor.node().address().block() != PartitionMap.METADATA_FILE.get(partition.map());
        BlockAddress lost = carrier.address(
                (mainLost ? PartitionMap.METADATA_FILE : PartitionMap.MIRROR_FILE).get(partition.map()));
        if (!usage.isUnowned(lost) || !survivor.allocation().continuations().isEmpty()) {
            return;
        }
        usage.claim(lost);
        Finding finding = (mainLost ? UdfProblem.METADATA_DAMAGED : UdfProblem.MIRROR_DAMAGED)
                .at(
                        carrier.offsetOf(lost),
                        "the entry of the metadata " + (mainLost ? "file" : "mirror") + " is damaged");
        defects.addRaw(finding, "restore it from its twin", now -> {
            Bytes entry = survivor.node().bytes().copy();
            Bytes old = survivor.node().form().descriptors.in(carrier.read(lost));
            boolean ownBlocks = partition.isDuplicated() && holdsACopy(partition, survivor, old);
            if (ownBlocks) {
                survivor.node().form().descriptorsLength.set(entry, old.length());
                survivor.node().form().descriptors.in(entry).put(0, old);
            } else if (partition.isDuplicated()) {
                VolumeDescriptorUpdate records = new VolumeDescriptorUpdate(volume.session());
                records.change(
                        DescriptorType.LOGICAL_VOLUME,
                        descriptor -> PartitionMap.DUPLICATED.set(
                                LogicalVolumeDescriptor.MAPS
                                        .elementsIn(descriptor)
                                        .get(partition.reference()),
                                0));
                records.flush();
            }
            IcbTag.FILE_TYPE.set(IcbTag.of(entry), mainLost ? FileType.METADATA : FileType.METADATA_MIRROR);
            disc.device()
                    .write(carrier.offsetOf(lost), Tag.seal(entry, lost.block()).array());
        });
    }

    /** Whether a damaged entry's descriptors still lead to one run of blocks that starts as the survivor's do. */
    private boolean holdsACopy(MetadataPartition partition, MetadataFile survivor, Bytes descriptors)
            throws IOException {
        FileExtent extent = AllocationDescriptor.SHORT.read(
                descriptors, partition.underlying().reference());
        return descriptors.length() == AllocationDescriptor.SHORT.size()
                && extent.length() == survivor.node().size()
                && usage.exists(extent)
                && usage.isUnowned(extent.start())
                && volume.read(extent.start()).sameAs(volume.read(partition.address(0)));
    }

    /** After the tree is known: each block in use is the same in the metadata file and in its duplicate. */
    void compareMirror() throws IOException {
        MetadataPartition main = volume.first(MetadataPartition.class).orElse(null);
        MetadataPartition mirror = main == null ? null : main.duplicate().orElse(null);
        for (long block = 0;
                main != null && mirror != null && block < Math.min(main.length(), mirror.length());
                block++) {
            BlockAddress address = main.address(block);
            if (usage.isUnowned(address)) {
                continue;
            }
            Bytes first = main.read(address);
            Bytes second = mirror.read(address);
            if (!first.sameAs(second)) {
                // Reading has already turned to the mirror wherever the main copy is damaged.
                long offset = main.offsetOf(address);
                boolean mainLost = intactness(second) > intactness(first);
                Finding finding = (mainLost ? UdfProblem.METADATA_DAMAGED : UdfProblem.MIRROR_DAMAGED)
                        .at(
                                mainLost ? offset : mirror.offsetOf(address),
                                address + " differs between the metadata file and its mirror");
                defects.addRaw(
                        finding,
                        "copy the better one",
                        now -> disc.device().write(finding.offset(), (mainLost ? second : first).toArray()));
            }
        }
    }

    /** How many descriptors with a good tag and CRC start in a block. */
    private static long intactness(Bytes block) {
        return IntStream.iterate(0, at -> at < block.length(), at -> at + FileIdentifier.ALIGNMENT)
                .mapToObj(block::from)
                .mapToLong(rest -> Tag.typeOf(rest).isEmpty() ? 0 : Tag.hasValidCrc(rest) ? 2 : 1)
                .sum();
    }

    void checkFileSets(FileSetSequence sets) throws IOException {
        for (FileExtent extent : sets.extents()) {
            if (usage.exists(extent)) {
                usage.claim(extent.start().partition(), extent.blocks(disc.blockSize()), false);
            }
        }
        sets.descriptors().forEach(member -> usage.claim(member.address()));
        FileSetSequence.Descriptor current = sets.current();
        long offset = volume.offsetOf(current.address());
        List<Finding> findings = new ArrayList<>(
                Defects.fieldFindings(FileSetDescriptor.LAYOUT, current.bytes(), offset, "the file set descriptor"));
        if (!Tag.hasValidCrc(current.bytes())) {
            findings.add(UdfProblem.DESCRIPTOR_CRC.at(offset, "the file set descriptor has a wrong tag or CRC"));
        } else if (Tag.LOCATION.get(current.bytes()) != current.address().block()) {
            findings.add(
                    UdfProblem.TAG_LOCATION.at(offset, "the file set descriptor gives another location as its own"));
        }
        defects.tagFormFault(FileSetDescriptor.LAYOUT, current.bytes())
                .ifPresent(fault -> findings.add(UdfProblem.TAG_FORM.at(offset, "the file set descriptor " + fault)));
        if (volume.vat().isEmpty()
                && !FileSetDescriptor.LABEL.get(current.bytes()).equals(volume.label())) {
            findings.add(UdfProblem.LABELS_DIFFER.at(
                    offset, "the file set descriptor has another label than the logical volume"));
        }
        for (Finding finding : findings) {
            defects.add(
                    finding,
                    "correct and seal it",
                    Defects.Phase.ENTRIES,
                    mender -> mender.changeFileSet(descriptor -> {
                        Defects.correctFields(FileSetDescriptor.LAYOUT, descriptor);
                        FileSetDescriptor.LABEL.set(descriptor, volume.label());
                        Tag.VERSION.set(descriptor, defects.tagVersion());
                        Tag.seal(descriptor, current.address().block());
                    }));
        }
    }
}
