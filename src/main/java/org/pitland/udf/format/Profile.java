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
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.SizeEstimator;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;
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

    static final int OPTICAL_BLOCK = 2048;
    private static final int MAX_PACKET = 0xFFFF;

    public static Profile of(FormatSettings options) {
        Medium medium = options.get(CommonOptions.MEDIUM, Medium.HD);
        boolean bridge = options.is(CommonOptions.BRIDGE);
        Revision revision = options.get(UdfOptions.REVISION, medium.isBluRay() ? Revision.V2_50 : Revision.V2_01);
        int usualBlockSize = medium == Medium.HD && !bridge ? Disc.MIN_BLOCK_SIZE : OPTICAL_BLOCK;
        int blockSize = intOption(options, CommonOptions.BLOCK_SIZE, usualBlockSize);
        boolean virtual = options.is(UdfOptions.VAT) || medium.isSequential();
        boolean overwritable = accessTypeOf(medium) == AccessType.OVERWRITABLE;
        AccessType access =
                overwritable && options.is(UdfOptions.READ_ONLY) ? AccessType.READ_ONLY : accessTypeOf(medium);
        boolean worm = access == AccessType.WRITE_ONCE && !virtual;
        boolean metadata =
                revision.atLeast(Revision.V2_50) && !virtual && (overwritable || access == AccessType.READ_ONLY);
        SpaceSet space = options.get(UdfOptions.SPACE, worm ? SpaceSet.UNALLOCATED_TABLE : SpaceSet.UNALLOCATED_BITMAP);
        Profile profile = new Profile(
                medium,
                revision,
                blockSize,
                access,
                intOption(options, UdfOptions.PACKET_LENGTH, medium.packetLength()),
                intOption(options, UdfOptions.STRATEGY, worm ? IcbTag.STRATEGY_4096 : IcbTag.STRATEGY_4),
                virtual,
                intOption(options, UdfOptions.SPARING_TABLES, medium.isSparable() && !virtual ? 2 : 0),
                metadata,
                metadata && options.get(UdfOptions.DUPLICATE_METADATA, medium.isBluRay()),
                bridge,
                virtual || access == AccessType.READ_ONLY ? null : space);
        profile.checkValues(options);
        profile.checkCombinations(options);
        return profile;
    }

    /** An option's value as an int. A value that is out of an int's range becomes one that the checks refuse. */
    private static int intOption(FormatSettings options, FormatOption<Long> option, int ifAbsent) {
        return (int) Math.max(-1, Math.min(Integer.MAX_VALUE, options.get(option, (long) ifAbsent)));
    }

    private static AccessType accessTypeOf(Medium medium) {
        return switch (medium) {
            case CD, DVD, BD -> AccessType.READ_ONLY;
            case WORM, CDR, DVDR, BDR -> AccessType.WRITE_ONCE;
            case MO, CDRW -> AccessType.REWRITABLE;
            case HD, DVDRW, DVDRAM, BDRE -> AccessType.OVERWRITABLE;
        };
    }

    private void checkValues(FormatSettings options) {
        check(VolumeChoice.isBlockSize(blockSize), "--blocksize", "must be a power of two from 512 to 32768");
        check(packetLength >= 1 && packetLength <= MAX_PACKET, "--packetlen", "must be from 1 to " + MAX_PACKET);
        check(strategy == IcbTag.STRATEGY_4 || strategy == IcbTag.STRATEGY_4096, "--strategy", "must be 4 or 4096");
        boolean tablesFit = sparingTables >= 1 && sparingTables <= PartitionMap.TABLES.size();
        check(tablesFit || !options.has(UdfOptions.SPARING_TABLES), "--spartable", "must be from 1 to 4");

        check(options.get(UdfOptions.START_BLOCK, 0L) >= 0, "--startblock", "cannot be negative");
        check(options.get(UdfOptions.MIN_BLOCKS, 0L) >= 0, "--minblocks", "cannot be negative");
        check(options.get(UdfOptions.METADATA_BLOCKS, 1L) > 0, "--metadata-blocks", "must be at least 1");
    }

    private void checkCombinations(FormatSettings options) {

        String needsMetadata = "needs a metadata partition: revision 2.50 or 2.60, without a VAT";
        check(!medium.isBluRay() || revision.atLeast(Revision.V2_50), "--udfrev", "Blu-ray needs 2.50 or 2.60");
        boolean from150 = revision.atLeast(Revision.V1_50);
        boolean chained = strategy == IcbTag.STRATEGY_4096;
        check(!virtual || from150, "--udfrev", "a virtual allocation table needs 1.50 or later");
        check(sparingTables == 0 || from150, "--udfrev", "a sparing table needs 1.50 or later");
        check(!virtual || sparingTables == 0, "--spartable", "cannot go with a virtual allocation table");
        check(!isWorm() || sparingTables == 0, "--spartable", "needs a medium that can be rewritten");
        check(!virtual || !chained, "--strategy", "4096 cannot go with a virtual allocation table");
        check(!metadata || !chained, "--strategy", "4096 cannot go with a metadata partition");
        check(!isWorm() || chained, "--strategy", "worm needs 4096, since no block can be rewritten");
        check(
                !isWorm() || space == null || !space.isBitmap(),
                "--space",
                "worm needs a table, since a bitmap would have to be rewritten");
        check(
                !bridge || canBridge(),
                "--bridge",
                "needs blocks of 2048 bytes, and a medium that is neither write-once nor spared");
        check(
                virtual || isWorm() || !options.is(UdfOptions.CLOSED),
                "--closed",
                "needs --vat, or the media type cdr, dvdr, bdr or worm");
        check(
                virtual || !options.has(UdfOptions.MIN_BLOCKS),
                "--minblocks",
                "needs --vat, or the media type cdr, dvdr or bdr");
        check(
                sparingTables > 0 || !options.has(UdfOptions.SPARING_SPACE),
                "--sparspace",
                "needs --spartable, or the media type cdrw or dvdrw");
        check(metadata || !options.has(UdfOptions.DUPLICATE_METADATA), "--duplicate-metadata", needsMetadata);
        check(metadata || !options.has(UdfOptions.METADATA_BLOCKS), "--metadata-blocks", needsMetadata);
        boolean mbr = bootAreaOf(options).use() == UdfOptions.BootArea.Use.MBR;
        check(!mbr || options.get(UdfOptions.START_BLOCK, 0L) == 0, "--bootarea", "mbr cannot go with --startblock");
    }

    /** Whether the volume is write-once without a virtual allocation table, so that any blank block may be written. */
    boolean isWorm() {
        return accessType == AccessType.WRITE_ONCE && !virtual;
    }

    /**
     * The freed space set that a magneto-optical disc also gets, for blocks that must be erased before they are written
     * again.
     */
    Optional<SpaceSet> freed() {
        return medium == Medium.MO && space != null && !space.isFreed()
                ? Optional.of(space.isBitmap() ? SpaceSet.FREED_BITMAP : SpaceSet.FREED_TABLE)
                : Optional.empty();
    }

    /**
     * Whether small files and folders will be embedded in their entries. This foretells {@code NodeWriter.embedsData}.
     */
    boolean embeds() {
        return (virtual || space != null) && !bridge;
    }

    /** The most blocks that a virtual allocation table for so many entries takes, with its padding. */
    public long tableBlocks(long entries) {
        long bytes = VirtualAllocationTable.LAYOUT.size() + (entries + 1) * VirtualAllocationTable.ENTRY.size();
        return Extent.blocksFor(bytes, blockSize) + 1 + Math.max(packetLength, Trailer.MAX_PACKET);
    }

    /** Estimates the size of files to come, counting each entry and directory {@code copies} times. */
    public SizeEstimator sizeEstimator(int copies) {
        return new UdfSizeEstimator(blockSize, FileEntry.forRevision(revision), strategy, embeds(), copies);
    }

    public boolean canBridge() {
        return blockSize == OPTICAL_BLOCK && !virtual && !isWorm() && sparingTables == 0;
    }

    UdfOptions.BootArea bootAreaOf(FormatSettings options) {
        return options.get(UdfOptions.BOOT_AREA, UdfOptions.BootArea.parse(medium == Medium.HD ? "erase" : "preserve"));
    }

    /** The kind of partition that holds the entries, in one word. */
    String partitionKind() {
        if (virtual || metadata) {
            return virtual ? "virtual" : "metadata";
        }
        return sparingTables > 0 ? "sparable" : "plain";
    }
}
