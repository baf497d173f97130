package org.pitland.udf.check;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.pitland.io.ByteRange;
import org.pitland.io.ExtentDevice;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.space.FreeSpace;
import org.pitland.udf.allocation.NewFileEntries;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.free.SpaceBitmap;
import org.pitland.udf.free.SpaceRecord;
import org.pitland.udf.free.SpaceSet;
import org.pitland.udf.free.SpaceTable;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.FileCounts;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.udf.partition.Vat;
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.volume.check.Finding;

/**
 * Pass 5: compares the recorded free space with the blocks that the other passes have claimed, and the volume's counts
 * with what the tree holds.
 *
 * <ol>
 *   <li>{@link #readRecords} runs before the tree is walked. It reads the bitmaps and tables, and claims their own
 *       blocks.
 *   <li>{@link #orphanSearchArea} and {@link #leaked} tell {@link OrphanPass} where to look.
 *   <li>{@link #run} makes the comparisons, after all blocks have been claimed.
 *   <li>{@link #freeRuns} gives each round of repair its free space.
 * </ol>
 *
 * <p>Most findings here share one fix, in the last phase. That round writes the records of free space from
 * {@link #freeRuns}, so the fix itself only has to set the counts and close the volume.
 */
final class SpacePass {
    private static final String REBUILD = "rebuild the record of free space";

    private final LogicalVolume volume;
    private final FreeSpaceMap freeSpace;
    private final Defects defects;
    private final ClaimedBlocks claims;

    /** The free blocks of each partition that records them, if the record can be read. */
    private final Map<Partition, FreeSpace> recorded = new LinkedHashMap<>();

    /** For each partition whose record cannot be read, the reason. */
    private final Map<Partition, String> unreadable = new LinkedHashMap<>();

    SpacePass(FreeSpaceMap freeSpace, Defects defects, ClaimedBlocks claims) {
        this.freeSpace = freeSpace;
        this.defects = defects;
        this.claims = claims;
        volume = freeSpace.volume();
    }

    void readRecords() throws IOException {
        for (Partition partition : volume.partitions()) {
            if (freeSpace.basisOf(partition) != FreeSpaceMap.Basis.RECORDED) {
                continue;
            }
            try {
                List<SpaceRecord> records = freeSpace.recordsOf(partition);
                for (SpaceRecord record : records) {
                    if (record instanceof SpaceTable table) {
                        claims.claim(table.icb(), table.allocation());
                    } else if (record instanceof SpaceBitmap bitmap) {
                        claims.claim(bitmap.ranges(), true);
                        checkHeaderAndPadding(partition, bitmap);
                    }
                }
                recorded.put(partition, SpaceRecord.union(records));
            } catch (UnreadableException e) {
                unreadable.put(partition, String.valueOf(e.getMessage()));
            }
        }
    }

    private void checkHeaderAndPadding(Partition partition, SpaceBitmap bitmap) throws IOException {
        List<ByteRange> ranges = bitmap.ranges();
        long offset = ranges.get(0).start();
        Optional<String> fault = bitmap.headerFault(partition);
        if (fault.isPresent() && partition instanceof MetadataPartition) {
            // Every round of repair writes the metadata bitmap whole, so the fix has nothing else to do.
            Finding finding = UdfProblem.BITMAP_HEADER.at(offset, "the metadata bitmap " + fault.get());
            defects.add(finding, REBUILD, Phase.CLOSING, editor -> {});
            return;
        }
        Optional<Finding> padding = volume.disc().findingsOf(UdfProblem.BITMAP_PADDING).stream()
                .filter(finding -> ranges.stream().anyMatch(range -> range.contains(finding.offset())))
                .findFirst();
        String subject = "the space bitmap of partition " + partition.reference() + " ";
        Optional<Finding> finding = fault.map(what -> UdfProblem.BITMAP_HEADER.at(offset, subject + what))
                .or(() -> padding);
        if (finding.isPresent()) {
            List<Extent> runs = bitmap.space().freeRuns(partition.allBlocks());
            defects.addRaw(finding.get(), "write the bitmap again", now -> writeBitmap(partition, ranges, runs));
        }
    }

    private void writeBitmap(Partition partition, List<ByteRange> ranges, List<Extent> free) throws IOException {
        // Only the blocks that the bitmap needs are written. If its pointer gives more, they may belong to a file.
        ExtentDevice blocks =
                new ExtentDevice(volume.disc().device(), ByteRange.slice(ranges, 0, bitmapBytes(partition)));
        long sector = ranges.get(0).start() / volume.blockSize();
        long bits = Math.min(partition.length(), (blocks.size() - SpaceBitmapDescriptor.LAYOUT.size()) * Byte.SIZE);
        SpaceBitmap.create(
                blocks, tags(), partition.underlying().blockAt(sector).orElseThrow(), bits, free);
    }

