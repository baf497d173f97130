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
import org.pitland.udf.format.UdfOptions.BootArea;
import org.pitland.udf.format.UdfOptions.RootAllocation;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.free.ReusableSpace;
import org.pitland.udf.inspect.VolumeStructures;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.tree.VolumeLabels;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Medium;
import org.pitland.volume.format.VolumePreview;
import org.pitland.volume.report.Report;

/**
 * The plan for an empty UDF volume. Making a blueprint checks every option, and nothing is written before
 * {@link #writeTo}.
 *
 * <p>Writing has two steps. First the descriptors and the partition's own structures are written directly. That is
 * enough to open the volume, so the file set and the root are then made by an ordinary edit.
 */
public final class UdfBlueprint implements Blueprint {
    /**
     * The blocks of the partition that an empty volume may need: for the file set descriptor and its terminator, the
     * root's ICB and directory, and a space table's continuation.
     */
    public static final int FIRST_BLOCKS = 6;

    /** The shortest track that a CD-R takes. */
    private static final int MIN_CD_TRACK = 300;

    private final FormatSettings options;
    private final boolean sealed;
    private final Profile profile;
    private final BootArea bootArea;
    private final UdfGeometry geometry;
    private final NewVolumeDescriptors descriptors;

    /** Plans a member of a volume set. It is neither protected nor closed yet, since files are still to be added. */
    UdfBlueprint(FormatSettings options, Membership membership, Instant now) {
        this(options, now, false, membership);
        check(descriptors.fitSequence(), "--blocksize", "is too small to list " + membership.count() + " members");
    }

    /**
     * Plans a volume of the size that the settings give.
     *
     * @param sealed whether write protection and closing apply at once. Otherwise they wait until the files have been
     *     added.
     * @throws OptionException naming the option at fault
     */
    UdfBlueprint(FormatSettings options, Instant now, boolean sealed, @Nullable Membership membership) {
        this.options = options;
        this.sealed = sealed;
        profile = Profile.of(options);
        bootArea = profile.bootAreaOf(options);
        String sizeOption = options.has(CommonOptions.BLOCKS) ? "BLOCKS" : "--size";
        boolean sized = options.has(CommonOptions.BLOCKS) || options.has(CommonOptions.SIZE);
        check(sized, "--size", "a new image needs a size, or a number of blocks");
        long blocks = options.get(CommonOptions.BLOCKS, options.get(CommonOptions.SIZE, 0L) / profile.blockSize());
        check(
                blocks <= UdfGeometry.MAX_BLOCKS,
                sizeOption,
                "UDF counts at most " + UdfGeometry.MAX_BLOCKS + " blocks, which is "
                        + Sizes.rounded(UdfGeometry.MAX_BLOCKS * profile.blockSize())
                        + " at this block size; choose larger blocks");
        long needed = ownBlocks(profile, options);
        long start = options.get(UdfOptions.START_BLOCK, 0L);
        if (blocks <= start || roomIn(profile, options, blocks) < needed) {
            long least = blocksFor(options, 0);
            throw new OptionException(
                    sizeOption,
                    "too small: this volume needs at least " + least + " blocks, which is "
                            + Sizes.exact(least * profile.blockSize()));
        }
        long minBlocks = options.get(UdfOptions.MIN_BLOCKS, 0L);
        check(start + minBlocks <= blocks, "--minblocks", "is more than the volume's blocks");
        geometry = UdfGeometry.of(profile, options, blocks, membership != null);
        PartitionPlan plan =
                new PartitionPlan(profile, geometry.partition().length(), options.find(UdfOptions.METADATA_BLOCKS));
        Map<String, String> names = UdfOptions.identifiersIn(options);
        VolumeLabels labels =
                VolumeLabels.defaults(now, Objects.hash(names, blocks)).with(names, now);
        int protection = options.is(UdfOptions.READ_ONLY) && sealed ? EntityId.SOFT_PROTECT : 0;
        descriptors = new NewVolumeDescriptors(profile, geometry, plan, labels, protection, now, membership);
    }

    private static long roomIn(Profile profile, FormatSettings options, long blocks) {
        long length =
                UdfGeometry.of(profile, options, blocks, false).partition().length();
        return new PartitionPlan(profile, length, options.find(UdfOptions.METADATA_BLOCKS)).room();
    }

    /** The blocks of the partition's main free run that the empty volume itself will take. */
    private static long ownBlocks(Profile profile, FormatSettings options) {
        return (profile.metadata() ? 0L : FIRST_BLOCKS)
                + (options.is(UdfOptions.CLOSED) && profile.virtual() ? AnchorPointer.DISTANCE + 1 : 0);
    }

