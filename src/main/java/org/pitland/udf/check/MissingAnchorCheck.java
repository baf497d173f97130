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
import org.pitland.volume.check.FindingLog;

/** A volume that has lost every anchor. Its sequences are sought where writers put them: near either end. */
record MissingAnchorCheck(Disc disc, List<SectorDescriptor> starts) implements CheckResult {
    private static final int SEARCHED = 1024;

    /** The least length of a sequence (UDF 2.2.3.1). */
    private static final int SEQUENCE_BLOCKS = 16;

    /** Empty unless the image starts as UDF and has a sound sequence. */
    static Optional<CheckResult> inspect(OverlayDevice device) throws IOException {
        for (int size = Disc.MIN_BLOCK_SIZE; size <= Disc.MAX_BLOCK_SIZE; size *= 2) {
            Disc disc = new Disc(device, size, new FindingLog());
            List<SectorDescriptor> starts = disc.last() > AnchorPointer.DISTANCE
                            && RecognitionSequence.read(disc, 0).announcesUdf()
                    ? sequencesOn(disc)
                    : List.of();
            // Some writers start their partition before the anchor's place, and what stands there must not be covered.
            if (!starts.isEmpty()
                    && disc.descriptorAt(AnchorPointer.DISTANCE)
                            .filter(SectorDescriptor::isIntact)
                            .isEmpty()) {
                return Optional.of(new MissingAnchorCheck(disc, starts));
            }
        }
        return Optional.empty();
    }

    private static List<SectorDescriptor> sequencesOn(Disc disc) throws IOException {
        List<SectorDescriptor> starts = new ArrayList<>();
        for (long sector = 0;
                sector <= disc.last();
                sector = sector == SEARCHED ? Math.max(sector + 1, disc.last() - SEARCHED) : sector + 1) {
            Optional<SectorDescriptor> first = disc.descriptorAt(sector).filter(SectorDescriptor::isIntact);
            if (first.isPresent()
                    && starts.stream()
                            .noneMatch(start ->
                                    extentOf(start).contains(first.get().sector()))
                    && VolumeDescriptorSequence.read(disc, extentOf(first.get()))
                            .isSound()) {
                starts.add(first.get());
            }
        }
        return starts;
    }

    private static Extent extentOf(SectorDescriptor first) {
        return new Extent(first.sector(), SEQUENCE_BLOCKS);
    }

    @Override
    public List<Finding> findings() {
        Finding spare = UdfProblem.ANCHOR_MISSING.at(
                disc.offsetOf(AnchorPointer.DISTANCE),
                "no anchor leads to the volume descriptors at sector "
                        + starts.get(0).sector());
        return List.of(spare.withSeverity(Finding.Severity.ERROR).withFix("write a new one"));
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