    private long bitmapBytes(Partition partition) {
        return Extent.roundUp(SpaceBitmapDescriptor.sizeFor(partition.length()), volume.blockSize());
    }

    private Tag.Style tags() {
        return new Tag.Style(defects.tagVersion, volume.tags().serial());
    }

    private NewFileEntries newEntries(Instant now) {
        return new NewFileEntries(volume.revision(), tags(), volume.blockSize(), now);
    }

    /**
     * The blocks in which orphans are sought. Normally they are the unowned blocks that are recorded as used. Where the
     * record cannot tell, because there is none or because it never frees a block, they are all unowned blocks, but
     * only if the tree is broken. In a virtual partition they are always all unowned blocks.
     */
    List<Extent> orphanSearchArea(Partition partition, boolean treeIsBroken) throws IOException {
        List<Extent> unowned = claims.unownedIn(partition).freeRuns(partition.allBlocks());
        FreeSpace space = recorded.get(partition);
        if (partition instanceof VirtualPartition) {
            return unowned;
        }
        if (space == null || volume.isWriteOnce()) {
            return treeIsBroken ? unowned : List.of();
        }
        return parts(unowned, space, false);
    }

    /** The blocks that are recorded as used, but have no owner. */
    List<Extent> leaked(PhysicalPartition partition) throws IOException {
        return recorded.containsKey(partition) ? orphanSearchArea(partition, false) : List.of();
    }

    /** The parts of some runs that are free in {@code space}, or else those that are used. */
    private static List<Extent> parts(List<Extent> runs, FreeSpace space, boolean free) throws IOException {
        List<Extent> parts = new ArrayList<>();
        for (Extent run : runs) {
            parts.addAll(free ? space.freeRuns(run) : space.usedRuns(run));
        }
        return parts;
    }

    /**
     * For each partition that is not sequential, the blocks that repair may take: those that are unowned and recorded
     * as free. With {@code includeLeaked} all unowned blocks count, except on write-once media, where they cannot be
     * rewritten.
     */
    Map<Integer, List<Extent>> freeRuns(boolean includeLeaked) throws IOException {
        Map<Integer, List<Extent>> free = new TreeMap<>();
        for (Partition partition : volume.partitions()) {
            if (freeSpace.basisOf(partition) != FreeSpaceMap.Basis.APPENDED) {
                List<Extent> unowned = parts(partition.mappedBlocks(), claims.unownedIn(partition), true);
                FreeSpace space = includeLeaked && !volume.isWriteOnce() ? null : recorded.get(partition);
                free.put(partition.reference(), space == null ? unowned : parts(unowned, space, true));
            }
        }
        return free;
    }

    void run(TreePass tree) throws IOException {
        for (Map.Entry<Partition, String> lost : unreadable.entrySet()) {
            reportUnreadable(lost.getKey(), lost.getValue());
        }
        FileCounts counts = new FileCounts(tree.files, tree.folders);
        Defects.Fix closing = editor -> editor.close(counts);
        for (Map.Entry<Partition, FreeSpace> entry : recorded.entrySet()) {
            compare(entry.getKey(), entry.getValue(), closing);
        }
        // The counts stand in the virtual allocation table, if there is one, and else in the integrity descriptor.
        Vat vat = volume.vat().orElse(null);
        Optional<SectorDescriptor> integrity = volume.integrity().current();
        long sector = vat != null
                ? volume.dataPartition().sectorOf(vat.block())
                : integrity.map(SectorDescriptor::sector).orElse(0L);
        long offset = volume.disc().offsetOf(sector);
        FileCounts known = (vat != null ? vat.counts() : volume.counts()).orElse(counts);
        if (!known.equals(counts)) {
            String message = "the volume counts " + known.files() + " files and " + known.folders()
                    + " folders, but has " + counts.files() + " and " + counts.folders();
            defects.add(UdfProblem.COUNTS_WRONG.at(offset, message), "recount", Phase.CLOSING, closing);
        }
        if (integrity.isPresent() && volume.nextUniqueId() <= tree.highestId) {
            String message = "the next unique ID, " + volume.nextUniqueId() + ", is not above the highest in use, "
                    + tree.highestId;
            defects.add(UdfProblem.NEXT_UNIQUE_ID.at(offset, message), "raise it", Phase.CLOSING, closing);
        }
        volume.integrityFinding()
                .filter(UdfProblem.INTEGRITY_OPEN::isKindOf)
                .ifPresent(open -> defects.add(open, "close it when all else is mended", Phase.CLOSING, closing));
    }