    /** The fewest blocks of a volume with these options that leaves so many free. */
    public static long blocksFor(FormatSettings options, long free) {
        Profile profile = Profile.of(options);
        long needed = free + ownBlocks(profile, options);
        long start = options.get(UdfOptions.START_BLOCK, 0L);
        long blocks = start + Math.max(AnchorPointer.DISTANCE + 1, needed);
        for (long lack; (lack = needed - roomIn(profile, options, blocks)) > 0; ) {
            blocks += lack;
        }
        long least = start + options.get(UdfOptions.MIN_BLOCKS, 0L);
        long rounded = Extent.roundUp(Math.max(blocks, least), profile.packetLength());
        // Rounding up can make the volume large enough for a third anchor, which then leaves less room.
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

    /** Writes everything that an edit needs before it can allocate blocks. */
    void writeDescriptors(OverlayDevice device) throws IOException {
        Disc disc = new Disc(device, profile.blockSize());
        clear(disc, end());
        descriptors.writeTo(disc);
        new PartitionFormatter(descriptors, disc).write();
    }

    /**
     * Starts the edit that completes the volume. The partitions from {@code firstNew} on are the ones that this
     * blueprint has formatted, and their space tables, if any, are still to be filled.
     */
    EditContext editContextOn(OverlayDevice device, int firstNew) throws IOException {
        VolumeChoice choice =
                VolumeChoice.NEWEST.withBlockSize(profile.blockSize()).withSession(geometry.start(), end() - 1);
        LogicalVolume volume =
                LogicalVolume.open(SessionSearch.find(device, choice).orElseThrow(), OptionalLong.empty());
        FreeSpaceMap freeSpace =
                new FreeSpaceMap(volume, new VolumeStructures(volume).withoutFiles(null), ForeignExtents.NONE);
        EditContext context = new EditContext(freeSpace, null, descriptors.now());
        if (profile.space() == null && !profile.virtual()) {
            // What the target held before must not be taken for data that no file names.
            ByteRange partition = volume.disc().rangeOf(geometry.partition());
            freeSpace.reusable().assumeFreed(partition);
            if (!ReusableSpace.seemsBlank(device.saved(), partition)) {
                context.integrity().addFreed(partition);
            }
        }
        boolean hasTable = profile.space() != null && !profile.space().isBitmap();
        for (int partition = firstNew; hasTable && partition < Math.max(1, descriptors.spanned()); partition++) {
            freeSpace.fillNewTable(partition, descriptors.plan().freeRuns());
            context.blocks().touch(partition);
        }
        return context;
    }

    /** Erases what an earlier volume may have left where readers would find it. */
    private void clear(Disc disc, long end) throws IOException {
        OverlayDevice device = disc.device();
        device.resize(profile.virtual() ? disc.offsetOf(end) : Math.max(device.size(), disc.offsetOf(end)));
        Extent partition = geometry.partition();
        long first =
                bootArea.use() == BootArea.Use.PRESERVE ? geometry.recognition().start() : geometry.start();
        List<Extent> stale = profile.isWorm() || profile.virtual()
                ? List.of(Extent.between(first, end))
                : List.of(Extent.between(first, partition.start()), Extent.between(partition.end(), end));
        ByteRange existing = new ByteRange(0, device.saved().size());
        for (Extent sectors : stale) {
            device.place(disc.rangeOf(sectors).intersect(existing), Fill.ZEROS, 0);
        }
        if (bootArea.use() == BootArea.Use.MBR) {
            long sectors = size() / bootArea.sectorSize().orElse(Disc.MIN_BLOCK_SIZE);
            int signature = descriptors.names().fullvsid().hashCode();
            device.write(0, MasterBootRecord.spanning(sectors, signature).array());
        }
    }

    void writeFileSet(EditContext context) throws IOException {
        int partition = descriptors.entryPartition();
        long blocks = descriptors.fileSetExtent().blocks(profile.blockSize()).length();
        BlockAddress address = context.blocks().allocateRun(partition, blocks);
        RootAllocation usual = profile.embeds() ? RootAllocation.INICB : RootAllocation.SHORT;
        int allocation = switch (options.get(UdfOptions.ROOT_ALLOCATION, usual)) {
            case INICB -> AllocationDescriptor.EMBEDDED;
            case SHORT -> AllocationDescriptor.SHORT.code();
            case LONG -> AllocationDescriptor.LONG.code();
        };
        FileEntry form =
                options.is(UdfOptions.NO_EXTENDED_ENTRY) ? FileEntry.PLAIN : FileEntry.forRevision(profile.revision());
        FileExtent root =
                UdfEditor.createRoot(context, partition, form, allocation, profile.strategy(), rootAttributes());
        context.blocks().write(address, Tag.seal(descriptors.fileSet(root), address.block()));
        if (blocks > 1) {
            // On WORM the second block stays blank, for the next save's file set descriptor.
            Bytes terminator = descriptors.tags().begin(DescriptorType.TERMINATOR, profile.blockSize());
            Tag.seal(terminator, address.block() + 1);
            context.blocks().write(address.plus(1), profile.isWorm() ? Bytes.zeroed(profile.blockSize()) : terminator);
        }
        if (profile.virtual()) {
            context.blocks().virtual().endDiscAt(this::tableEnd);
        }
        if (options.is(UdfOptions.CLOSED) && sealed) {
            context.closeDisc();
        }
        context.finish();
    }

    /** The sector after the first table: on a packet's boundary, and late enough for the track to be burned. */
    private long tableEnd(long earliest) {
        long least = options.get(UdfOptions.MIN_BLOCKS, profile.medium() == Medium.CDR ? MIN_CD_TRACK : 0L);
        return Extent.roundUp(Math.max(earliest, geometry.start() + least), profile.packetLength());
    }

    /** The facts and regions that mkudffs prints for a new volume. */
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
        String boot = bootArea.use() == BootArea.Use.PRESERVE
                ? "RESERVED"
                : bootArea.use().name();
        regions.add(new Report.Region(geometry.start(), geometry.recognition().start() - geometry.start(), boot));
        String unused = profile.medium() == Medium.HD ? "ERASE" : "USPACE";
        geometry.gaps().forEach(gap -> regions.add(new Report.Region(gap.start(), gap.length(), unused)));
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
