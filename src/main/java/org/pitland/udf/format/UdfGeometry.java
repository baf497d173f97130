package org.pitland.udf.format;

import static org.pitland.text.OptionException.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AnchorPointer;
import org.pitland.udf.descriptor.SparingTable;
import org.pitland.udf.descriptor.VolumeStructureDescriptor;
import org.pitland.udf.resize.Trailer;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.report.Report;

/**
 * Where a new volume's structures lie, in sectors of the image. The usual layout is below. A small volume has no middle
 * anchor, and most small volumes keep their reserve sequence before the first anchor. A sequential volume has nothing
 * after its partition. A WORM volume has its long integrity sequence just before the partition.
 *
 * <pre>
 * | recognition | main | integrity | anchor | sparing | partition | sparing | anchor | reserve | anchor |
 * </pre>
 *
 * @param start the session's first sector
 * @param blocks the size of the image in sectors
 */
record UdfGeometry(
        long start,
        long blocks,
        Extent recognition,
        Extent main,
        Extent reserve,
        Extent integrity,
        List<Long> anchors,
        List<Extent> sparingTables,
        Extent sparingArea,
        Extent partition) {

    /** Sector numbers have 32 bits. */
    static final long MAX_BLOCKS = 0xFFFF_FFFFL;

    /** The sequences start on boundaries of the largest packet, so that one defective packet cannot destroy two. */
    private static final int PACKET = 32;

    /** On a bridge, this many descriptors of ISO 9660 come first in the recognition sequence. */
    private static final int ISO_DESCRIPTORS = 3;

    /**
     * The sectors that a bridge keeps for ISO 9660 before its partition, besides those for the expected directories.
     */
    private static final int ISO_SPARE_BLOCKS = 32;

    private static final int MAIN_AT = 3 * PACKET;
    private static final int INTEGRITY_AT = 4 * PACKET;
    private static final int FRONT_RESERVE_AT = 7 * PACKET;
    private static final int SEQUENCE_BLOCKS = 16;
    private static final int MIN_INTEGRITY_BYTES = 8192;
    private static final int DEFAULT_SPARING_BLOCKS = 1024;

    /** A volume with fewer sectors has only two anchors. */
    private static final int ROOM_FOR_TAIL = 1024;

    /** Each save of a WORM volume takes a sector of its integrity sequence. */
    private static final int MAX_WORM_SAVES = 16_384;

    /**
     * Lays out a volume of {@code blocks} sectors. The partition's length is 0 if there is no room for a partition.
     *
     * @param inSet whether to leave room for the long integrity descriptor of a large volume set
     */
    static UdfGeometry of(Profile profile, FormatSettings options, long blocks, boolean inSet) {
        int size = profile.blockSize();
        long packet = profile.packetLength();
        long start = options.get(UdfOptions.START_BLOCK, 0L);
        long last = blocks - 1;
        boolean tail = !profile.virtual() && blocks - start >= ROOM_FOR_TAIL;
        List<Long> anchors = new ArrayList<>(List.of(start + AnchorPointer.DISTANCE));
        // An empty closed disc has its second anchor just before the partition, 256 sectors from the table.
        long closing = options.is(UdfOptions.CLOSED) && profile.virtual()
                ? Math.max(anchors.get(0) + 2, start + options.get(UdfOptions.MIN_BLOCKS, 0L) - AnchorPointer.DISTANCE)
                : 0;
        long isoBlocks = profile.bridge() ? ISO_SPARE_BLOCKS + options.get(UdfOptions.ISO_BLOCKS, 0L) : 0;
        // The structures that are still to be placed are taken from both ends, and the partition gets the rest.
        long front = Extent.roundUp(Math.max(closing, anchors.get(0) + 1 + isoBlocks), packet);
        // 7-Zip accepts only zeros between the last thing that it reads and the last anchor. It does not read a
        // metadata
        // mirror or ISO 9660's structures, so a volume that has those needs the reserve sequence after them.
        boolean reserveLast = !tail && (profile.metadata() || profile.bridge());
        long closingBlocks = tail ? AnchorPointer.DISTANCE : reserveLast ? SEQUENCE_BLOCKS : 0;
        long back = profile.virtual() ? blocks : (last - closingBlocks) / packet * packet;
        if (tail) {
            anchors.add(last - AnchorPointer.DISTANCE);
        }
        if (!profile.virtual()) {
            anchors.add(last);
        }

        long integrityBlocks = profile.space() == null ? 2 : Math.max(2, MIN_INTEGRITY_BYTES / size);
        Extent integrity = new Extent(start + INTEGRITY_AT, Math.max(integrityBlocks, inSet ? PACKET : 0));
        if (profile.isWorm()) {
            integrity = new Extent(front, Math.max(2 * PACKET, Math.min(MAX_WORM_SAVES, (blocks - start) / 128)));
            front = Extent.roundUp(integrity.end(), packet);
        }

        long spareBlocks = sparingBlocks(profile, options, blocks - start);
        long tableBlocks = Extent.blocksFor(SparingTable.sizeFor(spareBlocks / packet), size);
        List<Extent> tables = new ArrayList<>();
        for (int i = 0; i < profile.sparingTables(); i++) {
            if (i % 2 == 0) {
                tables.add(new Extent(front, tableBlocks));
                front += Extent.roundUp(tableBlocks, packet);
            } else {
                back -= Extent.roundUp(tableBlocks, packet);
                tables.add(new Extent(back, tableBlocks));
            }
        }
        Extent spare = new Extent(front, spareBlocks);

        long multiple = Trailer.partitionUnit(packet);
        long sequence = packet == PACKET ? PACKET : SEQUENCE_BLOCKS;
        long reserveAt = tail ? (last - 4 * PACKET) / PACKET * PACKET : start + FRONT_RESERVE_AT;
        long recognitionAt =
                start + VolumeStructureDescriptor.SEQUENCE_OFFSET / size + (profile.bridge() ? ISO_DESCRIPTORS : 0);
        return new UdfGeometry(
                start,
                blocks,
                new Extent(recognitionAt, 3L * VolumeStructureDescriptor.stride(size) / size),
                new Extent(start + MAIN_AT, sequence),
                reserveLast ? new Extent(last - SEQUENCE_BLOCKS, SEQUENCE_BLOCKS) : new Extent(reserveAt, sequence),
                integrity,
                anchors,
                tables,
                spare,
                new Extent(spare.end(), Math.max(0, back - spare.end()) / multiple * multiple));
    }

    private static long sparingBlocks(Profile profile, FormatSettings options, long volumeBlocks) {
        if (profile.sparingTables() == 0) {
            return 0;
        }
        long wanted = options.get(UdfOptions.SPARING_SPACE, Math.min(DEFAULT_SPARING_BLOCKS, volumeBlocks / 4));
        long packets = Extent.blocksFor(wanted, profile.packetLength());
        check(
                wanted >= 0 && packets <= SparingTable.COUNT.maximum(),
                "--sparspace",
                "must be from 0 to " + SparingTable.COUNT.maximum() + " packets' worth of blocks");
        return packets * profile.packetLength();
    }

    /** Each structure's sectors under the name that mkudffs prints, in order. */
    List<Report.Region> regions() {
        List<Report.Region> regions = new ArrayList<>();
        BiConsumer<String, Extent> add =
                (type, extent) -> regions.add(new Report.Region(extent.start(), extent.length(), type));
        add.accept("VRS", recognition);
        add.accept("MVDS", main);
        add.accept("RVDS", reserve);
        add.accept("LVID", integrity);
        anchors.forEach(anchor -> add.accept("ANCHOR", new Extent(anchor, 1)));
        sparingTables.forEach(table -> add.accept("STABLE", table));
        add.accept("SSPACE", sparingArea);
        add.accept("PSPACE", partition);
        regions.removeIf(region -> region.blocks() == 0);
        regions.sort(Comparator.comparingLong(Report.Region::start));
        return regions;
    }

    /** The sectors after the boot area that belong to no structure. */
    List<Extent> gaps() {
        List<Extent> gaps = new ArrayList<>();
        long reached = recognition.start();
        for (Report.Region region : regions()) {
            if (region.start() > reached) {
                gaps.add(Extent.between(reached, region.start()));
            }
            reached = region.start() + region.blocks();
        }
        return gaps;
    }
}
