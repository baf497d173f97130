package org.pitland.udf.format;

import java.util.List;
import java.util.Optional;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.free.SpaceSet;

/**
 * Where a new partition's own structures lie, in blocks of the partition. Parts that a volume does not have take no
 * blocks.
 *
 * <pre>
 * | space set | freed set | metadata entry | bitmap entry, bitmap | metadata | free | mirror entry | mirror |
 * </pre>
 */
final class PartitionPlan {
    /** UDF 2.2.10 asks for allocation units of at least 32 blocks. */
    private static final int MIN_UNIT = 32;

    private static final int MOST_METADATA_BY_DEFAULT = 8192;
    private static final Extent NOWHERE = new Extent(0, 0);

    final long length;
    final long unit;
    final Extent spaceSet;
    final Extent freedSet;
    final Extent metadata;
    final Extent mirror;
    final Extent metadataBitmap;
    final long metadataEntry;
    final long mirrorEntry;
    final long bitmapEntry;

    /** The free runs: any gap that aligns the metadata file, and last the main run. */
    private final List<Extent> rest;

    PartitionPlan(Profile profile, long length, Optional<Long> metadataBlocks) {
        this.length = length;
        int size = profile.blockSize();
        long packet = profile.packetLength();
        SpaceSet space = profile.space();
        unit = Extent.roundUp(MIN_UNIT, packet);
        long bitmapBlocks = Extent.blocksFor(SpaceBitmapDescriptor.sizeFor(length), size);
        long setBlocks = space != null && space.isBitmap() ? bitmapBlocks : IcbTag.blocksFor(profile.strategy());
        spaceSet = new Extent(0, space == null ? 0 : setBlocks);
        freedSet = new Extent(spaceSet.end(), profile.freed().isPresent() ? spaceSet.length() : 0);
        metadataEntry = freedSet.end();
        bitmapEntry = metadataEntry + 1;
        if (!profile.metadata()) {
            metadata = NOWHERE;
            mirror = NOWHERE;
            metadataBitmap = NOWHERE;
            mirrorEntry = 0;
            rest = List.of(Extent.between(freedSet.end(), length));
            return;
        }
        long blocks = Extent.roundUp(
                metadataBlocks.orElse(Math.max(1, Math.min(MOST_METADATA_BY_DEFAULT, length / 256))), unit);
        metadataBitmap = space == null
                ? new Extent(bitmapEntry, 0)
                : new Extent(bitmapEntry + 1, Extent.blocksFor(SpaceBitmapDescriptor.sizeFor(blocks), size));
        metadata = new Extent(Extent.roundUp(metadataBitmap.end(), packet), blocks);
        // The mirror lies as far from the main file as it can (UDF 2.2.13).
        mirror = profile.duplicated() ? new Extent(length - blocks, blocks) : metadata;
        long back = profile.duplicated() ? mirror.start() : length;
        mirrorEntry = back - 1;
        rest = List.of(
                new Extent(metadataBitmap.end(), metadata.start() - metadataBitmap.end()),
                Extent.between(metadata.end(), mirrorEntry));
    }

    /** The length of the main free run; negative if the structures do not fit. */
    long room() {
        return rest.get(rest.size() - 1).length();
    }

    List<Extent> freeRuns() {
        return rest.stream().filter(run -> run.length() > 0).toList();
    }

    long freeBlocks() {
        return rest.stream().mapToLong(Extent::length).sum();
    }
}
