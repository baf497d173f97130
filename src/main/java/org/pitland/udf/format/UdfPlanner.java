package org.pitland.udf.format;

import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Function;
import org.pitland.host.HostDevice;
import org.pitland.space.Extent;
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.video.VideoLayout;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.entry.SizeEstimator;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Formatter;
import org.pitland.volume.format.ImagePlan;
import org.pitland.volume.format.Medium;
import org.pitland.volume.video.DvdVideo;

/** Completes UDF's settings from the target and from the files to come, and plans the volume. */
public final class UdfPlanner {
    private UdfPlanner() {}

    /**
     * Plans a new image: its size, its blueprint, and whether it is written in place.
     *
     * @param isoDirectories estimates the directories of a bridge's ISO 9660 side
     * @param withIso adds that side to the blueprint of a bridge
     */
    public static ImagePlan plan(
            FormatSettings given,
            Formatter.Contents contents,
            Formatter.Target target,
            Instant now,
            SizeEstimator isoDirectories,
            Function<UdfBlueprint, Blueprint> withIso)
            throws IOException {
        boolean empty = contents.root().isEmpty();
        long present = target.size().orElse(0);
        long startBlock = given.get(UdfOptions.START_BLOCK, 0L);
        FormatSettings settings =
                target.device().map(device -> forDevice(given, device)).orElse(given);
        // A file that is formatted keeps its size. An earlier sequential session ends with its table, though, which
        // says nothing of the disc's size.
        boolean keepsSize = target.device().isPresent()
                || (empty && present > 0 && (!mediumOf(given).isSequential() || startBlock == 0));
        settings = keepsSize ? settings.withDefault(CommonOptions.SIZE, present) : settings;
        boolean sized = settings.has(CommonOptions.SIZE) || settings.has(CommonOptions.BLOCKS);
        settings = empty
                ? forEmptyVolume(settings, sized, contents.spareBlocks())
                : forFiles(settings, sized, contents.root().get(), isoDirectories);

        UdfBlueprint blueprint = new UdfBlueprint(settings, now, empty, null);
        Profile profile = Profile.of(settings);
        if (target.device().isPresent()) {
            (given.has(CommonOptions.BLOCKS) ? CommonOptions.BLOCKS : CommonOptions.SIZE)
                    .check(blueprint.size() <= present, "the device holds only " + Sizes.exact(present));
            UdfOptions.VAT.check(
                    !profile.virtual(),
                    "such a disc is burned, not written as a device; make an image file and burn that");
        }
        boolean inPlace = target.size().isPresent()
                && (empty || startBlock > 0 || target.device().isPresent());
        boolean fitted = !sized && !contents.equals(Formatter.Contents.NONE);
        boolean roomy = empty
                || !sized
                || contents.root().get().size(profile.sizeEstimator(profile.metadata() ? 0 : 1))
                        <= blueprint.freeBytes();
        return new ImagePlan(
                profile.bridge() ? withIso.apply(blueprint) : blueprint,
                startBlock * profile.blockSize(),
                inPlace,
                fitted,
                roomy,
                lastStep(settings),
                empty ? Map.of() : videoWarnings(contents.root().get(), settings));
    }

    /** Protecting and closing wait until the files are in, since either ends editing. */
    public static ImagePlan.LastStep lastStep(FormatSettings settings) {
        return (editor, sourceFolder) -> {
            editor.setAttributes(EntryPath.ROOT, UdfOptions.rootAttributes(settings, sourceFolder));
            if (settings.is(UdfOptions.READ_ONLY)) {
                editor.protection().protect(Protection.SOFT);
            }
            if (settings.is(UdfOptions.CLOSED)) {
                editor.protection().closeDisc();
            }
        };
    }

    private static Medium mediumOf(FormatSettings settings) {
        return settings.get(CommonOptions.MEDIUM, Medium.HD);
    }

    private static FormatSettings forDevice(FormatSettings given, HostDevice device) {
        boolean needsTable =
                device.isWholeFixedDisk() && mediumOf(given) == Medium.HD && given.get(UdfOptions.START_BLOCK, 0L) == 0;
        FormatSettings settings = (needsTable
                        ? given.withDefault(UdfOptions.BOOT_AREA, UdfOptions.BootArea.parse("mbr"))
                        : given)
                .withDefault(CommonOptions.BLOCK_SIZE, (long) device.sectorSize());
        return settings.find(UdfOptions.BOOT_AREA)
                .filter(area -> area.sectorSize().isEmpty())
                .map(area -> settings.with(
                        UdfOptions.BOOT_AREA, new UdfOptions.BootArea(area.use(), OptionalInt.of(device.sectorSize()))))
                .orElse(settings);
    }

