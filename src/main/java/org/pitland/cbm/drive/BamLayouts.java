package org.pitland.cbm.drive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pitland.cbm.descriptor.BamHeader;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.space.Extent;

/**
 * Where each drive stores its BAM. Reading, writing, checking and the descriptor tree all use these {@link BamPart}s.
 */
public final class BamLayouts {
    /** A 1571 stores the counts of its second side at the end of the header, and the bits on track 53. */
    public static final BamPart SECOND_SIDE = secondSide(new BlockLink(18, 0));

    /** cc1541 4.0 stores the second side's counts in the block of its bits, where the drive does not look. */
    public static final BamPart SECOND_SIDE_OF_CC1541 = secondSide(SECOND_SIDE.block());

    /** The first block of a native partition's BAM. */
    public static final BlockLink NATIVE_FIRST = new BlockLink(1, 2);

    private static final BamPart FIRST_SIDE = BamPart.counted(1, 35, new BlockLink(18, 0), DiskHeader.BAM_OFFSET, 3);
    private static final int TRACKS_8050 = 50;
    private static final int NATIVE_WIDTH = Dos.NATIVE_SECTORS / Byte.SIZE;
    private static final int NATIVE_TRACKS = ChainBlock.SIZE / NATIVE_WIDTH;

    private BamLayouts() {}

    private static BamPart secondSide(BlockLink countsBlock) {
        BamPart.Column bits = new BamPart.Column(new BlockLink(53, 0), 0, 3);
        return new BamPart(36, 70, bits, 3, Optional.of(new BamPart.Column(countsBlock, 0xDD, 1)), false);
    }

    /**
     * The parts of a newly formatted BAM. {@code directoryTrack} is given because a 1581's subdirectory has its own.
     */
    public static List<BamPart> of(Dos dos, int tracks, int directoryTrack, BamExtension extension) {
        return switch (dos) {
            case CBM_2040 -> List.of(FIRST_SIDE);
            case CBM_1541 -> extended(Math.min(tracks, extension.lastTrack()), extension);
            case CBM_1571 -> List.of(FIRST_SIDE, SECOND_SIDE);
            case CBM_8050, CBM_8250 ->
                IntStream.range(0, (int) Extent.blocksFor(tracks, TRACKS_8050))
                        .mapToObj(i -> part8050(i, tracks))
                        .toList();
            case CBM_1581 ->
                List.of(
                        BamPart.counted(1, 40, new BlockLink(directoryTrack, 1), BamHeader.OF_1581.size(), 5),
                        BamPart.counted(41, 80, new BlockLink(directoryTrack, 2), BamHeader.OF_1581.size(), 5));
            case NATIVE ->
                IntStream.rangeClosed(0, tracks / NATIVE_TRACKS)
                        .mapToObj(i -> nativePart(i, tracks))
                        .toList();
        };
    }

    /** The parts of an existing 1541 disk, whose header shows which tracks after 35 have entries. */
    public static List<BamPart> of1541(int tracks, Bytes header) {
        BamExtension extension = BamExtension.of(header);
        int recorded =
                extension.hasEntriesUpTo(header, tracks) ? tracks : Math.min(tracks, BamExtension.USUAL_LAST_TRACK);
        return extended(Math.min(recorded, extension.lastTrack()), extension);
    }

    /** The parts of an existing 1571 disk, whose second side may never have been formatted. */
    public static List<BamPart> of1571(Bytes header, Bytes secondSide) {
        int counts = SECOND_SIDE.counts().orElseThrow().offset();
        if (!header.from(counts).isZero()) {
            return List.of(FIRST_SIDE, SECOND_SIDE);
        }
        DiskHeader layout = Dos.CBM_1571.header();
        if ((layout.flags.get(header) & DiskHeader.TWO_SIDES) == 0
                && layout.version.get(header) == Dos.CBM_1571.version()) {
            return List.of(FIRST_SIDE);
        }
        return List.of(FIRST_SIDE, secondSide.from(counts).isZero() ? SECOND_SIDE : SECOND_SIDE_OF_CC1541);
    }

    /** Tracks 41 and 42 are a part of their own, since most disks that have them leave their entries blank. */
    private static List<BamPart> extended(int tracks, BamExtension extension) {
        List<BamPart> parts = new ArrayList<>(List.of(FIRST_SIDE));
        for (int first = BamExtension.FIRST_TRACK; first <= tracks; ) {
            int last = first == BamExtension.FIRST_TRACK ? Math.min(tracks, BamExtension.USUAL_LAST_TRACK) : tracks;
            parts.add(BamPart.counted(first, last, FIRST_SIDE.block(), extension.offsetOf(first), FIRST_SIDE.width()));
            first = last + 1;
        }
        return parts;
    }

    /** A native BAM has 32 bytes for each track from 0 on, and its header takes the place of track 0. */
    private static BamPart nativePart(int index, int tracks) {
        int first = Math.max(1, index * NATIVE_TRACKS);
        BlockLink block = new BlockLink(NATIVE_FIRST.track(), NATIVE_FIRST.sector() + index);
        int last = Math.min(tracks, (index + 1) * NATIVE_TRACKS - 1);
        BamPart.Column bits = new BamPart.Column(block, first % NATIVE_TRACKS * NATIVE_WIDTH, NATIVE_WIDTH);
        return new BamPart(first, last, bits, NATIVE_WIDTH, Optional.empty(), true);
    }

    private static BamPart part8050(int index, int tracks) {
        int last = Math.min(tracks, (index + 1) * TRACKS_8050);
        return BamPart.counted(
                index * TRACKS_8050 + 1, last, new BlockLink(38, 3 * index), BamHeader.OF_8050.size(), 4);
    }

    /** The layout of the {@link BamHeader} at the start of a part's block, if the block has one. */
    public static Optional<Layout> headerOf(Dos dos, BamPart part) {
        return switch (dos) {
            case CBM_2040, CBM_1541, CBM_1571 -> Optional.empty();
            case CBM_8050, CBM_8250 -> Optional.of(BamHeader.OF_8050);
            case CBM_1581 -> Optional.of(BamHeader.OF_1581);
            case NATIVE -> part.firstTrack() == 1 ? Optional.of(BamHeader.NATIVE) : Optional.empty();
        };
    }
}
