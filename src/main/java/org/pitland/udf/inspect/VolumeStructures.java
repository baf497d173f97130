package org.pitland.udf.inspect;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.layout.Layout;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.VolumeStructureDescriptor;
import org.pitland.udf.disc.IntegritySequence;
import org.pitland.udf.disc.RecognitionSequence;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.disc.VolumeDescriptorSequence;
import org.pitland.udf.disc.VolumeSetMember;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;

/**
 * Builds the top of the descriptor tree: the recognition sequence, the anchors, the descriptor sequences, and a node
 * for each partition, the file set, other members of a set and earlier sessions.
 */
public final class VolumeStructures {
    private final LogicalVolume volume;
    private final Session session;
    private final StructureFactory factory;

    public VolumeStructures(LogicalVolume volume) {
        this.volume = volume;
        session = volume.session();
        factory = new StructureFactory(volume);
    }

    public static VolumeStructures of(Session session) throws IOException {
        return new VolumeStructures(LogicalVolume.open(session, OptionalLong.empty()));
    }

    /**
     * The volume's free space. Blocks of other file systems on the image count as used, and beside HFS all blocks do.
     */
    public FreeSpaceMap freeSpace(ForeignExtents.Finder finder) throws IOException {
        OverlayDevice device = session.disc().device();
        ForeignExtents foreign = volume.hasHfs()
                ? ForeignExtents.filling(device.size())
                : finder.on(device, session.disc().offsetOf(session.start()));
        return new FreeSpaceMap(volume, all(), foreign);
    }

    public List<Structure> all() {
        List<Structure> top = ofSession(null);
        if (session.start() > 0) {
            top.add(new Structure(null, Structure.EARLIER_SESSIONS).withChildren(this::earlierSessions));
        }
        return top;
    }

    private List<Structure> ofSession(@Nullable Structure parent) {
        List<Structure> top = withoutFiles(parent);
        top.add(new FileStructures(volume).fileSet(parent));
        return top;
    }

    /** The top level without the file set, which does not exist yet while a volume is being formatted. */
    public List<Structure> withoutFiles(@Nullable Structure parent) {
        List<Structure> top = outsidePartitions(parent);
        PartitionStructures partitions = new PartitionStructures(volume, factory);
        for (Partition partition : volume.partitions()) {
            top.add(partitions.of(parent, partition));
        }
        for (VolumeSetMember member : volume.otherMembers()) {
            top.add(new Structure(parent, "Member " + member.number())
                    .withDetail(member.label())
                    .withChildren(self -> of(member.session()).outsidePartitions(null).stream()
                            .map(node -> node.moved(self, member.origin()))
                            .toList()));
        }
        return top;
    }

    /** The nodes for the structures that lie outside the partitions. */
    private List<Structure> outsidePartitions(@Nullable Structure parent) {
        List<Structure> top = new ArrayList<>();
        top.add(new Structure(parent, "Volume Recognition Sequence").withChildren(this::recognition));
        List<SectorDescriptor> anchors = session.anchors().stream()
                .sorted(Comparator.comparingLong(SectorDescriptor::sector))
                .toList();
        top.add(new Structure(parent, "Anchors")
                .withChildren(self -> anchors.stream()
                        .map(anchor -> factory.descriptor(self, anchor).withDetail("sector " + anchor.sector()))
                        .toList()));
        VolumeDescriptorSequence main = session.main();
        VolumeDescriptorSequence reserve = session.reserve();
        IntegritySequence integrity = volume.integrity();
        top.add(sequence(parent, "Main Volume Descriptor Sequence", main.extents(), main.descriptors()));
        top.add(sequence(parent, "Reserve Volume Descriptor Sequence", reserve.extents(), reserve.descriptors()));
        top.add(sequence(parent, "Integrity Sequence", integrity.extents(), integrity.descriptors()));
        return top;
    }

    /**
     * A node for the descriptor that a sector starts with, going by its tag alone. It serves for sectors that the tree
     * does not reach.
     */
    public Optional<Structure> recognise(long sector) throws IOException {
        return session.disc().descriptorAt(sector).map(found -> {
            int partition = volume.partitions().stream()
                    .filter(candidate -> candidate.blockAt(sector).isPresent())
                    .mapToInt(Partition::reference)
                    .max()
                    .orElse(0);
            return factory.descriptor(null, found, BlockUse.RESERVED, partition)
                    .withDetail("not reached from the anchors");
        });
    }

    private List<Structure> recognition(Structure parent) {
        RecognitionSequence recognition = session.recognition();
        Layout layout = VolumeStructureDescriptor.LAYOUT;
        List<Structure> members = new ArrayList<>();
        long offset = recognition.offset();
        for (String identifier : recognition.identifiers()) {
            // ISO 9660 shows its own descriptors.
            if (!identifier.equals("CD001")) {
                String title = requireNonNull(VolumeStructureDescriptor.NAMES.get(identifier));
                members.add(factory.titled(parent, title, layout, List.of(new ByteRange(offset, layout.size())), 0)
                        .withDetail(identifier)
                        .withBlocks(BlockUse.VOLUME, List.of(new ByteRange(offset, recognition.stride()))));
            }
            offset += recognition.stride();
        }
        return members;
    }

    private Structure sequence(
            @Nullable Structure parent, String title, List<Extent> extents, List<SectorDescriptor> descriptors) {
        ByteRange image = new ByteRange(0, session.disc().device().size());
        List<ByteRange> ranges = extents.stream()
                .map(extent -> session.disc().rangeOf(extent).intersect(image))
                .filter(range -> range.length() > 0)
                .toList();
        Structure node = new Structure(parent, title).withBlocks(BlockUse.RESERVED, ranges);
        return descriptors.isEmpty()
                ? node.withDetail("empty")
                : node.withChildren(self -> descriptors.stream()
                        .map(descriptor -> factory.descriptor(self, descriptor))
                        .toList());
    }

    private List<Structure> earlierSessions(Structure parent) throws IOException {
        return SessionSearch.before(session).stream()
                .map(earlier -> new Structure(parent, "Session at sector " + earlier.start())
                        .withDetail(earlier.label())
                        .withChildren(self -> of(earlier).ofSession(self)))
                .toList();
    }
}
