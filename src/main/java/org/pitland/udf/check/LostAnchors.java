package org.pitland.udf.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.block.BlockDevice;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.DescriptorSequence;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.Problem;
import org.pitland.udf.disc.Recognition;
import org.pitland.udf.disc.Recorded;
import org.pitland.volume.Finding;
import org.pitland.volume.FindingLog;
import org.pitland.volume.Inspection;

/** A volume that has lost every anchor. Its sequences are sought where writers put them: near either end. */
record LostAnchors(Disc disc, List<Recorded> starts) implements Inspection {
    private static final int SEARCHED = 1024;

    /** The least length of a sequence (UDF 2.2.3.1). */
    private static final int SEQUENCE_BLOCKS = 16;

    /** Empty unless the image starts as UDF and has a sound sequence. */
    static Optional<Inspection> inspect(BlockDevice device) throws IOException {
        for (int size = Disc.MIN_BLOCK_SIZE; size <= Disc.MAX_BLOCK_SIZE; size *= 2) {
            Disc disc = new Disc(device, size, new FindingLog());
            List<Recorded> starts = disc.last() > AnchorPointer.DISTANCE
                            && Recognition.read(disc, 0).announcesUdf()
                    ? sequencesOn(disc)
                    : List.of();
            // Some writers start their partition before the anchor's place, and what stands there must not be covered.
            if (!starts.isEmpty()
                    && disc.descriptorAt(AnchorPointer.DISTANCE)
                            .filter(Recorded::isIntact)
                            .isEmpty()) {
                return Optional.of(new LostAnchors(disc, starts));
            }
        }
        return Optional.empty();
    }

    private static List<Recorded> sequencesOn(Disc disc) throws IOException {
        List<Recorded> starts = new ArrayList<>();
        for (long sector = 0;
                sector <= disc.last();
                sector = sector == SEARCHED ? Math.max(sector + 1, disc.last() - SEARCHED) : sector + 1) {
            Optional<Recorded> first = disc.descriptorAt(sector).filter(Recorded::isIntact);
            if (first.isPresent()
                    && starts.stream()
                            .noneMatch(start ->
                                    extentOf(start).contains(first.get().sector()))
                    && DescriptorSequence.read(disc, extentOf(first.get())).isSound()) {
                starts.add(first.get());
            }
        }
        return starts;
    }

    private static Extent extentOf(Recorded first) {
        return new Extent(first.sector(), SEQUENCE_BLOCKS);
    }

    @Override
    public List<Finding> findings() {
        Finding spare = Problem.ANCHOR_MISSING.at(
                disc.offsetOf(AnchorPointer.DISTANCE),
                "no anchor leads to the volume descriptors at sector "
                        + starts.get(0).sector());
        return List.of(spare.withSeverity(Finding.Severity.ERROR).withFix("write a new one"));
    }

    @Override
    public boolean mend(Instant now) throws IOException {
        Bytes anchor = Tag.Style.of(starts.get(0).bytes()).begin(DescriptorType.ANCHOR);
        SectorExtent.write(AnchorPointer.MAIN.in(anchor), extentOf(starts.get(0)), disc.blockSize());
        SectorExtent.write(AnchorPointer.RESERVE.in(anchor), extentOf(starts.get(starts.size() - 1)), disc.blockSize());
        disc.write(AnchorPointer.DISTANCE, anchor);
        return true;
    }
}
