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

/** A session's partitions as one address space, with the facts that hold for all of them. */
public final class LogicalVolume implements AddressSpace {
    /** UDF uses at most three; a volume set has one for each member. */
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
        revision = new Revision(EntityId.REVISION.getInt(
                LogicalVolumeDescriptor.DOMAIN.in(session.logicalVolume().bytes())));
        int own = span == null
                ? 0
                : session.partitionMaps().stream()
                        .map(PartitionMap::volumeNumber)
                        .toList()
                        .indexOf(span.root().number());
        data = partitions.get(Math.max(0, own)).underlying();
    }

    /** Opens a session's volume, with the virtual allocation table at {@code vatSector} if that is given. */
    public static LogicalVolume open(Session session, OptionalLong vatSector) throws IOException {
        VolumeSetSpan span = VolumeSetSpan.of(session).orElse(null);
        List<Bytes> maps = session.partitionMaps();
        if (maps.isEmpty() || maps.size() > MAX_PARTITIONS) {
            throw new DamageException("the logical volume descriptor lists " + maps.size()
                    + " readable partitions; 1 to " + MAX_PARTITIONS + " are possible");
        }
        Map<Integer, PhysicalPartition> carriers = new HashMap<>();
        Partition[] partitions = new Partition[maps.size()];
        for (int i = 0; i < maps.size(); i++) {
            Layout kind = PartitionMap.layoutOf(maps.get(i));
            if (kind == PartitionMap.PHYSICAL || kind == PartitionMap.SPARABLE) {
                PhysicalPartition physical = span != null
                                && PartitionMap.volumeNumber(maps.get(i))
                                        != span.root().number()
                        ? span.partition(i, maps.get(i))
                        : physical(session, i, maps.get(i));
                carriers.putIfAbsent(PartitionMap.partitionNumber(maps.get(i)), physical);
                partitions[i] = physical;
            }
        }
        for (int i = 0; i < maps.size(); i++) {
            if (partitions[i] == null) {
                PhysicalPartition carrier = carriers.get(PartitionMap.partitionNumber(maps.get(i)));
                partitions[i] = carried(session, i, maps.get(i), carrier, vatSector);
            }
        }
        LogicalVolume volume = new LogicalVolume(
                session, IntegritySequence.read(session), List.of(partitions), span, OptionalLong.empty());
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
                disc.report(
                        UdfProblem.DESCRIPTOR_CRC,
                        used.sector(),
                        "every copy of the " + used.type().layout().name() + " has a wrong CRC");
            }
        }
        SparingMap sparing =
                PartitionMap.layoutOf(map) == PartitionMap.SPARABLE ? SparingMap.read(disc, map) : SparingMap.NONE;
        PhysicalPartition partition = new PhysicalPartition(disc, reference, descriptor, sparing, 0);
        long missing = disc.offsetOf(partition.sectors().end())
                - (disc.device().segments().isEmpty() ? disc.device().size() : disc.offsetOf(disc.last() + 1));
        // A partition that is filled by appending reaches to the end of the medium, not of the image.
        if (missing > 0 && !session.isSequential()) {
            disc.report(
                    UdfProblem.TRUNCATED,
                    disc.last(),
                    "the image is truncated: at least " + Sizes.exact(missing) + " are missing from its end");
        }
        return partition;
    }

    private static Partition carried(
            Session session, int reference, Bytes map, @Nullable PhysicalPartition carrier, OptionalLong vatSector)
            throws IOException {
        Layout kind = PartitionMap.layoutOf(map);
        if (carrier == null || (kind != PartitionMap.METADATA && kind != PartitionMap.VIRTUAL)) {
            throw new DamageException(
                    "partition map " + reference + " is of an unknown kind, or has no physical partition under it");
        }
        if (kind == PartitionMap.METADATA) {
            return MetadataPartition.read(reference, carrier, map);
        }
        if (vatSector.isEmpty()) {
            return new VirtualPartition(reference, carrier, Vat.findLast(carrier, session.last()));
        }
        long block = vatSector.getAsLong() - carrier.sectors().start();
        Optional<Vat> vat = block < 0 ? Optional.empty() : Vat.at(carrier, block);
        return new VirtualPartition(
                reference,
                carrier,
                vat.orElseThrow(() ->
                        new DamageException("there is no virtual allocation table at block " + vatSector.getAsLong())));
    }

    /** What is wrong with the integrity sequence, if anything. */
    public Optional<Finding> integrityFinding() {
        Optional<SectorDescriptor> current = integrity.current();
        if (current.isEmpty()) {
            return Optional.of(UdfProblem.INTEGRITY_MISSING.at(
                    disc().offsetOf(integrity.extents().get(0).start()),
                    "the logical volume integrity descriptor is missing or damaged"));
        }
        return isClosed()
                ? Optional.empty()
                : Optional.of(UdfProblem.INTEGRITY_OPEN
                        .at(
                                disc().offsetOf(current.get().sector()),
                                "the volume is marked open: it is mounted, or was not cleanly unmounted; check and repair it")
                        .harmlessIf(isMastered()));
    }

    /** The sectors kept for both volume descriptor sequences and the integrity sequence. */
    public Stream<Extent> sequenceExtents() {
        return Stream.of(session.main().extents(), session.reserve().extents(), integrity.extents())
                .flatMap(List::stream);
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

    /** The partition that holds files' data; of several the first, or in a set the root's. */
    public PhysicalPartition dataPartition() {
        return data;
    }

    /** The same, or in a set the partitions of all members. */
    public List<PhysicalPartition> dataPartitions() {
        return span == null
                ? List.of(data)
                : partitions.stream().map(Partition::underlying).toList();
    }

    /** Whether it lies on several members of a volume set. */
    public boolean spansVolumes() {
        return span != null;
    }

    /** Those of them that are there, without the root. */
    public Collection<VolumeSetMember> otherMembers() {
        return span == null ? List.of() : span.others().values();
    }

    /** The member that a partition lies on, in words; empty unless it {@link #spansVolumes}. */
    public Optional<String> memberNameOf(Partition partition) {
        return spansVolumes()
                ? Optional.of("member "
                        + PartitionMap.volumeNumber(session.partitionMaps().get(partition.reference())))
                : Optional.empty();
    }

    /** The volume as it was when a file set was recorded. */
    public LogicalVolume asOf(long fileSetNumber) {
        return new LogicalVolume(session, integrity, partitions, span, OptionalLong.of(fileSetNumber));
    }

    @Override
    public OptionalLong fileSet() {
        return fileSet;
    }

    public boolean isEarlierState() {
        return fileSet.isPresent();
    }

    /** Write-once, but written anywhere rather than only at the end. */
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

    /** A table closes a sequential volume, whose integrity descriptor stays open (UDF 2.2.11). */
    public boolean isClosed() {
        return vat().isPresent() || integrity.isClosed();
    }

    /** Whether this is the image of a pressed disc. */
    public boolean isMastered() {
        return dataPartition().accessType() == AccessType.READ_ONLY;
    }

    /** Whether it is write-once and not closed yet: by an anchor, or on WORM by the end of its integrity sequence. */
    public boolean isAppendable() {
        if (isWorm()) {
            return !integrity.isTerminated();
        }
        long table = vat().map(vat -> dataPartition().sectors().start() + vat.block())
                .orElse(-1L);
        // An anchor before the previous table closed that generation, not this one.
        long previous = vat().filter(vat -> vat.previousBlock() < vat.block())
                .map(vat -> dataPartition().sectors().start() + vat.previousBlock())
                .orElse(0L);
        return table >= 0
                && session.anchors().stream()
                        .filter(anchor -> anchor.sector() > previous)
                        .noneMatch(anchor -> anchor.sector() > table
                                || (anchor.sector() == table - AnchorPointer.DISTANCE
                                        && anchor.sector() > session.start() + AnchorPointer.DISTANCE));
    }

    public boolean isWriteOnce() {
        return vat().isPresent() || dataPartition().accessType() == AccessType.WRITE_ONCE;
    }

    public String label() {
        return vat().flatMap(Vat::label)
                .orElseGet(() -> LogicalVolumeDescriptor.LABEL.get(
                        session.logicalVolume().bytes()));
    }

    public Optional<FileCounts> counts() {
        return vat().flatMap(Vat::counts)
                .or(() -> integrity
                        .counts()
                        .map(counts -> new FileCounts(
                                IntegrityDescriptor.FILES.get(counts), IntegrityDescriptor.FOLDERS.get(counts))));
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

    /** A sequential volume's table has the highest ID so far (UDF 3.2.1.1). With no record at all, the sectors do. */
    public long nextUniqueId() {
        long recorded = integrity
                .current()
                .map(last -> IntegrityDescriptor.NEXT_UNIQUE_ID.get(last.bytes()))
                .orElse(disc().sectors());
        return Math.max(recorded, vat().map(vat -> vat.node().uniqueId() + 1).orElse(0L));
    }
}
