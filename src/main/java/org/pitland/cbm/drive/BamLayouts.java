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

/** Where each format keeps its BAM. Reading, writing, checking and the structure tree all go by this. */
public final class BamLayouts {
    /** A 1571 keeps the counts of its second side at the end of the header, and their bits on that side. */
    public static final BamPart SECOND_SIDE = new BamPart(
            36,
            70,
            new BamPart.Column(new BlockLink(53, 0), 0, 3),
            3,
            Optional.of(new BamPart.Column(new BlockLink(18, 0), 0xDD, 1)),
            false);

    /** cc1541 4.0 puts those counts beside the bits, where the drive does not look. */
    public static final BamPart SECOND_SIDE_OF_CC1541 = new BamPart(
            36,
            70,
            SECOND_SIDE.bits(),
            3,
            Optional.of(new BamPart.Column(SECOND_SIDE.bits().block(), 0xDD, 1)),
            false);

    public static final BlockLink NATIVE_FIRST = new BlockLink(1, 2);

    private static final BamPart FIRST_SIDE = BamPart.counted(1, 35, new BlockLink(18, 0), DiskHeader.BAM_OFFSET, 3);
    private static final int TRACKS_8050 = 50;
    private static final int NATIVE_WIDTH = Dos.NATIVE_SECTORS / Byte.SIZE;
    private static final int NATIVE_TRACKS = ChainBlock.SIZE / NATIVE_WIDTH;

    private BamLayouts() {}

    /** The parts for so many tracks. A 1581's subdirectory has a directory track of its own. */
    public static List<BamPart> of(Dos dos, int tracks, int directoryTrack, BamExtension extension) {
        return switch (dos) {
            case CBM_2040 -> List.of(FIRST_SIDE);
            case CBM_1541 -> extended(Math.min(tracks, extension.lastTrack()), extension);
            case CBM_1571 -> List.of(FIRST_SIDE, SECOND_SIDE);
            case CBM_8050, CBM_8250 ->
                IntStream.range(0, (int) Extent.blocksFor(tracks, TRACKS_8050))
                        .mapToObj(i -> BamPart.counted(
                                i * TRACKS_8050 + 1,
                                Math.min(tracks, (i + 1) * TRACKS_8050),
                                new BlockLink(38, 3 * i),
                                BamHeader.OF_8050.size(),
                                4))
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

    /** As {@link #of}, for a 1541's disk whose header tells how far its BAM goes. */
    public static List<BamPart> of1541(int tracks, Bytes header) {
        BamExtension extension = BamExtension.of(header);
        int recorded =
                extension.hasEntriesUpTo(header, tracks) ? tracks : Math.min(tracks, BamExtension.USUAL_LAST_TRACK);
        return extended(Math.min(recorded, extension.lastTrack()), extension);
    }

    /** As {@link #of}, for a 1571's disk whose second side may never have been formatted. */
    public static List<BamPart> of1571(Bytes header, Bytes secondSide) {
        int counts = SECOND_SIDE.counts().orElseThrow().offset();
        if (!header.from(counts).isZero()) {
            return List.of(FIRST_SIDE, SECOND_SIDE);
        }
        DiskHeader form = Dos.CBM_1571.header();
        if ((form.flags.get(header) & DiskHeader.TWO_SIDES) == 0
                && form.version.get(header) == Dos.CBM_1571.version()) {
            return List.of(FIRST_SIDE);
        }
        return List.of(FIRST_SIDE, secondSide.from(counts).isZero() ? SECOND_SIDE : SECOND_SIDE_OF_CC1541);
    }

    /** Tracks 41 and 42 are a part of their own, since most disks that have them leave their entries blank. */
    private static List<BamPart> extended(int tracks, BamExtension extension) {
        List<BamPart> parts = new ArrayList<>(List.of(FIRST_SIDE));
        for (int first = BamExtension.FIRST_TRACK; first <= tracks; ) {
            int last = first == BamExtension.FIRST_TRACK ? Math.min(tracks, BamExtension.USUAL_LAST_TRACK) : tracks;
            parts.add(BamPart.counted(
                    first, last, FIRST_SIDE.bits().block(), extension.offsetOf(first), FIRST_SIDE.width()));
            first = last + 1;
        }
        return parts;
    }

    /** The first block's head stands where track 0 would have its bits. */
    private static BamPart nativePart(int index, int tracks) {
        int first = Math.max(1, index * NATIVE_TRACKS);
        BlockLink block = new BlockLink(NATIVE_FIRST.track(), NATIVE_FIRST.sector() + index);
        return new BamPart(
                first,
                Math.min(tracks, (index + 1) * NATIVE_TRACKS - 1),
                new BamPart.Column(block, first % NATIVE_TRACKS * NATIVE_WIDTH, NATIVE_WIDTH),
                NATIVE_WIDTH,
                Optional.empty(),
                true);
    }

    /** What stands before a part in its block, unless that is the header or nothing. */
    public static Optional<Layout> headerOf(Dos dos, BamPart part) {
        return switch (dos) {
            case CBM_2040, CBM_1541, CBM_1571 -> Optional.empty();
            case CBM_8050, CBM_8250 -> Optional.of(BamHeader.OF_8050);
            case CBM_1581 -> Optional.of(BamHeader.OF_1581);
            case NATIVE -> part.firstTrack() == 1 ? Optional.of(BamHeader.NATIVE) : Optional.empty();
        };
    }
}
