package org.pitland.udf.format;

import static org.pitland.text.OptionException.check;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AccessType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.descriptor.VirtualAllocationTable;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.edit.UdfSizeEstimator;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.resize.Trailer;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.SizeEstimator;
import org.pitland.volume.format.Medium;

/**
 * The kind of volume that a set of options comes to, once defaults are filled in and combinations checked.
 *
 * @param sparingTables 0 unless the partition is sparable
 * @param space null where free space is not recorded: on read-only and sequential volumes
 */
public record Profile(
        Medium medium,
        Revision revision,
        int blockSize,
        AccessType accessType,
        int packetLength,
        int strategy,
        boolean virtual,
        int sparingTables,
        boolean metadata,
        boolean duplicated,
        boolean bridge,
        @Nullable SpaceSet space) {

    private static final int OPTICAL_BLOCK = 2048;
    private static final int MAX_PACKET = 0xFFFF;

    public static Profile of(FormatOptions options) {
        return of(options, Boolean.TRUE.equals(options.bridge));
    }

    public static Profile of(FormatOptions options, boolean bridge) {
        Medium medium = options.medium;
        Revision revision =
                options.revision != null ? options.revision : medium.isBluRay() ? Revision.V2_50 : Revision.V2_01;
        int blockSize = options.blockSize != null
                ? options.blockSize
                : medium == Medium.HD && !bridge ? Disc.MIN_BLOCK_SIZE : OPTICAL_BLOCK;
        int packet = options.packetLength != null ? options.packetLength : medium.packetLength();
        boolean virtual = options.vat || medium.isSequential();
        int tables = options.sparingTables != null ? options.sparingTables : medium.isSparable() && !virtual ? 2 : 0;
        boolean sealed = options.readOnly && medium.accessType() == AccessType.OVERWRITABLE;
        AccessType access = sealed ? AccessType.READ_ONLY : medium.accessType();
        boolean worm = access == AccessType.WRITE_ONCE && !virtual;
        int strategy = options.strategy != null ? options.strategy : worm ? IcbTag.STRATEGY_4096 : IcbTag.STRATEGY_4;
        boolean metadata = revision.atLeast(Revision.V2_50)
                && !virtual
                && (medium.accessType() == AccessType.OVERWRITABLE || access == AccessType.READ_ONLY);
        boolean duplicated =
                metadata && (options.duplicateMetadata != null ? options.duplicateMetadata : medium.isBluRay());
        SpaceSet space =
                options.space != null ? options.space : worm ? SpaceSet.UNALLOCATED_TABLE : SpaceSet.UNALLOCATED_BITMAP;
        Profile profile = new Profile(
                medium,
                revision,
                blockSize,
                access,
                packet,
                strategy,
                virtual,
                tables,
                metadata,
                duplicated,
                bridge,
                virtual || access == AccessType.READ_ONLY ? null : space);
        profile.checkValues(options);
        profile.checkCombinations(options);
        return profile;
    }

    private void checkValues(FormatOptions options) {
        check(Disc.isBlockSize(blockSize), "--blocksize", "must be a power of two from 512 to 32768");
        check(packetLength >= 1 && packetLength <= MAX_PACKET, "--packetlen", "must be from 1 to " + MAX_PACKET);
        check(strategy == IcbTag.STRATEGY_4 || strategy == IcbTag.STRATEGY_4096, "--strategy", "must be 4 or 4096");
        check(
                options.sparingTables == null || (sparingTables >= 1 && sparingTables <= PartitionMap.TABLES.size()),
                "--spartable",
                "must be from 1 to 4");
        check(
                options.uid == null || (options.uid >= -1 && options.uid <= Attributes.NO_ID),
                "--uid",
                "must be from 0 to " + Attributes.NO_ID + ", or -1");
        check(
                options.gid == null || (options.gid >= -1 && options.gid <= Attributes.NO_ID),
                "--gid",
                "must be from 0 to " + Attributes.NO_ID + ", or -1");
        check(
                options.mode == null || (options.mode >= 0 && options.mode <= 07777),
                "--mode",
                "must be octal, from 0 to 7777");
        check(
                options.mbrSectorSize == null || Disc.isBlockSize(options.mbrSectorSize),
                "--bootarea",
                "the sector size must be a power of two from 512 to 32768");
        check(options.startBlock >= 0, "--startblock", "cannot be negative");
        check(options.minBlocks == null || options.minBlocks >= 0, "--minblocks", "cannot be negative");
        check(options.metadataBlocks == null || options.metadataBlocks > 0, "--metadata-blocks", "must be at least 1");
    }

    private void checkCombinations(FormatOptions options) {

        String needsMetadata = "needs a metadata partition: revision 2.50 or 2.60, without a VAT";
        check(!medium.isBluRay() || revision.atLeast(Revision.V2_50), "--udfrev", "Blu-ray needs 2.50 or 2.60");
        check(
                !virtual || revision.atLeast(Revision.V1_50),
                "--udfrev",
                "a virtual allocation table needs 1.50 or later");
        check(
                sparingTables == 0 || revision.atLeast(Revision.V1_50),
                "--udfrev",
                "a sparing table needs 1.50 or later");
        check(!virtual || sparingTables == 0, "--spartable", "cannot go with a virtual allocation table");
        check(!isWorm() || sparingTables == 0, "--spartable", "needs a medium that can be rewritten");
        check(
                !virtual || strategy != IcbTag.STRATEGY_4096,
                "--strategy",
                "4096 cannot go with a virtual allocation table");
        check(!metadata || strategy != IcbTag.STRATEGY_4096, "--strategy", "4096 cannot go with a metadata partition");
        check(
                !isWorm() || strategy == IcbTag.STRATEGY_4096,
                "--strategy",
                "worm needs 4096, since no block can be rewritten");
        check(
                !isWorm() || space == null || !space.isBitmap(),
                "--space",
                "worm needs a table, since a bitmap would have to be rewritten");
        check(
                !bridge || canBridge(),
                "--bridge",
                "needs blocks of 2048 bytes, and a medium that is neither write-once nor spared");
        check(
                virtual || isWorm() || !options.closed,
                "--closed",
                "needs --vat, or the media type cdr, dvdr, bdr or worm");
        check(virtual || options.minBlocks == null, "--minblocks", "needs --vat, or the media type cdr, dvdr or bdr");
        check(
                sparingTables > 0 || options.sparingSpace == null,
                "--sparspace",
                "needs --spartable, or the media type cdrw or dvdrw");
        check(metadata || options.duplicateMetadata == null, "--duplicate-metadata", needsMetadata);
        check(metadata || options.metadataBlocks == null, "--metadata-blocks", needsMetadata);
        check(
                options.startBlock == 0 || options.bootArea != FormatOptions.BootArea.MBR,
                "--bootarea",
                "mbr cannot go with --startblock");
    }

    /** Write-once, but written anywhere rather than only at the end. */
    boolean isWorm() {
        return accessType == AccessType.WRITE_ONCE && !virtual;
    }

    /** The second record of a magneto-optical disc, for blocks that must be erased before they are written again. */
    Optional<SpaceSet> freed() {
        return medium == Medium.MO && space != null && !space.isFreed()
                ? Optional.of(space.isBitmap() ? SpaceSet.FREED_BITMAP : SpaceSet.FREED_TABLE)
                : Optional.empty();
    }

    /** Whether small files and folders lie within their entries; see {@code Workspace}. */
    boolean embeds() {
        return (virtual || space != null) && !bridge;
    }

    /** The most blocks that a virtual allocation table for so many entries takes, with its padding. */
    public long tableBlocks(long entries) {
        long bytes = VirtualAllocationTable.LAYOUT.size() + (entries + 1) * VirtualAllocationTable.ENTRY.size();
        return Extent.blocksFor(bytes, blockSize) + 1 + Math.max(packetLength, Trailer.MAX_PACKET);
    }

    /** What entries take, counting each entry and directory so many times. */
    public SizeEstimator sizeEstimator(int copies) {
        return new UdfSizeEstimator(blockSize, FileEntry.forRevision(revision), strategy, embeds(), copies);
    }

    public boolean canBridge() {
        return blockSize == OPTICAL_BLOCK && !virtual && !isWorm() && sparingTables == 0;
    }
}
