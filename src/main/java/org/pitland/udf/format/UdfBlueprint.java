package org.pitland.udf.format;

import static java.util.Objects.requireNonNull;
import static org.pitland.text.OptionException.check;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.disk.MasterBootRecord;
import org.pitland.io.ByteRange;
import org.pitland.io.Fill;
import org.pitland.io.MemoryDevice;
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
import org.pitland.volume.format.Medium;
import org.pitland.volume.report.Report;

/** An empty UDF volume. Making one checks every option; nothing is written before {@link #writeTo}. */
public final class UdfBlueprint implements Blueprint {
    /** The file set descriptor and its terminator, the root's ICB and directory, and a table's continuation. */
    public static final int FIRST_BLOCKS = 6;

    /** The shortest track that a CD-R takes. */
    private static final int MIN_CD_TRACK = 300;

    private final FormatOptions options;
    private final boolean sealed;
    private final Profile profile;
    private final UdfGeometry geometry;
    private final NewVolumeDescriptors descriptors;

    /**
     * Plans a volume of the size that the options give. They must not change afterwards.
     *
     * @throws OptionException naming the option at fault
     */
    public UdfBlueprint(FormatOptions options, Instant now) {
        this(options, now, true, null);
    }

    /** A member of a set. It is left open, to be filled. */
    UdfBlueprint(FormatOptions options, Membership membership, Instant now) {
        this(options, now, false, membership);
        check(descriptors.fitSequence(), "--blocksize", "is too small to list " + membership.count() + " members");
    }

    private UdfBlueprint(FormatOptions options, Instant now, boolean sealed, @Nullable Membership membership) {
        this.options = options;
        this.sealed = sealed;
        profile = Profile.of(options);
        String sizeOption = options.blocks != null ? "BLOCKS" : "--size";
        check(
                options.blocks != null || options.size != null,
                "--size",
                "a new image needs a size, or a number of blocks");
        long blocks = options.blocks != null ? options.blocks : requireNonNull(options.size) / profile.blockSize();
        check(
                blocks <= UdfGeometry.MAX_BLOCKS,
                sizeOption,
                "UDF counts at most " + UdfGeometry.MAX_BLOCKS + " blocks, which is "
                        + Sizes.rounded(UdfGeometry.MAX_BLOCKS * profile.blockSize())
                        + " at this block size; choose larger blocks");
        long needed = ownBlocks(profile, options);
        if (blocks <= options.startBlock || roomIn(profile, options, blocks) < needed) {
            long least = blocksFor(options, 0);
            throw new OptionException(
                    sizeOption,
                    "too small: this volume needs at least " + least + " blocks, which is "
                            + Sizes.exact(least * profile.blockSize()));
        }
        check(
                options.minBlocks == null || options.startBlock + options.minBlocks <= blocks,
                "--minblocks",
                "is more than the volume's blocks");
        geometry = membership == null
                ? UdfGeometry.of(profile, options, blocks)
                : UdfGeometry.of(profile, options, blocks).forSet();
        PartitionPlan plan = new PartitionPlan(profile, geometry.partition().length(), options.metadataBlocks);
        descriptors = new NewVolumeDescriptors(
                profile,
                geometry,
                plan,
                VolumeLabels.defaults(now, Objects.hash(options.identifiers, blocks))
                        .with(options.identifiers, now),
                options.readOnly && sealed ? EntityId.SOFT_PROTECT : 0,
                now,
                membership);
    }

    private static long roomIn(Profile profile, FormatOptions options, long blocks) {
        return new PartitionPlan(
                        profile,
                        UdfGeometry.of(profile, options, blocks).partition().length(),
                        options.metadataBlocks)
                .room();
    }

    private static long ownBlocks(Profile profile, FormatOptions options) {
        return (profile.metadata() ? 0L : FIRST_BLOCKS)
                + (options.closed && profile.virtual() ? AnchorPointer.DISTANCE + 1 : 0);
    }

