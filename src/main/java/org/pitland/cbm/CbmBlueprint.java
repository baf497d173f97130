package org.pitland.cbm;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.Petscii;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.drive.BamExtension;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.drive.ImageShape;
import org.pitland.cbm.drive.ImageType;
import org.pitland.cbm.edit.EmptyDiskWriter;
import org.pitland.cbm.read.CmdPartitionTable;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.Sectors;
import org.pitland.io.ByteRange;
import org.pitland.io.MemoryDevice;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import org.pitland.volume.Volume;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.report.Report;

/** An empty Commodore image. */
public final class CbmBlueprint implements Blueprint {
    /** The options that it takes, as the command line names them. */
    public static final Set<String> OPTIONS =
            Set.of("--label", "--id", "--size", "--tracks", "--bam", "--partitions", "--error-bytes");

    private static final int USUAL_NATIVE_TRACKS = 64;

    private final ImageShape shape;
    private final Overlay image;
    private final CbmVolume volume;
    private final Report report;

    /**
     * Checks the options, and formats in memory.
     *
     * @param options typed values by the names of {@link #OPTIONS}; a blank one leaves the default
     * @param filesNeed the bytes of the files to come, for which a DNP of no given size is made just large enough
     */
    public CbmBlueprint(ImageType type, Map<String, String> options, OptionalLong filesNeed) throws IOException {
        Function<String, @Nullable String> given =
                name -> options.getOrDefault(name, "").isBlank() ? null : options.get(name);
        shape = shapeOf(type, given, filesNeed);
        String label = OptionException.parse(
                "--label", given.apply("--label"), text -> Petscii.fromCapitals(text, Petscii.NAME_LENGTH), "PITLAND");
        String id = OptionException.parse(
                "--id",
                given.apply("--id"),
                text -> Petscii.fromCapitals(text, DiskHeader.DEFAULT_ID.length()),
                DiskHeader.DEFAULT_ID);
        boolean extended = type == ImageType.D64 && shape.tracks() > type.minTracks();
        OptionException.check(extended || given.apply("--bam") == null, "--bam", "is for a D64 of more than 35 tracks");
        OptionException.check(
                type.isPartitioned() || given.apply("--partitions") == null, "--partitions", "is for D1M, D2M and D4M");
        image = new Overlay(new MemoryDevice(shape.size()));
        byte[] noErrors = new byte[shape.errorBytes() ? shape.blocks() : 0];
        Arrays.fill(noErrors, (byte) 1);
        image.write(Sectors.offsetOf(shape.blocks()), noErrors, 0, noErrors.length);
        Sectors sectors = new Sectors(image, shape);
        if (type.isPartitioned()) {
            writePartitions(sectors, choose("--partitions", given, partitionKinds(), Dos::drive), label, id);
        } else {
            BamExtension extension =
                    extended ? choose("--bam", given, extensions(), BamExtension::title) : BamExtension.NONE;
            EmptyDiskWriter.write(
                    sectors, DosDisk.Region.whole(type.dos(), shape.tracks(), 0, ""), extension, label, id);
        }
        sectors.flush();
        volume = CbmVolume.open(image).orElseThrow();
        report = volume.report();
    }

    /** The default first. */
    public static List<Dos> partitionKinds() {
        return List.of(Dos.NATIVE, Dos.CBM_1581, Dos.CBM_1571, Dos.CBM_1541);
    }

    /** The default first. */
    public static List<BamExtension> extensions() {
        return List.of(BamExtension.SPEEDDOS, BamExtension.DOLPHINDOS);
    }

    private static <T> T choose(
            String option, Function<String, @Nullable String> given, List<T> choices, Function<T, String> name) {
        String typed = given.apply(option);
        return choices.stream()
                .filter(choice -> typed == null || name.apply(choice).equalsIgnoreCase(typed))
                .findFirst()
                .orElseThrow(() -> new OptionException(
                        option,
                        "must be one of "
                                + choices.stream()
                                        .map(name)
                                        .collect(Collectors.joining(", "))
                                        .toLowerCase(Locale.ROOT)));
    }

    private static ImageShape shapeOf(
            ImageType type, Function<String, @Nullable String> given, OptionalLong filesNeed) {
        boolean errorBytes = given.apply("--error-bytes") != null;
        String size = given.apply("--size");
        String tracks = given.apply("--tracks");
        String range = type.minTracks() + (type.maxTracks() > type.minTracks() ? " to " + type.maxTracks() : "");
        OptionException.check(!errorBytes || type != ImageType.DNP, "--error-bytes", "a DNP has none");
        if (size != null) {
            OptionException.check(tracks == null, "--size", "cannot go with --tracks");
            long bytes = OptionException.parse("--size", size, Sizes::parse);
            return ImageShape.ofSize(bytes).stream()
                    .filter(shape -> shape.type() == type)
                    .findFirst()
                    .map(shape -> new ImageShape(type, shape.tracks(), errorBytes || shape.errorBytes()))
                    .orElseThrow(() -> new OptionException(
                            "--size",
                            "a " + type + " has " + range + " whole tracks, which " + Sizes.exact(bytes)
                                    + " is not; leave the size out, or give --tracks"));
        }
        if (tracks != null) {
            int count = tracks.strip().matches("\\d{1,3}") ? Integer.parseInt(tracks.strip()) : 0;
            OptionException.check(
                    count >= type.minTracks() && count <= type.maxTracks(), "--tracks", "a " + type + " has " + range);
            return new ImageShape(type, count, errorBytes);
        }
        if (type != ImageType.DNP) {
            boolean extended = type == ImageType.D64 && given.apply("--bam") != null;
            return new ImageShape(type, extended ? BamExtension.USUAL_LAST_TRACK : type.minTracks(), errorBytes);
        }
        long needed = filesNeed.isEmpty()
                ? USUAL_NATIVE_TRACKS
                : Extent.blocksFor(
                        filesNeed.getAsLong() / ChainBlock.SIZE + Dos.NATIVE_SYSTEM_BLOCKS, Dos.NATIVE_SECTORS);
        return new ImageShape(type, (int) Math.min(needed, type.maxTracks()), false);
    }

    /** One native partition, or as many of another kind as fit. */
    private void writePartitions(Sectors sectors, Dos dos, String label, String id) throws IOException {
        CmdPartitionTable table = EmptyDiskWriter.writeTable(sectors, shape.type());
        int tracks = dos == Dos.NATIVE ? table.areaStart() / Dos.NATIVE_SECTORS : dos.tracks();
        int room = SystemArea.partitionBlocksFor(dos.geometry(tracks).blocks());
        for (int i = 0; i < table.areaStart() / room; i++) {
            DosDisk.Region site = DosDisk.Region.whole(dos, tracks, i * room, "");
            EmptyDiskWriter.write(sectors, site, BamExtension.NONE, label, id);
            EmptyDiskWriter.addPartition(sectors, table, site, "PARTITION " + (i + 1));
        }
    }

    @Override
    public long size() {
        return shape.size();
    }

    /** As a drive's formatting does, it leaves nothing of what was there. */
    @Override
    public void writeTo(OverlayDevice device) throws IOException {
        device.resize(0);
        device.resize(size());
        for (ByteRange range : image.recordedRanges(image.whole())) {
            device.place(range, image, range.start());
        }
    }

    @Override
    public Report report() {
        return report;
    }

    /** The empty volume, to be read. */
    public Volume preview() {
        return volume;
    }
}
