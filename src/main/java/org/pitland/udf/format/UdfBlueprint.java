package org.pitland.udf.format;

import static org.pitland.text.OptionException.check;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.disk.MasterBootRecord;
import org.pitland.io.ByteRange;
import org.pitland.io.Fill;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Segment;
import org.pitland.layout.Bytes;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.Membership;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.edit.UdfEditor;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.inspect.UsedSpace;
import org.pitland.udf.inspect.VolumeStructures;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.tree.VolumeLabels;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Medium;
import org.pitland.volume.format.VolumePreview;
import org.pitland.volume.report.Report;

/** An empty UDF volume. Making one checks every option; nothing is written before {@link #writeTo}. */
public final class UdfBlueprint implements Blueprint {
    /** The file set descriptor and its terminator, the root's ICB and directory, and a table's continuation. */
    public static final int FIRST_BLOCKS = 6;

    /** The shortest track that a CD-R takes. */
    private static final int MIN_CD_TRACK = 300;

    private final FormatSettings options;
    private final boolean sealed;
    private final Profile profile;
    private final UdfGeometry geometry;
    private final NewVolumeDescriptors descriptors;

    /** A member of a set. It is left open, to be filled. */
    UdfBlueprint(FormatSettings options, Membership membership, Instant now) {
        this(options, now, false, membership);
        check(descriptors.fitSequence(), "--blocksize", "is too small to list " + membership.count() + " members");
    }

    /**
     * Plans a volume of the size that the settings give.
     *
     * @param sealed whether it is protected or closed at once, if the settings ask for that; else that is left until it is filled
     * @throws OptionException naming the option at fault
     */
    UdfBlueprint(FormatSettings options, Instant now, boolean sealed, @Nullable Membership membership) {
        this.options = options;
        this.sealed = sealed;
        profile = Profile.of(options);
        String sizeOption = options.has(CommonOptions.BLOCKS) ? "BLOCKS" : "--size";
        check(
                options.has(CommonOptions.BLOCKS) || options.has(CommonOptions.SIZE),
                "--size",
                "a new image needs a size, or a number of blocks");
        long blocks = options.get(CommonOptions.BLOCKS, options.get(CommonOptions.SIZE, 0L) / profile.blockSize());
        check(
                blocks <= UdfGeometry.MAX_BLOCKS,
                sizeOption,
                "UDF counts at most " + UdfGeometry.MAX_BLOCKS + " blocks, which is "
                        + Sizes.rounded(UdfGeometry.MAX_BLOCKS * profile.blockSize())
                        + " at this block size; choose larger blocks");
        long needed = ownBlocks(profile, options);
        if (blocks <= options.get(UdfOptions.START_BLOCK, 0L) || roomIn(profile, options, blocks) < needed) {
            long least = blocksFor(options, 0);
            throw new OptionException(
                    sizeOption,
                    "too small: this volume needs at least " + least + " blocks, which is "
                            + Sizes.exact(least * profile.blockSize()));
        }
        check(
                options.get(UdfOptions.START_BLOCK, 0L) + options.get(UdfOptions.MIN_BLOCKS, 0L) <= blocks,
                "--minblocks",
                "is more than the volume's blocks");
        geometry = membership == null
                ? UdfGeometry.of(profile, options, blocks)
                : UdfGeometry.of(profile, options, blocks).forSet();
        PartitionPlan plan =
                new PartitionPlan(profile, geometry.partition().length(), options.find(UdfOptions.METADATA_BLOCKS));
        Map<String, String> names = UdfOptions.identifiersIn(options);
        descriptors = new NewVolumeDescriptors(
                profile,
                geometry,
                plan,
                VolumeLabels.defaults(now, Objects.hash(names, blocks)).with(names, now),
                options.is(UdfOptions.READ_ONLY) && sealed ? EntityId.SOFT_PROTECT : 0,
                now,
                membership);
    }

    private static long roomIn(Profile profile, FormatSettings options, long blocks) {
        return new PartitionPlan(
                        profile,
                        UdfGeometry.of(profile, options, blocks).partition().length(),
                        options.find(UdfOptions.METADATA_BLOCKS))
                .room();
    }

    private static long ownBlocks(Profile profile, FormatSettings options) {
        return (profile.metadata() ? 0L : FIRST_BLOCKS)
                + (options.is(UdfOptions.CLOSED) && profile.virtual() ? AnchorPointer.DISTANCE + 1 : 0);
    }