    /** The fewest blocks of a volume with these options that leaves so many free. */
    public static long blocksFor(FormatOptions options, long free) {
        Profile profile = Profile.of(options);
        long needed = free + ownBlocks(profile, options);
        long blocks = Math.max(options.startBlock + AnchorPointer.DISTANCE + 1, options.startBlock + needed);
        for (long lack; (lack = needed - roomIn(profile, options, blocks)) > 0; ) {
            blocks += lack;
        }
        long least = options.startBlock + (options.minBlocks != null ? options.minBlocks : 0);
        long rounded = Extent.roundUp(Math.max(blocks, least), profile.packetLength());
        // A few more blocks can bring the third anchor, and so less room.
        long missing = needed - roomIn(profile, options, rounded);
        return missing > 0 ? blocksFor(options, free + missing) : rounded;
    }

    /** The same volume, neither protected nor closed yet, so that it can be filled first. */
    public UdfBlueprint leftOpen() {
        return new UdfBlueprint(options, descriptors.now(), false, descriptors.membership());
    }

    public Profile profile() {
        return profile;
    }

    @Override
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
        long first = bootArea() == FormatOptions.BootArea.PRESERVE
                ? geometry.recognition().start()
                : geometry.start();
        List<Extent> stale = profile.isWorm() || profile.virtual()
                ? List.of(Extent.between(first, end))
                : List.of(Extent.between(first, partition.start()), Extent.between(partition.end(), end));
        ByteRange existing = new ByteRange(0, device.saved().size());
        for (Extent sectors : stale) {
            device.place(disc.rangeOf(sectors).intersect(existing), Fill.ZEROS, 0);
        }
        if (bootArea() == FormatOptions.BootArea.MBR) {
            int sectorSize = options.mbrSectorSize != null ? options.mbrSectorSize : Disc.MIN_BLOCK_SIZE;
            device.write(
                    0,
                    MasterBootRecord.spanning(
                                    size() / sectorSize,
                                    descriptors.names().fullvsid().hashCode())
                            .array());
        }
    }

    private FormatOptions.BootArea bootArea() {
        if (options.bootArea != null) {
            return options.bootArea;
        }
        return profile.medium() == Medium.HD ? FormatOptions.BootArea.ERASE : FormatOptions.BootArea.PRESERVE;
    }

    void writeFileSet(EditContext workspace) throws IOException {
        int partition = descriptors.entryPartition();
        long blocks = descriptors.fileSetExtent().blocks(profile.blockSize()).length();
        BlockAddress address = workspace.blocks().allocateRun(partition, blocks);
        int allocation = options.rootAllocation == null
                ? (profile.embeds() ? AllocationDescriptor.EMBEDDED : AllocationDescriptor.SHORT.code())
                : switch (options.rootAllocation) {
                    case INICB -> AllocationDescriptor.EMBEDDED;
                    case SHORT -> AllocationDescriptor.SHORT.code();
                    case LONG -> AllocationDescriptor.LONG.code();
                };
        FileEntry form = options.noExtendedEntries ? FileEntry.PLAIN : FileEntry.forRevision(profile.revision());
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
        if (options.closed && sealed) {
            workspace.closeDisc();
        }
        workspace.finish();
    }

    /** The sector after the first table: on a packet's boundary, and late enough for the track to be burned. */
    private long tableEnd(long earliest) {
        long least = options.minBlocks != null ? options.minBlocks : profile.medium() == Medium.CDR ? MIN_CD_TRACK : 0;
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
        String boot = bootArea() == FormatOptions.BootArea.PRESERVE
                ? "RESERVED"
                : bootArea().name();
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
        return Attributes.of(options.mode != null ? options.mode : 0755, descriptors.now())
                .withOwner(
                        options.uid != null ? options.uid & Attributes.NO_ID : 0,
                        options.gid != null ? options.gid & Attributes.NO_ID : 0);
    }

    public String label() {
        return descriptors.names().lvid();
    }

    public long startSector() {
        return geometry.start();
    }

    /** The first of {@link FormatOptions#reservedBlocks}. */
    public long firstReservedSector() {
        return geometry.anchors().get(0) + 1;
    }
}
