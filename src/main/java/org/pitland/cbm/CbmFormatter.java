package org.pitland.cbm;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.drive.BamExtension;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.drive.ImageShape;
import org.pitland.cbm.drive.ImageType;
import org.pitland.cbm.edit.CbmSizeEstimator;
import org.pitland.space.Extent;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Formatter;
import org.pitland.volume.format.ImagePlan;

/** The table of a Commodore image's options, and the choice of its size. */
public final class CbmFormatter implements Formatter {
    public static final FormatOption<ImageType> TYPE = FormatOption.choice(
            "--commodore",
            "DISK",
            List.of(ImageType.values()),
            ImageType::extension,
            "Make a Commodore disk of this type: D64, D40, D71, D80, D81, D82, D1M, D2M, D4M or DNP. Default: the type"
                    + " that the image's name ends with.");
    static final FormatOption<String> ID =
            FormatOption.value("--id", "XX", text -> text, "The two characters of a Commodore disk's ID. Default: 00.");
    private static final FormatOption<Long> TRACKS =
            FormatOption.number("--tracks", "N", "The number of tracks: 35 to 42 on a D64, or 1 to 255 on a DNP.");
    static final FormatOption<BamExtension> BAM = FormatOption.choice(
            "--bam",
            "KIND",
            List.of(BamExtension.SPEEDDOS, BamExtension.DOLPHINDOS),
            BamExtension::title,
            "Where a D64 records the free blocks after track 35: speeddos (the default) or dolphindos.");
    static final FormatOption<Dos> PARTITIONS = FormatOption.choice(
            "--partitions",
            "KIND",
            List.of(Dos.NATIVE, Dos.CBM_1581, Dos.CBM_1571, Dos.CBM_1541),
            Dos::drive,
            "The kind of partitions on a D1M, D2M or D4M: native (the default), 1581, 1571 or 1541.");
    private static final FormatOption<Boolean> ERROR_BYTES =
            FormatOption.flag("--error-bytes", "Add an error byte for each block of a Commodore disk.");

    private static final int USUAL_NATIVE_TRACKS = 64;

    @Override
    public List<FormatOption<?>> options() {
        return List.of(CommonOptions.LABEL, CommonOptions.SIZE, TYPE, ID, TRACKS, BAM, PARTITIONS, ERROR_BYTES);
    }

    @Override
    public boolean isAskedFor(FormatSettings given) {
        return given.has(TYPE);
    }

    @Override
    public FormatSettings forFileName(FormatSettings given, String fileName) {
        return ImageType.ofFileName(fileName)
                .map(type -> given.withDefault(TYPE, type))
                .orElse(given);
    }

    @Override
    public String foreignOptionProblem(FormatSettings given) {
        return "does not apply to a " + given.find(TYPE).orElseThrow() + " image";
    }

    /** A blank name counts as not given. */
    @Override
    public FormatSettings inherit(FormatSettings given, FormatSettings source) {
        FormatSettings merged = given;
        for (FormatOption<String> name : List.of(CommonOptions.LABEL, ID)) {
            merged = given.get(name, "").isBlank() ? merged.with(name, source.get(name, "")) : merged;
        }
        return merged;
    }

    @Override
    public ImagePlan plan(FormatSettings given, Contents contents, Target target, Instant now) throws IOException {
        return new ImagePlan(
                new CbmBlueprint(shapeOf(given, contents), given),
                0,
                false,
                false,
                true,
                (editor, sourceFolder) -> {},
                Map.of());
    }

    private static ImageShape shapeOf(FormatSettings given, Contents contents) {
        ImageType type = given.find(TYPE).orElseThrow();
        boolean errorBytes = given.is(ERROR_BYTES);
        Optional<Long> size = given.find(CommonOptions.BLOCKS)
                .map(blocks -> blocks * ChainBlock.SIZE)
                .or(() -> given.find(CommonOptions.SIZE));
        String range = "a " + type + " has " + type.minTracks()
                + (type.maxTracks() > type.minTracks() ? " to " + type.maxTracks() : "");
        ERROR_BYTES.check(!errorBytes || type != ImageType.DNP, "a DNP has none");
        if (size.isPresent()) {
            CommonOptions.SIZE.check(!given.has(TRACKS), "cannot go with --tracks");
            return ImageShape.ofSize(size.get()).stream()
                    .filter(shape -> shape.type() == type)
                    .findFirst()
                    .map(shape -> new ImageShape(type, shape.tracks(), errorBytes || shape.errorBytes()))
                    .orElseThrow(() -> new OptionException(
                            "--size",
                            range + " whole tracks, which " + Sizes.exact(size.get())
                                    + " is not; leave the size out, or give --tracks"));
        }
        long tracks = given.find(TRACKS).orElseGet(() -> usualTracks(type, given, contents));
        TRACKS.check(tracks >= type.minTracks() && tracks <= type.maxTracks(), range);
        return new ImageShape(type, (int) tracks, errorBytes);
    }

    /** The number of tracks if none is given. A DNP has no usual size, and is made just large enough for its files. */
    private static long usualTracks(ImageType type, FormatSettings given, Contents contents) {
        if (type != ImageType.DNP) {
            return type == ImageType.D64 && given.has(BAM) ? BamExtension.USUAL_LAST_TRACK : type.minTracks();
        }
        return contents.root()
                .map(root -> bytesOf(root) / ChainBlock.SIZE + Dos.NATIVE_SYSTEM_BLOCKS)
                .map(blocks -> Math.min(Extent.blocksFor(blocks, Dos.NATIVE_SECTORS), type.maxTracks()))
                .orElse((long) USUAL_NATIVE_TRACKS);
    }

    /** The bytes that a tree takes on a native partition. Each name of a hard link counts, since it becomes a copy. */
    private static long bytesOf(ImportNode node) {
        if (node.kind() != EntryKind.FOLDER) {
            return CbmSizeEstimator.NATIVE.ofFile(node.content().size());
        }
        List<ImportNode> children = node.children();
        long content = children.stream().mapToLong(CbmFormatter::bytesOf).sum();
        return content
                + CbmSizeEstimator.NATIVE.ofFolder(
                        children.stream().map(ImportNode::name).toList());
    }
}
