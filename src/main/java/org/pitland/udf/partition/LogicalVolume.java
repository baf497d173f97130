package org.pitland.udf.partition;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.disk.Disk;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.space.Extent;
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.AccessType;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.Membership;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.IntegritySequence;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.udf.icb.AddressSpace;
import org.pitland.volume.check.Finding;

/**
 * A session's logical volume: all of its partitions as one address space, and the facts that hold for the whole volume,
 * such as its label, revision and kind of medium.
 */
public final class LogicalVolume implements AddressSpace {
    /** A single UDF volume has at most three partitions, but a volume set has one for each member. */
    private static final int MAX_PARTITIONS = Membership.MAX_COUNT;

    private final Session session;
    private final IntegritySequence integrity;
    private final List<Partition> partitions;

    private final @Nullable VolumeSetSpan span;
    private final OptionalLong fileSet;
    private final PhysicalPartition data;
    private final Revision revision;

    private LogicalVolume(
            Session session,
            IntegritySequence integrity,
            List<Partition> partitions,
            @Nullable VolumeSetSpan span,
            OptionalLong fileSet) {
        this.session = session;
        this.integrity = integrity;
        this.partitions = partitions;
        this.span = span;
        this.fileSet = fileSet;
        revision = new Revision(EntityId.REVISION.getInt(LogicalVolumeDescriptor.DOMAIN.in(descriptor())));
        data = partitions.get(span == null ? 0 : span.rootReference()).underlying();
    }

    /**
     * Opens a session's volume. A virtual partition uses the table at {@code vatSector}, or by default the last table.
     */
    public static LogicalVolume open(Session session, OptionalLong vatSector) throws IOException {
        VolumeSetSpan span = VolumeSetSpan.of(session).orElse(null);
        List<Bytes> maps = session.partitionMaps();
        if (maps.isEmpty() || maps.size() > MAX_PARTITIONS) {
            throw new DamageException("the logical volume descriptor lists " + maps.size()
                    + " readable partitions; 1 to " + MAX_PARTITIONS + " are possible");
        }
        // Physical partitions come first, because virtual and metadata partitions are read through them.
        Map<Integer, PhysicalPartition> byNumber = new HashMap<>();
        Partition[] partitions = new Partition[maps.size()];
        for (int i = 0; i < maps.size(); i++) {
            Bytes map = maps.get(i);
            Layout kind = PartitionMap.layoutOf(map);
            if (kind == PartitionMap.PHYSICAL || kind == PartitionMap.SPARABLE) {
                PhysicalPartition physical =
                        span == null || span.isOnRoot(map) ? physical(session, i, map) : span.partition(i, map);
                byNumber.putIfAbsent(PartitionMap.partitionNumber(map), physical);
                partitions[i] = physical;
            }
        }
        for (int i = 0; i < maps.size(); i++) {
            if (partitions[i] == null) {
                PhysicalPartition underlying = byNumber.get(PartitionMap.partitionNumber(maps.get(i)));
                partitions[i] = metadataOrVirtual(session, i, maps.get(i), underlying, vatSector);
            }
        }
        IntegritySequence integrity = IntegritySequence.read(session);
        LogicalVolume volume = new LogicalVolume(session, integrity, List.of(partitions), span, OptionalLong.empty());
        volume.integrityFinding().ifPresent(session.disc().findings()::add);
        return volume;
    }

    private static PhysicalPartition physical(Session session, int reference, Bytes map) throws IOException {
        Disc disc = session.disc();
        int number = PartitionMap.partitionNumber(map);
        SectorDescriptor descriptor = session.partition(number)
                .orElseThrow(() -> new DamageException("the descriptor of partition " + number + " is missing"));
        for (SectorDescriptor used : List.of(descriptor, session.logicalVolume())) {
            if (!Tag.hasValidCrc(used.bytes())) {
                String name = used.type().layout().name();
                disc.report(UdfProblem.DESCRIPTOR_CRC, used.sector(), "every copy of the " + name + " has a wrong CRC");
            }
        }
        SparingMap sparing =
                PartitionMap.layoutOf(map) == PartitionMap.SPARABLE ? SparingMap.read(disc, map) : SparingMap.NONE;
        PhysicalPartition partition = new PhysicalPartition(disc, reference, descriptor, sparing, 0);
        long missing = disc.offsetOf(partition.sectors().end())
                - (disc.device().segments().isEmpty() ? disc.device().size() : disc.offsetOf(disc.last() + 1));
        // A partition that is filled by appending reaches to the end of the medium, not of the image.
        if (missing > 0 && !session.isSequential()) {
            String message = "the image is truncated: at least " + Sizes.exact(missing) + " are missing from its end";
            disc.report(UdfProblem.TRUNCATED, disc.last(), message);
        }
        return partition;
    }