    /** The fewest blocks of a volume with these options that leaves so many free. */
    public static long blocksFor(FormatSettings options, long free) {
        Profile profile = Profile.of(options);
        long needed = free + ownBlocks(profile, options);
        long blocks = Math.max(
                options.get(UdfOptions.START_BLOCK, 0L) + AnchorPointer.DISTANCE + 1,
                options.get(UdfOptions.START_BLOCK, 0L) + needed);
        for (long lack; (lack = needed - roomIn(profile, options, blocks)) > 0; ) {
            blocks += lack;
        }
        long least = options.get(UdfOptions.START_BLOCK, 0L) + options.get(UdfOptions.MIN_BLOCKS, 0L);
        long rounded = Extent.roundUp(Math.max(blocks, least), profile.packetLength());
        // A few more blocks can bring the third anchor, and so less room.
        long missing = needed - roomIn(profile, options, rounded);
        return missing > 0 ? blocksFor(options, free + missing) : rounded;
    }

    public long size() {
        return geometry.blocks() * profile.blockSize();
    }

    /** The bytes that files and folders can take. */
    public long freeBytes() {
        return (descriptors.plan().freeBlocks() - ownBlocks(profile, options)) * profile.blockSize();
    }

    @Override
    public void writeTo(OverlayDevice device) throws IOException {
        writeDescriptors(device);
        writeFileSet(editContextOn(device, 0));
    }

    private long end() {
        return profile.virtual() ? geometry.partition().start() + 1 : geometry.blocks();
    }

    /** Writes all that the engine needs before it can allocate. */
    void writeDescriptors(OverlayDevice device) throws IOException {
        Disc disc = new Disc(device, profile.blockSize(), new FindingLog());
        clear(disc, end());
        descriptors.writeTo(disc);
        new PartitionFormatter(descriptors, disc).write();
    }

    /**
     * From here on it is the engine's work, as any edit is. The partitions from {@code firstNew} on are this
     * blueprint's.
     */
    EditContext editContextOn(OverlayDevice device, int firstNew) throws IOException {
        VolumeChoice selection =
                VolumeChoice.NEWEST.withBlockSize(profile.blockSize()).withSession(geometry.start(), end() - 1);
        LogicalVolume volume = LogicalVolume.open(
                SessionSearch.find(device, selection, new FindingLog()).orElseThrow(), OptionalLong.empty());
        FreeSpaceMap vacancy = new FreeSpaceMap(
                volume, new UsedSpace(volume, new VolumeStructures(volume).withoutFiles(null)), ForeignExtents.NONE);
        EditContext workspace = new EditContext(vacancy, null, descriptors.now());
        for (int partition = firstNew;
                profile.space() != null
                        && !profile.space().isBitmap()
                        && partition < Math.max(1, descriptors.spanned());
                partition++) {
            vacancy.fillNewTable(partition, descriptors.plan().freeRuns());
            workspace.blocks().touch(partition);
        }
        return workspace;
    }

    /** Erases what an earlier volume may have left where readers would find it. */
    private void clear(Disc disc, long end) throws IOException {
        OverlayDevice device = disc.device();
        device.resize(profile.virtual() ? disc.offsetOf(end) : Math.max(device.size(), disc.offsetOf(end)));
        Extent partition = geometry.partition();
        long first = profile.bootAreaOf(options).use() == UdfOptions.BootArea.Use.PRESERVE
                ? geometry.recognition().start()
                : geometry.start();
        List<Extent> stale = profile.isWorm() || profile.virtual()
                ? List.of(Extent.between(first, end))
                : List.of(Extent.between(first, partition.start()), Extent.between(partition.end(), end));
        ByteRange existing = new ByteRange(0, device.saved().size());
        for (Extent sectors : stale) {
            device.place(disc.rangeOf(sectors).intersect(existing), Fill.ZEROS, 0);
        }
        if (profile.bootAreaOf(options).use() == UdfOptions.BootArea.Use.MBR) {
            int sectorSize = profile.bootAreaOf(options).sectorSize().orElse(Disc.MIN_BLOCK_SIZE);
            device.write(
                    0,
                    MasterBootRecord.spanning(
                                    size() / sectorSize,
                                    descriptors.names().fullvsid().hashCode())
                            .array());
        }
    }

