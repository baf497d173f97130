package org.pitland.udf.format;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AccessType;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.CharacterSet;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileSetDescriptor;
import org.pitland.udf.descriptor.ImplementationUseDescriptor;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.Membership;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.PrimaryVolumeDescriptor;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.SparingTable;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.descriptor.UnallocatedSpaceDescriptor;
import org.pitland.udf.descriptor.VolumeDescriptorPointer;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.RecognitionSequence;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.tree.VolumeLabels;

/**
 * Makes and writes the descriptors of a new volume that lie outside its partition, and makes its file set descriptor.
 *
 * @param protection the write-protect flags of the domain identifiers
 * @param membership null unless the volume is a member of a volume set
 */
record NewVolumeDescriptors(
        Profile profile,
        UdfGeometry geometry,
        PartitionPlan plan,
        VolumeLabels names,
        int protection,
        Instant now,
        @Nullable Membership membership) {
    /** The number of members that the logical volume lies on; 0 unless it spans a volume set. */
    int spanned() {
        return membership == null || membership.standalone() ? 0 : membership.count();
    }

    Tag.Style tags() {
        return new Tag.Style(profile.revision().descriptorVersion(), 1);
    }

    /** The partition that holds the file set and the entries, which is always the one that is mapped last. */
    int entryPartition() {
        int lastMap = profile.virtual() || profile.metadata() ? 1 : 0;
        return spanned() > 0 ? spanned() - 1 : lastMap;
    }

    /**
     * The extent of the file set descriptor and, except in a virtual partition, its terminator. These are the
     * partition's first free blocks, so they are the ones that the allocator will give out first.
     */
    FileExtent fileSetExtent() {
        long block = profile.virtual() || profile.metadata() ? 0 : plan.freedSet.end();
        return FileExtent.recorded(
                (profile.virtual() ? 1L : 2L) * profile.blockSize(), new BlockAddress(entryPartition(), block));
    }

    void writeTo(Disc disc) throws IOException {
        RecognitionSequence.write(disc, disc.offsetOf(geometry.recognition().start()), profile.revision());
        for (Extent sequence : List.of(geometry.main(), geometry.reserve())) {
            long sector = sequence.start();
            int number = 0;
            for (Bytes descriptor : List.of(primary(), logicalVolume(), partition(), unallocated(), information())) {
                VolumeDescriptorPointer.SEQUENCE_NUMBER.set(descriptor, ++number);
                disc.write(sector, descriptor);
                sector += Extent.blocksFor(descriptor.length(), profile.blockSize());
            }
            disc.write(sector, tags().begin(DescriptorType.TERMINATOR));
        }
        Bytes integrity = integrity();
        disc.write(geometry.integrity().start(), integrity);
        if (!profile.isWorm()) {
            long after = geometry.integrity().start() + Extent.blocksFor(integrity.length(), profile.blockSize());
            disc.write(after, tags().begin(DescriptorType.TERMINATOR));
        }
        for (Extent table : geometry.sparingTables()) {
            disc.write(table.start(), sparingTable());
        }
        for (long sector : geometry.anchors()) {
            Bytes anchor = tags().begin(DescriptorType.ANCHOR);
            SectorExtent.write(AnchorPointer.MAIN.in(anchor), geometry.main(), profile.blockSize());
            SectorExtent.write(AnchorPointer.RESERVE.in(anchor), geometry.reserve(), profile.blockSize());
            disc.write(sector, anchor);
        }
    }

    private Bytes primary() {
        Bytes descriptor = tags().begin(DescriptorType.PRIMARY_VOLUME);
        PrimaryVolumeDescriptor.VOLUME_ID.set(descriptor, names.vid());
        PrimaryVolumeDescriptor.VOLUME_NUMBER.set(descriptor, 1);
        PrimaryVolumeDescriptor.MAX_VOLUME_NUMBER.set(descriptor, 1);
        PrimaryVolumeDescriptor.LEVEL.set(descriptor, 2);
        PrimaryVolumeDescriptor.MAX_LEVEL.set(descriptor, profile.accessType() == AccessType.READ_ONLY ? 2 : 3);
        PrimaryVolumeDescriptor.CHARACTER_SETS.set(descriptor, 1);
        PrimaryVolumeDescriptor.MAX_CHARACTER_SETS.set(descriptor, 1);
        PrimaryVolumeDescriptor.VOLUME_SET_ID.set(descriptor, names.fullvsid());
        CharacterSet.setOsta(PrimaryVolumeDescriptor.CHARACTER_SET.in(descriptor));
        CharacterSet.setOsta(PrimaryVolumeDescriptor.EXPLANATORY_SET.in(descriptor));
        EntityId.setPitland(PrimaryVolumeDescriptor.APPLICATION.in(descriptor));
        Timestamp.write(PrimaryVolumeDescriptor.RECORDED.in(descriptor), now);
        EntityId.setPitland(PrimaryVolumeDescriptor.IMPLEMENTATION.in(descriptor));
        PrimaryVolumeDescriptor.FLAGS.set(descriptor, 1);
        if (membership != null) {
            PrimaryVolumeDescriptor.VOLUME_ID.set(descriptor, membership.label(names.vid()));
            membership.writeTo(descriptor);
        }
        return descriptor;
    }

    private Bytes logicalVolume() {
        List<Bytes> maps = partitionMaps();
        Bytes table = Bytes.joining(maps);
        Bytes descriptor =
                tags().begin(DescriptorType.LOGICAL_VOLUME, LogicalVolumeDescriptor.LAYOUT.size() + table.length());
        CharacterSet.setOsta(LogicalVolumeDescriptor.CHARACTER_SET.in(descriptor));
        LogicalVolumeDescriptor.LABEL.set(descriptor, names.lvid());
        LogicalVolumeDescriptor.BLOCK_SIZE.set(descriptor, profile.blockSize());
        setDomain(LogicalVolumeDescriptor.DOMAIN.in(descriptor));
        AllocationDescriptor.LONG.write(LogicalVolumeDescriptor.FILE_SET.in(descriptor), fileSetExtent());
        LogicalVolumeDescriptor.MAPS_LENGTH.set(descriptor, table.length());
        LogicalVolumeDescriptor.MAP_COUNT.set(descriptor, maps.size());
        EntityId.setPitland(LogicalVolumeDescriptor.IMPLEMENTATION.in(descriptor));
        SectorExtent.write(LogicalVolumeDescriptor.INTEGRITY.in(descriptor), geometry.integrity(), profile.blockSize());
        LogicalVolumeDescriptor.MAPS.in(descriptor).put(0, table);
        return descriptor;
    }

    private void setDomain(Bytes id) {
        EntityId.set(id, EntityId.UDF_DOMAIN, profile.revision());
        EntityId.DOMAIN_FLAGS.set(id, protection);
    }

    /**
     * Whether the logical volume descriptor with all its maps, the four other descriptors and the terminator fit in a
     * sequence.
     */
    boolean fitSequence() {
        return Extent.blocksFor(logicalVolume().length(), profile.blockSize()) + 5
                <= geometry.main().length();
    }

    private List<Bytes> partitionMaps() {
        if (spanned() > 0) {
            return IntStream.rangeClosed(1, spanned())
                    .mapToObj(number -> PartitionMap.ofMember(number, profile.revision()))
                    .toList();
        }
        Bytes first = profile.sparingTables() > 0
                ? sparableMap()
                : PartitionMap.begin(PartitionMap.PHYSICAL, profile.revision());
        if (profile.virtual()) {
            return List.of(first, PartitionMap.begin(PartitionMap.VIRTUAL, profile.revision()));
        }
        return profile.metadata() ? List.of(first, metadataMap()) : List.of(first);
    }

    private Bytes sparableMap() {
        Bytes map = PartitionMap.begin(PartitionMap.SPARABLE, profile.revision());
        PartitionMap.PACKET_LENGTH.set(map, profile.packetLength());
        PartitionMap.TABLE_COUNT.set(map, profile.sparingTables());
        PartitionMap.TABLE_SIZE.set(map, sparingTable().length());
        for (int i = 0; i < profile.sparingTables(); i++) {
            PartitionMap.TABLES.get(i).set(map, geometry.sparingTables().get(i).start());
        }
        return map;
    }

    private Bytes metadataMap() {
        Bytes map = PartitionMap.begin(PartitionMap.METADATA, profile.revision());
        PartitionMap.METADATA_FILE.set(map, plan.metadataEntry);
        PartitionMap.MIRROR_FILE.set(map, plan.mirrorEntry);
        PartitionMap.BITMAP_FILE.set(
                map, profile.space() == null ? PartitionMap.BITMAP_FILE.maximum() : plan.bitmapEntry);
        PartitionMap.ALLOCATION_UNIT.set(map, plan.unit);
        PartitionMap.ALIGNMENT_UNIT.set(map, profile.packetLength());
        PartitionMap.DUPLICATED.set(map, profile.duplicated() ? 1 : 0);
        return map;
    }

    private Bytes sparingTable() {
        long packets = geometry.sparingArea().length() / profile.packetLength();
        Bytes table = tags().begin(DescriptorType.SPARING_TABLE, (int) SparingTable.sizeFor(packets));
        EntityId.set(SparingTable.KIND.in(table), SparingTable.IDENTIFIER, profile.revision());
        SparingTable.COUNT.set(table, packets);
        long sector = geometry.sparingArea().start();
        for (Bytes entry : SparingTable.ENTRIES.elementsIn(table)) {
            SparingTable.ORIGINAL.set(entry, SparingTable.AVAILABLE);
            SparingTable.MAPPED.set(entry, sector);
            sector += profile.packetLength();
        }
        return table;
    }

    private Bytes partition() {
        Bytes descriptor = tags().begin(DescriptorType.PARTITION);
        PartitionDescriptor.FLAGS.set(descriptor, 1);
        PartitionDescriptor.NUMBER.set(
                descriptor, membership == null || membership.standalone() ? 0 : membership.number() - 1L);
        String contents = "+" + profile.revision().nsrIdentifier();
        EntityId.IDENTIFIER.set(PartitionDescriptor.CONTENTS.in(descriptor), contents);
        PartitionDescriptor.ACCESS_TYPE.set(descriptor, profile.accessType().code());
        PartitionDescriptor.START.set(descriptor, geometry.partition().start());
        PartitionDescriptor.LENGTH.set(descriptor, geometry.partition().length());
        EntityId.setPitland(PartitionDescriptor.IMPLEMENTATION.in(descriptor));
        SpaceSet space = profile.space();
        if (space != null) {
            pointAt(plan.spaceSet, space.pointerIn(descriptor));
        }
        profile.freed().ifPresent(freed -> pointAt(plan.freedSet, freed.pointerIn(descriptor)));
        return descriptor;
    }

    private void pointAt(Extent blocks, Bytes pointer) {
        long length = blocks.length() * profile.blockSize();
        AllocationDescriptor.SHORT.write(pointer, FileExtent.recorded(length, new BlockAddress(0, blocks.start())));
    }

    private Bytes unallocated() {
        // Only a volume that can be rewritten has any use for its gaps.
        List<Extent> gaps = profile.space() == null || profile.isWorm() || profile.bridge()
                ? List.of()
                : geometry.gaps().stream().skip(1).toList();
        int size = UnallocatedSpaceDescriptor.LAYOUT.size() + gaps.size() * SectorExtent.LAYOUT.size();
        Bytes descriptor = tags().begin(DescriptorType.UNALLOCATED_SPACE, size);
        UnallocatedSpaceDescriptor.COUNT.set(descriptor, gaps.size());
        List<Bytes> slots = UnallocatedSpaceDescriptor.EXTENTS.elementsIn(descriptor);
        for (int i = 0; i < gaps.size(); i++) {
            SectorExtent.write(slots.get(i), gaps.get(i), profile.blockSize());
        }
        return descriptor;
    }

    private Bytes information() {
        Bytes descriptor = tags().begin(DescriptorType.IMPLEMENTATION_USE);
        Bytes kind = ImplementationUseDescriptor.KIND.in(descriptor);
        EntityId.set(kind, ImplementationUseDescriptor.LV_INFO, profile.revision());
        CharacterSet.setOsta(ImplementationUseDescriptor.CHARACTER_SET.in(descriptor));
        ImplementationUseDescriptor.LABEL.set(descriptor, names.lvid());
        ImplementationUseDescriptor.OWNER.set(descriptor, names.owner());
        ImplementationUseDescriptor.ORGANIZATION.set(descriptor, names.organization());
        ImplementationUseDescriptor.CONTACT.set(descriptor, names.contact());
        EntityId.setPitland(ImplementationUseDescriptor.IMPLEMENTATION.in(descriptor));
        return descriptor;
    }

    private Bytes integrity() {
        Bytes descriptor = IntegrityDescriptor.create(tags(), entryPartition() + 1, profile.revision(), now);
        IntegrityDescriptor.TYPE.set(
                descriptor, profile.virtual() ? IntegrityDescriptor.OPEN : IntegrityDescriptor.CLOSED);
        // The rows of a metadata partition are filled in when its root is made.
        long free = profile.accessType() == AccessType.READ_ONLY ? 0 : plan.freeBlocks();
        for (int partition = 0; partition < Math.max(1, spanned()); partition++) {
            IntegrityDescriptor.setSpace(descriptor, partition, free, plan.length);
        }
        return descriptor;
    }

    Bytes fileSet(FileExtent root) {
        Bytes descriptor = tags().begin(DescriptorType.FILE_SET, profile.blockSize());
        Timestamp.write(FileSetDescriptor.RECORDED.in(descriptor), now);
        FileSetDescriptor.LEVEL.set(descriptor, 3);
        FileSetDescriptor.MAX_LEVEL.set(descriptor, 3);
        FileSetDescriptor.CHARACTER_SETS.set(descriptor, 1);
        FileSetDescriptor.MAX_CHARACTER_SETS.set(descriptor, 1);
        CharacterSet.setOsta(FileSetDescriptor.LABEL_CHARACTER_SET.in(descriptor));
        FileSetDescriptor.LABEL.set(descriptor, names.lvid());
        CharacterSet.setOsta(FileSetDescriptor.CHARACTER_SET.in(descriptor));
        FileSetDescriptor.FILE_SET_ID.set(descriptor, names.fsid());
        AllocationDescriptor.LONG.write(FileSetDescriptor.ROOT.in(descriptor), root);
        setDomain(FileSetDescriptor.DOMAIN.in(descriptor));
        return descriptor;
    }
}
