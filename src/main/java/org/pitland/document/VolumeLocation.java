package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.pitland.commit.CommitRules;
import org.pitland.container.RawSectors;
import org.pitland.disk.Disk;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.overlay.OverlaySlice;
import org.pitland.text.Sizes;

/**
 * How a volume lies in its file: as the whole of it, in a partition, as a session without those before it, or in raw
 * sectors.
 *
 * @param view the bytes as the volume counts them
 * @param note what is unusual, in words; empty for a plain image
 */
public record VolumeLocation(BlockDevice view, String note) {
    /** The gap that some rips keep before the first track. */
    private static final int PREGAP_SECTORS = 150;

    public static VolumeLocation plain(BlockDevice image) {
        return new VolumeLocation(image, "");
    }

    /** The other ways in which an image might hold a volume. */
    static List<VolumeLocation> candidates(BlockDevice image) throws IOException {
        List<VolumeLocation> candidates = new ArrayList<>();
        RawSectors.of(image)
                .ifPresent(raw -> Stream.of(raw, raw.skipping(PREGAP_SECTORS))
                        .forEach(view -> candidates.add(new VolumeLocation(view, "the image holds raw CD sectors"))));
        for (ByteRange partition : new Disk(image).partitions()) {
            if (partition.start() > 0) {
                candidates.add(new VolumeLocation(
                        new OverlaySlice(image, partition.start(), OptionalLong.of(partition.length())),
                        "the volume lies in the partition at byte " + partition.start()));
            }
        }
        return candidates;
    }

    static VolumeLocation loneSession(BlockDevice image, long missingBytes) {
        return new VolumeLocation(
                new OverlaySlice(image, -missingBytes, OptionalLong.empty()),
                "the image is a session without the " + Sizes.rounded(missingBytes) + " before it");
    }

    Optional<String> readOnlyReason() {
        return view instanceof RawSectors ? Optional.of(note + "; convert it to edit it") : Optional.empty();
    }

    CommitRules inImage(CommitRules rules) throws IOException {
        return view instanceof OverlaySlice slice ? slice.inImage(rules) : rules;
    }

    /** A range of the file, as the volume counts. */
    ByteRange inVolume(ByteRange range) {
        return view instanceof OverlaySlice slice
                ? range.moved(-slice.origin()).intersect(new ByteRange(0, view.size()))
                : range;
    }
}