    private void compare(Partition partition, FreeSpace space, Defects.Fix closing) throws IOException {
        FreeSpace unowned = claims.unownedIn(partition);
        List<Extent> usedButFree = parts(unowned.usedRuns(partition.allBlocks()), space, true);
        report(UdfProblem.USED_MARKED_FREE, partition, usedButFree, "in use but recorded as free", closing);
        if (!volume.isWriteOnce()) {
            List<Extent> leaked = parts(parts(partition.mappedBlocks(), unowned, true), space, false);
            report(UdfProblem.SPACE_LEAKED, partition, leaked, "recorded as used without an owner", closing);
        }
        SectorDescriptor integrity = volume.integrity().current().orElse(null);
        if (integrity != null) {
            int reference = partition.reference();
            long free = space.countFree(partition.allBlocks());
            Bytes size = IntegrityDescriptor.row(IntegrityDescriptor.SIZE_TABLE, integrity.bytes(), reference);
            boolean sizeIsRight =
                    size.length() < Integer.BYTES || IntegrityDescriptor.BLOCKS.get(size) == partition.length();
            if (volume.integrity().freeBlocks(reference).orElse(free) != free || !sizeIsRight) {
                String message = "the integrity descriptor's figures for partition " + reference + " are not its "
                        + free + " free blocks of " + partition.length();
                Finding finding = UdfProblem.FREE_COUNT_WRONG.at(volume.disc().offsetOf(integrity.sector()), message);
                defects.add(finding, "recount", Phase.CLOSING, closing);
            }
        }
    }

    private void report(UdfProblem problem, Partition partition, List<Extent> runs, String what, Defects.Fix closing)
            throws IOException {
        if (!runs.isEmpty()) {
            BlockAddress first = partition.address(runs.get(0).start());
            long count = runs.stream().mapToLong(Extent::length).sum();
            long offset = claims.isWithinPartition(first) ? volume.offsetOf(first) : 0;
            String place = first + (offset == 0 ? "" : " (block " + offset / volume.blockSize() + " of the image)");
            Finding finding = problem.at(
                    offset,
                    count == 1 ? place + " is " + what : count + " blocks are " + what + "; the first is " + place);
            defects.add(
                    finding.harmlessIf(volume.isMastered() || isLeftStale(partition)), REBUILD, Phase.CLOSING, closing);
        }
    }

    /**
     * macOS never updates a metadata bitmap. That is harmless, since an edit notices the wrong count and goes by actual
     * use.
     */
    private boolean isLeftStale(Partition partition) {
        Optional<Bytes> writer = volume.integrity().counts().map(IntegrityDescriptor.IMPLEMENTATION::in);
        return partition instanceof MetadataPartition
                && writer.isPresent()
                && EntityId.IDENTIFIER.get(writer.get()).startsWith("*Apple");
    }

    /**
     * Reports a record that cannot be read. The fix writes a new one in the same place, unless something else lies
     * there.
     */
    private void reportUnreadable(Partition partition, String why) throws IOException {
        PhysicalPartition physical = partition.underlying();
        long offset = volume.disc().offsetOf(physical.descriptor().sector());
        Finding finding = UdfProblem.SPACE_RECORD_DAMAGED.at(offset, why);
        defects.add(finding);
        if (partition instanceof MetadataPartition metadata) {
            BlockAddress entry = metadata.bitmapFile().orElseThrow();
            if (claims.isWithinPartition(entry)) {
                defects.addRaw(finding, REBUILD, now -> writeEmptyMetadataBitmap(entry, now));
            }
            return;
        }
        for (SpaceSet set : SpaceSet.of(physical)) {
            BlockAddress start = set.extentIn(physical).orElseThrow().start();
            FileExtent place = FileExtent.recorded(set.isBitmap() ? bitmapBytes(physical) : volume.blockSize(), start);
            Extent blocks = place.blocks(volume.blockSize());
            if (claims.isWithinPartition(place)
                    && claims.claim(physical.reference(), blocks, true) == ClaimedBlocks.Clash.NONE) {
                defects.addRaw(finding, REBUILD, now -> writeRecord(physical, set, place, now));
            }
        }
    }

    /**
     * A new bitmap of the partition's first set frees all unowned blocks. Any other record starts empty, and the last
     * round fills it.
     */
    private void writeRecord(PhysicalPartition partition, SpaceSet set, FileExtent place, Instant now)
            throws IOException {
        if (set.isBitmap()) {
            boolean first = set == SpaceSet.of(partition).get(0);
            List<Extent> free = first ? claims.unownedIn(partition).freeRuns(partition.allBlocks()) : List.of();
            writeBitmap(partition, partition.locate(place), free);
        } else {
            partition.write(
                    place.start(), newEntries(now).emptySpaceTable(place.start().block(), IcbTag.STRATEGY_4));
        }
    }

    /**
     * Writes an entry with an embedded bitmap of no bits, which is enough to be read. The last round replaces the
     * bitmap.
     */
    private void writeEmptyMetadataBitmap(BlockAddress address, Instant now) throws IOException {
        FileNode node = newEntries(now).volumeFile(address, FileType.METADATA_BITMAP, 0);
        Bytes header = Tag.seal(tags().begin(DescriptorType.SPACE_BITMAP), address.block());
        volume.write(address, newEntries(now).withEmbeddedData(node, header));
    }
}
