package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.pitland.commit.CommitRules;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.overlay.OverlayDevice;
import org.pitland.overlay.OverlaySlice;
import org.pitland.text.Sizes;

/**
 * Where a volume lies in an image: in the whole of it, in a partition, or as a session that lacks those before it.
 *
 * @param view the image's bytes, counted as the volume counts them
 * @param note what is unusual about the location, in words; empty for the whole image
 */
record VolumeLocation(OverlayDevice view, String note) {

    static VolumeLocation whole(OverlayDevice image) {
        return new VolumeLocation(image, "");
    }

    /** The partitions that do not start with the image. */
    static List<VolumeLocation> partitions(OverlayDevice image) throws IOException {
        List<VolumeLocation> locations = new ArrayList<>();

        for (ByteRange partition : new Disk(image).partitions()) {
            if (partition.start() > 0) {
                locations.add(new VolumeLocation(
                        new OverlaySlice(image, partition.start(), OptionalLong.of(partition.length())),
                        "the volume lies in the partition at byte " + partition.start()));
            }
        }
        return locations;
    }

    static VolumeLocation loneSession(OverlayDevice image, long missingBytes) {
        return new VolumeLocation(
                new OverlaySlice(image, -missingBytes, OptionalLong.empty()),
                "the image is a session without the " + Sizes.rounded(missingBytes) + " before it");
    }

    /** The volume's commit rules, with the offsets of the whole image. */
    CommitRules inImage(CommitRules rules) throws IOException {
        return view instanceof OverlaySlice slice
                ? rules.placedAt(new ByteRange(slice.origin(), slice.saved().size()))
                : rules;
    }

    /** A range of the image, counted as the volume counts. */
    ByteRange inVolume(ByteRange range) {
        return view instanceof OverlaySlice slice
                ? range.moved(-slice.origin()).intersect(new ByteRange(0, view.size()))
                : range;
    }
}