    /** Without a size, an empty volume fills its disc, unless it is to grow. A sequential image needs no growing. */
    private static FormatSettings forEmptyVolume(FormatSettings given, boolean sized, OptionalLong spareBlocks) {
        OptionalLong disc = mediumOf(given).capacity();
        if (!sized && spareBlocks.isPresent() && !mediumOf(given).isSequential()) {
            return given.with(CommonOptions.BLOCKS, UdfBlueprint.blocksFor(given, spareBlocks.getAsLong()));
        }
        return disc.isPresent() ? given.withDefault(CommonOptions.SIZE, disc.getAsLong()) : given;
    }

    /** Makes room for the files' entries, and without a size makes the volume just large enough. */
    private static FormatSettings forFiles(
            FormatSettings given, boolean sized, ImportNode root, SizeEstimator isoDirectories) throws IOException {
        FormatSettings settings = given;
        if (mediumOf(given) == Medium.DVD
                && root.children().stream()
                        .anyMatch(child -> child.kind() == EntryKind.FOLDER
                                && DvdVideo.isFolder(EntryPath.ROOT.child(child.name())))) {
            // DVD players expect UDF 1.02 with an ISO 9660 side.
            settings = settings.withDefault(UdfOptions.REVISION, Revision.V1_02);
            settings = settings.withDefault(
                    CommonOptions.BRIDGE, Profile.of(settings).canBridge());
        }
        Profile profile = Profile.of(settings);
        long blockSize = profile.blockSize();
        long all = root.size(profile.sizeEstimator(1)) / blockSize;
        long data = profile.metadata() ? root.size(profile.sizeEstimator(0)) / blockSize : all;
        if (profile.metadata()) {
            settings = settings.withDefault(UdfOptions.METADATA_BLOCKS, all - data + UdfBlueprint.FIRST_BLOCKS);
        }
        if (profile.bridge()) {
            settings = settings.with(UdfOptions.ISO_BLOCKS, Extent.blocksFor(root.size(isoDirectories), blockSize));
        }
        if (sized) {
            return settings;
        }
        long needed =
                data + videoPadding(root, EntryPath.ROOT) + (profile.virtual() ? profile.tableBlocks(root.count()) : 0);
        // A sequential image ends with its table whatever the size, so its partition may as well fill the disc.
        long disc = profile.virtual() ? profile.medium().capacity().orElse(0) / blockSize : 0;
        return settings.with(CommonOptions.BLOCKS, Math.max(disc, UdfBlueprint.blocksFor(settings, needed)));
    }

    /** The blocks that are left empty so that the files of a video disc lie where players expect them. */
    private static long videoPadding(ImportNode folder, EntryPath path) throws IOException {
        long blocks = path.isRoot() ? 0 : VideoLayout.extraBlocks(path, folder.files());
        for (ImportNode child : folder.children()) {
            EntryPath below = child.kind() == EntryKind.FOLDER ? path.child(child.name()) : path;
            if (!below.equals(path)
                    && (!path.isRoot() || DvdVideo.isFolder(below) || VideoLayout.isBluRayFolder(below))) {
                blocks += videoPadding(child, below);
            }
        }
        return blocks;
    }

    /** Warns of each video folder that the libraries of most software players could not read on such a volume. */
    private static Map<String, String> videoWarnings(ImportNode root, FormatSettings settings) {
        Profile profile = Profile.of(settings);
        boolean optical = profile.blockSize() == Profile.OPTICAL_BLOCK && !profile.virtual();
        // libdvdread knows neither extended file entries, which came with 2.00, nor embedded directories.
        boolean playsDvd = optical
                && !profile.revision().atLeast(Revision.V2_00)
                && !profile.embeds()
                && !settings.find(UdfOptions.ROOT_ALLOCATION).equals(Optional.of(UdfOptions.RootAllocation.INICB));
        boolean playsBluRay = optical && profile.sparingTables() == 0 && profile.strategy() == IcbTag.STRATEGY_4;
        Map<String, String> warnings = new TreeMap<>();
        for (ImportNode child : root.children()) {
            EntryPath path = EntryPath.ROOT.child(child.name());
            if (!playsDvd && DvdVideo.isFolder(path) && !child.children().isEmpty()) {
                warnings.put(
                        child.name(),
                        "players that use libdvdread, such as VLC, cannot read a DVD on this kind of volume; the media type dvd with UDF 1.02 suits them");
            } else if (!playsBluRay
                    && VideoLayout.isBluRayFolder(path)
                    && !child.children().isEmpty()) {
                warnings.put(
                        child.name(),
                        "players that use libudfread, such as VLC, cannot read a Blu-ray on this kind of volume; the media type bd suits them");
            }
        }
        return warnings;
    }
}
