package org.pitland.udf.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.RecognitionSequence;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.disc.VolumeDescriptorSequence;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;

/**
 * The check of a volume that has lost every anchor, and so cannot be opened. It searches for the volume descriptor
 * sequences near both ends of the image, where writers put them. Its one fix writes a new first anchor, after which
 * {@link UdfCheck} can take over.
 *
 * @param starts the first descriptor of each sound sequence that was found
 */
record MissingAnchorCheck(Disc disc, List<SectorDescriptor> starts) implements CheckResult {
    private static final int SEARCHED = 1024;

    /** The least length of a sequence (UDF 2.2.3.1). */
    private static final int SEQUENCE_BLOCKS = 16;

    /** Empty unless the image starts as UDF and has a sound sequence. */
    static Optional<CheckResult> inspect(OverlayDevice device) throws IOException {
        for (int size = Disc.MIN_BLOCK_SIZE; size <= Disc.MAX_BLOCK_SIZE; size *= 2) {
            Disc disc = new Disc(device, size);
            boolean udf = disc.last() > AnchorPointer.DISTANCE
                    && RecognitionSequence.read(disc, 0).announcesUdf();
            List<SectorDescriptor> starts = udf ? sequencesOn(disc) : List.of();
            // Some writers start their partition before the anchor's sector. A descriptor there must not be
            // overwritten.
            if (!starts.isEmpty() && intactAt(disc, AnchorPointer.DISTANCE).isEmpty()) {
                return Optional.of(new MissingAnchorCheck(disc, starts));
            }
        }
        return Optional.empty();
    }

    private static List<SectorDescriptor> sequencesOn(Disc disc) throws IOException {
        List<SectorDescriptor> starts = new ArrayList<>();
        for (long sector = 0; sector <= disc.last(); sector++) {
            SectorDescriptor first = intactAt(disc, sector).orElse(null);
            if (first != null
                    && starts.stream().noneMatch(start -> extentOf(start).contains(first.sector()))
                    && VolumeDescriptorSequence.read(disc, extentOf(first)).isSound()) {
                starts.add(first);
            }
            if (sector == SEARCHED) {
                // Skip the middle of the image.
                sector = Math.max(sector, disc.last() - SEARCHED - 1);
            }
        }
        return starts;
    }

    private static Optional<SectorDescriptor> intactAt(Disc disc, long sector) throws IOException {
        return disc.descriptorAt(sector).filter(SectorDescriptor::isIntact);
    }

    private static Extent extentOf(SectorDescriptor first) {
        return new Extent(first.sector(), SEQUENCE_BLOCKS);
    }

    @Override
    public List<Finding> findings() {
        String message = "no anchor leads to the volume descriptors at sector "
                + starts.get(0).sector();
        Finding missing = UdfProblem.ANCHOR_MISSING.at(disc.offsetOf(AnchorPointer.DISTANCE), message);
        return List.of(missing.withSeverity(Finding.Severity.ERROR).withFix("write a new one"));
    }

    @Override
    public boolean repair(Instant now) throws IOException {
        Bytes anchor = Tag.Style.of(starts.get(0).bytes()).begin(DescriptorType.ANCHOR);
        SectorExtent.write(AnchorPointer.MAIN.in(anchor), extentOf(starts.get(0)), disc.blockSize());
        SectorExtent.write(AnchorPointer.RESERVE.in(anchor), extentOf(starts.get(starts.size() - 1)), disc.blockSize());
        disc.write(AnchorPointer.DISTANCE, anchor);
        return true;
    }
}