    private static Partition metadataOrVirtual(
            Session session, int reference, Bytes map, @Nullable PhysicalPartition underlying, OptionalLong vatSector)
            throws IOException {
        Layout kind = PartitionMap.layoutOf(map);
        if (underlying == null || (kind != PartitionMap.METADATA && kind != PartitionMap.VIRTUAL)) {
            throw new DamageException(
                    "partition map " + reference + " is of an unknown kind, or has no physical partition under it");
        }
        if (kind == PartitionMap.METADATA) {
            return MetadataPartition.read(reference, underlying, map);
        }
        if (vatSector.isEmpty()) {
            return new VirtualPartition(reference, underlying, Vat.findLast(underlying, session.last()));
        }
        long block = vatSector.getAsLong() - underlying.sectors().start();
        Optional<Vat> vat = block < 0 ? Optional.empty() : Vat.at(underlying, block);
        if (vat.isEmpty()) {
            throw new DamageException("there is no virtual allocation table at block " + vatSector.getAsLong());
        }
        return new VirtualPartition(reference, underlying, vat.get());
    }

    /** What is wrong with the integrity sequence, if anything. */
    public Optional<Finding> integrityFinding() {
        Optional<SectorDescriptor> current = integrity.current();
        if (current.isEmpty()) {
            String message = "the logical volume integrity descriptor is missing or damaged";
            return Optional.of(disc().finding(
                            UdfProblem.INTEGRITY_MISSING,
                            integrity.extents().get(0).start(),
                            message));
        }
        String message = "the volume is marked open: it is mounted, or was not cleanly unmounted; check and repair it";
        Finding open = disc().finding(UdfProblem.INTEGRITY_OPEN, current.get().sector(), message);
        return isClosed() ? Optional.empty() : Optional.of(open.harmlessIf(isMastered()));
    }

    /** The sectors kept for both volume descriptor sequences and the integrity sequence. */
    public Stream<Extent> sequenceExtents() {
        return Stream.of(session.main().extents(), session.reserve().extents(), integrity.extents())
                .flatMap(List::stream);
    }

    /** The anchors, and then the descriptors of the main, the reserve and the integrity sequence. */
    public List<SectorDescriptor> sectorDescriptors() {
        return Stream.concat(session.descriptors(), integrity.descriptors().stream())
                .toList();
    }

    /** The prevailing logical volume descriptor. */
    public Bytes descriptor() {
        return session.logicalVolume().bytes();
    }

    /** The descriptor version and serial number that new descriptors get. */
    public Tag.Style tags() {
        return Tag.Style.of(descriptor());
    }

    @Override
    public Disc disc() {
        return session.disc();
    }

    public Session session() {
        return session;
    }

    public IntegritySequence integrity() {
        return integrity;
    }

    public List<Partition> partitions() {
        return partitions;
    }

    public Partition partition(int reference) throws DamageException {
        if (reference < 0 || reference >= partitions.size()) {
            throw new DamageException("there is no partition " + reference);
        }
        return partitions.get(reference);
    }

    /** The physical partition that holds file data. In a volume set this is the partition of the root member. */
    public PhysicalPartition dataPartition() {
        return data;
    }

    /** The {@link #dataPartition}, or in a volume set the partitions of all members. */
    public List<PhysicalPartition> dataPartitions() {
        return span == null
                ? List.of(data)
                : partitions.stream().map(Partition::underlying).toList();
    }

    /** Whether the logical volume lies on several members of a volume set. */
    public boolean spansVolumes() {
        return span != null;
    }

    /** The members of the volume set that are present, without the root member. */
    public Collection<VolumeSetMember> otherMembers() {
        return span == null ? List.of() : span.others().values();
    }

    /** The member that a partition lies on, such as "member 2"; empty unless the volume {@link #spansVolumes}. */
    public Optional<String> memberNameOf(Partition partition) {
        Bytes map = session.partitionMaps().get(partition.reference());
        return spansVolumes() ? Optional.of("member " + PartitionMap.volumeNumber(map)) : Optional.empty();
    }

    /** The volume as it was when a file set was recorded. */
    public LogicalVolume asOf(long fileSetNumber) {
        return new LogicalVolume(session, integrity, partitions, span, OptionalLong.of(fileSetNumber));
    }

    @Override
    public OptionalLong fileSet() {
        return fileSet;
    }