    void writeFileSet(EditContext workspace) throws IOException {
        int partition = descriptors.entryPartition();
        long blocks = descriptors.fileSetExtent().blocks(profile.blockSize()).length();
        BlockAddress address = workspace.blocks().allocateRun(partition, blocks);
        int allocation = switch (options.get(
                UdfOptions.ROOT_ALLOCATION,
                profile.embeds() ? UdfOptions.RootAllocation.INICB : UdfOptions.RootAllocation.SHORT)) {
            case INICB -> AllocationDescriptor.EMBEDDED;
            case SHORT -> AllocationDescriptor.SHORT.code();
            case LONG -> AllocationDescriptor.LONG.code();
        };
        FileEntry form =
                options.is(UdfOptions.NO_EXTENDED_ENTRY) ? FileEntry.PLAIN : FileEntry.forRevision(profile.revision());
        FileExtent root =
                UdfEditor.createRoot(workspace, partition, form, allocation, profile.strategy(), rootAttributes());
        workspace.blocks().write(address, Tag.seal(descriptors.fileSet(root), address.block()));
        if (blocks > 1) {
            Bytes second = profile.isWorm()
                    ? Bytes.zeroed(profile.blockSize())
                    : Tag.seal(
                            descriptors.tags().begin(DescriptorType.TERMINATOR, profile.blockSize()),
                            address.block() + 1);
            workspace.blocks().write(address.plus(1), second);
        }
        if (profile.virtual()) {
            workspace.blocks().virtual().endDiscAt(this::tableEnd);
        }
        if (options.is(UdfOptions.CLOSED) && sealed) {
            workspace.closeDisc();
        }
        workspace.finish();
    }

    /** The sector after the first table: on a packet's boundary, and late enough for the track to be burned. */
    private long tableEnd(long earliest) {
        long least = options.get(UdfOptions.MIN_BLOCKS, profile.medium() == Medium.CDR ? MIN_CD_TRACK : 0L);
        return Extent.roundUp(Math.max(earliest, geometry.start() + least), profile.packetLength());
    }

    /** As mkudffs reports a new volume. */
    @Override
    public Report report() {
        VolumeLabels names = descriptors.names();
        List<Report.Fact> facts = new ArrayList<>(List.of(
                new Report.Fact("label", names.lvid()),
                new Report.Fact("uuid", names.volumeSet().uuid()),
                new Report.Fact("blocksize", (long) profile.blockSize()),
                new Report.Fact("blocks", geometry.blocks()),
                new Report.Fact("udfrev", profile.revision().toString())));
        if (geometry.start() > 0) {
            facts.add(new Report.Fact("startblock", geometry.start()));
        }
        if (profile.virtual()) {
            facts.add(new Report.Fact("vatblock", writtenSize() / profile.blockSize() - 1));
        }
        List<Report.Region> regions = new ArrayList<>(geometry.regions());
        String boot = profile.bootAreaOf(options).use() == UdfOptions.BootArea.Use.PRESERVE
                ? "RESERVED"
                : profile.bootAreaOf(options).use().name();
        regions.add(new Report.Region(geometry.start(), geometry.recognition().start() - geometry.start(), boot));
        geometry.gaps()
                .forEach(gap -> regions.add(new Report.Region(
                        gap.start(), gap.length(), profile.medium() == Medium.HD ? "ERASE" : "USPACE")));
        regions.sort(Comparator.comparingLong(Report.Region::start));
        return new Report(facts, regions);
    }

    private long writtenSize() {
        try (Overlay trial = new Overlay(new MemoryDevice(0))) {
            writeTo(trial);
            return trial.size();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Attributes rootAttributes() {
        return UdfOptions.rootAttributes(
                options, Attributes.of(0755, descriptors.now()).withOwner(0, 0));
    }

    public String label() {
        return descriptors.names().lvid();
    }

    public long startSector() {
        return geometry.start();
    }

    /** The first of the sectors that a bridge keeps for ISO 9660. */
    public long firstReservedSector() {
        return geometry.anchors().get(0) + 1;
    }

    @Override
    public VolumePreview preview() {
        boolean writable =
                !profile.medium().isMastered() && !options.is(UdfOptions.READ_ONLY) && !options.is(UdfOptions.CLOSED);
        return new VolumePreview.Regions(
                profile.medium(),
                profile.revision().toString(),
                profile.revision().toRead().toString(),
                profile.blockSize(),
                profile.partitionKind(),
                writable,
                size(),
                freeBytes(),
                report().regions());
    }

    @Override
    public List<Segment> segments() {
        return List.of();
    }
}
