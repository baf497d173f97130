package org.pitland.ops.create;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.format.UdfOptions;
import org.pitland.udf.video.VideoLayout;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Medium;
import org.pitland.volume.video.DvdVideo;

/**
 * The settings that a name which ends in {@code .iso} implies: blocks of 2048 bytes, with an ISO 9660 side, so that a
 * drive or a virtual machine can mount the image. Not every option goes with every disc, so each method gives several
 * settings, the best first.
 */
final class DiscSettings {
    static final long BLOCK_SIZE = 2048;

    private DiscSettings() {}

    /** Whether the target is named as a disc, and the settings leave the kind of volume open. */
    static boolean areImplied(FormatSettings given, @Nullable TargetFile target) {
        return target != null
                && target.path().toString().toLowerCase(Locale.ROOT).endsWith(".iso")
                && Stream.of(
                                CommonOptions.MEDIUM,
                                CommonOptions.BLOCK_SIZE,
                                CommonOptions.ISO9660,
                                Formatters.COMMODORE_TYPE)
                        .noneMatch(given::has);
    }

    static List<FormatSettings> forFiles(FormatSettings given) {
        return bridgeFirst(on(given, Medium.DVD));
    }

    /** A source that is a disc already keeps its medium. A video disc gets what its players expect. */
    static List<FormatSettings> forCopyOf(Volume source, FormatSettings given) throws IOException {
        boolean isDisc = source.blockSize() == BLOCK_SIZE;
        List<EntryPath> folders = source.list(source.root()).stream()
                .filter(Entry::isFolder)
                .map(Entry::path)
                .toList();
        if (folders.stream().anyMatch(VideoLayout::isBluRayFolder)) {
            return isDisc ? List.of(given) : List.of(on(given, Medium.BD), on(given, Medium.DVD));
        }
        if (isDisc) {
            // Asking for a bridge would turn a spared medium into another.
            Medium medium = source.formatSettings().get(CommonOptions.MEDIUM, Medium.HD);
            return medium.isSparable() ? List.of(given) : bridgeFirst(given);
        }
        List<FormatSettings> discs = new ArrayList<>();
        if (folders.stream().anyMatch(DvdVideo::isFolder)) {
            discs.addAll(forFiles(given.withDefault(UdfOptions.REVISION, Revision.V1_02)));
        }
        discs.addAll(forFiles(given));
        return discs;
    }

    /** A mastered medium cannot honour the options of a volume that is written again, so those keep the default medium. */
    private static FormatSettings on(FormatSettings given, Medium mastered) {
        Medium medium = UdfOptions.askForWritableVolume(given) ? Medium.HD : mastered;
        return given.with(CommonOptions.MEDIUM, medium).with(CommonOptions.BLOCK_SIZE, BLOCK_SIZE);
    }

    private static List<FormatSettings> bridgeFirst(FormatSettings settings) {
        return List.of(settings.withDefault(CommonOptions.BRIDGE, true), settings);
    }
}