    /** Whether the volume is write-once without a virtual allocation table, so that any blank block may be written. */
    public boolean isWorm() {
        return vat().isEmpty() && isWriteOnce();
    }

    public <P extends Partition> Optional<P> first(Class<P> kind) {
        for (Partition partition : partitions) {
            if (kind.isInstance(partition)) {
                return Optional.of(kind.cast(partition));
            }
        }
        return Optional.empty();
    }

    public Optional<Vat> vat() {
        return first(VirtualPartition.class).map(VirtualPartition::vat);
    }

    @Override
    public Extent sectorsOf(BlockAddress start, long count) throws DamageException {
        return partition(start.partition()).sectorsOf(start, count);
    }

    @Override
    public Optional<AddressSpace> mirror() {
        return first(MetadataPartition.class)
                .flatMap(MetadataPartition::duplicate)
                .map(duplicate -> {
                    List<Partition> mirrored = new ArrayList<>(partitions);
                    mirrored.set(duplicate.reference(), duplicate);
                    return new LogicalVolume(session, integrity, mirrored, span, fileSet);
                });
    }

    /**
     * Whether the volume is marked consistent. A volume with a virtual allocation table always is: its integrity
     * descriptor stays open, and the table marks the consistent state (UDF 2.2.11).
     */
    public boolean isClosed() {
        return vat().isPresent() || integrity.isClosed();
    }

    /** Whether the partition's access type is read-only, as in the image of a pressed disc. */
    public boolean isMastered() {
        return dataPartition().accessType() == AccessType.READ_ONLY;
    }

    /** Whether this is a mastered image that also has an HFS side, which Pitland cannot read. */
    public boolean hasHfs() throws IOException {
        return isMastered() && new Disk(disc().device()).hasHfs();
    }

    /**
     * Whether the volume is write-once and can still be added to. A WORM volume is closed by a terminator in its
     * integrity sequence. A sequential volume is closed by an anchor after its table, or 256 sectors before it.
     */
    public boolean isAppendable() {
        Vat vat = vat().orElse(null);
        if (vat == null) {
            return isWorm() && !integrity.isTerminated();
        }
        long table = data.sectorOf(vat.block());
        // An anchor before the previous table closed an earlier generation, and so does not count.
        long previous = vat.previousBlock() < vat.block() ? data.sectorOf(vat.previousBlock()) : 0;
        long firstAnchor = session.start() + AnchorPointer.DISTANCE;
        return session.anchors().stream()
                .mapToLong(SectorDescriptor::sector)
                .filter(sector -> sector > previous)
                .noneMatch(
                        sector -> sector > table || (sector == table - AnchorPointer.DISTANCE && sector > firstAnchor));
    }

    public boolean isWriteOnce() {
        return vat().isPresent() || dataPartition().accessType() == AccessType.WRITE_ONCE;
    }

    public String label() {
        return vat().flatMap(Vat::label).orElseGet(session::label);
    }

    /** The counts in the virtual allocation table, or else in the integrity descriptor, if either records them. */
    public Optional<FileCounts> counts() {
        return vat().flatMap(Vat::counts).or(() -> integrity.counts().map(FileCounts::read));
    }

    /** The revision that the volume was formatted in. */
    public Revision revision() {
        return revision;
    }

    public Revision revisionToRead() {
        return recordedRevision(VirtualAllocationTable.MIN_READ, IntegrityDescriptor.MIN_READ);
    }

    public Revision revisionToWrite() {
        return Collections.max(
                List.of(revision(), recordedRevision(VirtualAllocationTable.MIN_WRITE, IntegrityDescriptor.MIN_WRITE)));
    }

    private Revision recordedRevision(NumberField inTable, NumberField inIntegrity) {
        return vat().filter(Vat::hasHeader)
                .map(vat -> inTable.getInt(vat.table()))
                .or(() -> integrity.counts().map(inIntegrity::getInt))
                .filter(code -> code != 0)
                .map(Revision::new)
                .orElseGet(this::revision);
    }

    /**
     * The next unique ID to give out. On a sequential volume the table's entry has the highest ID so far (UDF 3.2.1.1).
     * Without an integrity descriptor, the number of sectors serves as a guess.
     */
    public long nextUniqueId() {
        long recorded = integrity
                .current()
                .map(last -> IntegrityDescriptor.NEXT_UNIQUE_ID.get(last.bytes()))
                .orElse(disc().sectors());
        return Math.max(recorded, vat().map(vat -> vat.node().uniqueId() + 1).orElse(0L));
    }
}
