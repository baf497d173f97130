package org.pitland.udf.check;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.pitland.io.ByteRange;
import org.pitland.io.ExtentDevice;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.space.FreeSpace;
import org.pitland.space.SpaceUnion;
import org.pitland.udf.allocation.NewFileEntries;
import org.pitland.udf.check.Defects.Phase;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileEntry;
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
import org.pitland.udf.partition.VirtualPartition;
import org.pitland.volume.check.Finding;

/** Pass 5: recorded free space against actual use, and the integrity descriptor's counts. */
final class SpacePass {
    private static final String REBUILD = "rebuild the record of free space";

    private final LogicalVolume volume;
    private final FreeSpaceMap vacancy;
    private final Defects defects;
    private final ClaimedBlocks usage;

    /** The partitions whose free space is recorded and can be read. */
    private final Map<Partition, FreeSpace> recorded = new LinkedHashMap<>();

    private final Map<Partition, String> unreadable = new LinkedHashMap<>();

    SpacePass(FreeSpaceMap vacancy, Defects defects, ClaimedBlocks usage) {
        this.vacancy = vacancy;
        this.defects = defects;
        this.usage = usage;
        volume = vacancy.volume();
    }

    /** Reads the records, and claims their own blocks. */
    void readRecords() throws IOException {
        for (Partition partition : volume.partitions()) {
            if (vacancy.basisOf(partition) != FreeSpaceMap.Basis.RECORDED) {
                continue;
            }
            try {
                List<SpaceRecord> records = vacancy.recordsOf(partition);
                for (SpaceRecord record : records) {
                    if (record instanceof SpaceTable table) {
                        Stream.concat(table.icb().blocks().stream(), table.allocation().continuations().stream())
                                .forEach(usage::claim);
                    } else if (record instanceof SpaceBitmap bitmap) {
                        usage.claim(bitmap.ranges(), true);
                        checkHeader(partition, bitmap);
                    }
                }
                recorded.put(
                        partition,
                        records.stream()
                                .map(SpaceRecord::space)
                                .reduce(SpaceUnion::new)
                                .orElseThrow());
            } catch (UnreadableException e) {
                unreadable.put(partition, String.valueOf(e.getMessage()));
            }
        }
    }

    private void checkHeader(Partition partition, SpaceBitmap bitmap) throws IOException {
        Finding padding = volume.disc().findings().all().stream()
                .filter(finding -> UdfProblem.of(finding) == UdfProblem.BITMAP_PADDING
                        && bitmap.ranges().stream().anyMatch(range -> range.contains(finding.offset())))
                .findFirst()
                .orElse(null);
        Optional<String> fault = bitmap.headerFault(partition);
        if (fault.isPresent() && partition instanceof MetadataPartition) {
            defects.add(
                    UdfProblem.BITMAP_HEADER.at(bitmap.ranges().get(0).start(), "the metadata bitmap " + fault.get()),
                    REBUILD,
                    Phase.CLOSING,
                    mender -> {});
        } else if (fault.isPresent() || padding != null) {
            Finding finding = fault.isPresent()
                    ? UdfProblem.BITMAP_HEADER.at(
                            bitmap.ranges().get(0).start(),
                            "the space bitmap of partition " + partition.reference() + " " + fault.get())
                    : requireNonNull(padding);
            List<Extent> runs = bitmap.space().freeRuns(new Extent(0, partition.length()));
            defects.addRaw(finding, "write the bitmap again", now -> rewrite(partition, bitmap.ranges(), runs));
        }
    }

    private void rewrite(Partition partition, List<ByteRange> ranges, List<Extent> runs) throws IOException {
        // A pointer that gives the bitmap more blocks may be wrong, and they another's.
        long needed = Extent.roundUp(SpaceBitmapDescriptor.sizeFor(partition.length()), volume.blockSize());
        ExtentDevice blocks = new ExtentDevice(volume.disc().device(), ByteRange.slice(ranges, 0, needed));
        long location = partition
                .underlying()
                .blockAt(ranges.get(0).start() / volume.blockSize())
                .orElseThrow();
        SpaceBitmap.create(
                blocks,
                tags(),
                location,
                Math.min(partition.length(), (blocks.size() - SpaceBitmapDescriptor.LAYOUT.size()) * Byte.SIZE),
                runs);
    }

    private Tag.Style tags() {
        return new Tag.Style(
                defects.tagVersion(),
                Tag.SERIAL.getInt(volume.session().logicalVolume().bytes()));
    }

    /** The blocks in which orphans are sought: those recorded as used without an owner, or all without one. */
    List<Extent> orphanSearchArea(Partition partition, boolean treeIsBroken) throws IOException {
        List<Extent> unowned = usage.unownedIn(partition).freeRuns(new Extent(0, partition.length()));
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

    /** The parts of some runs that a record calls free, or those that it calls used. */
    private static List<Extent> parts(List<Extent> runs, FreeSpace space, boolean free) throws IOException {
        List<Extent> parts = new ArrayList<>();
        for (Extent run : runs) {
            parts.addAll(free ? space.freeRuns(run) : space.usedRuns(run));
        }
        return parts;
    }

    /** For each partition that allocates, the blocks that may be taken; with {@code all}, also leaked ones. */
    Map<Integer, List<Extent>> freeRuns(boolean all) throws IOException {
        Map<Integer, List<Extent>> free = new TreeMap<>();
        for (Partition partition : volume.partitions()) {
            List<Extent> unowned = parts(partition.mappedBlocks(), usage.unownedIn(partition), true);
            FreeSpace space = recorded.get(partition);
            if (vacancy.basisOf(partition) != FreeSpaceMap.Basis.APPENDED) {
                // On write-once media a block that was ever taken stays so.
                free.put(
                        partition.reference(),
                        space == null || (all && !volume.isWriteOnce()) ? unowned : parts(unowned, space, true));
            }
        }
        return free;
    }

    void run(TreePass tree) throws IOException {
        for (Map.Entry<Partition, String> lost : unreadable.entrySet()) {
            reportUnreadable(lost.getKey(), lost.getValue());
        }
        FileCounts counts = new FileCounts(tree.files, tree.folders);
        Defects.Fix closing = mender -> mender.close(counts);
        for (Map.Entry<Partition, FreeSpace> entry : recorded.entrySet()) {
            compare(entry.getKey(), entry.getValue(), closing);
        }
        long offset = volume.disc()
                .offsetOf(
                        volume.vat().isPresent()
                                ? volume.dataPartition().sectors().start()
                                        + volume.vat().get().block()
                                : volume.integrity()
                                        .current()
                                        .map(SectorDescriptor::sector)
                                        .orElse(0L));
        if (volume.counts().filter(known -> !known.equals(counts)).isPresent()
                && (volume.vat().isEmpty() || volume.vat().get().counts().isPresent())) {
            FileCounts known = volume.counts().orElseThrow();
            defects.add(
                    UdfProblem.COUNTS_WRONG.at(
                            offset,
                            "the volume counts " + known.files() + " files and " + known.folders()
                                    + " folders, but has " + counts.files() + " and " + counts.folders()),
                    "recount",
                    Phase.CLOSING,
                    closing);
        }
        if (volume.integrity().current().isPresent() && volume.nextUniqueId() <= tree.highestId) {
            defects.add(
                    UdfProblem.NEXT_UNIQUE_ID.at(
                            offset,
                            "the next unique ID, " + volume.nextUniqueId() + ", is not above the highest in use, "
                                    + tree.highestId),
                    "raise it",
                    Phase.CLOSING,
                    closing);
        }
        volume.integrityFinding()
                .filter(finding -> UdfProblem.of(finding) == UdfProblem.INTEGRITY_OPEN)
                .ifPresent(finding -> defects.add(finding, "close it when all else is mended", Phase.CLOSING, closing));
    }

    private void compare(Partition partition, FreeSpace space, Defects.Fix closing) throws IOException {
        Extent all = new Extent(0, partition.length());
        FreeSpace unowned = usage.unownedIn(partition);
        report(
                UdfProblem.USED_MARKED_FREE,
                partition,
                parts(unowned.usedRuns(all), space, true),
                "are in use but recorded as free",
                closing);
        if (!volume.isWriteOnce()) {
            report(
                    UdfProblem.SPACE_LEAKED,
                    partition,
                    parts(parts(partition.mappedBlocks(), unowned, true), space, false),
                    "are recorded as used but have no owner",
                    closing);
        }
        Bytes integrity =
                volume.integrity().current().map(SectorDescriptor::bytes).orElse(null);
        if (integrity != null) {
            long free = space.countFree(all);
            long told = volume.integrity().freeBlocks(partition.reference()).orElse(free);
            Bytes row = IntegrityDescriptor.row(IntegrityDescriptor.SIZE_TABLE, integrity, partition.reference());
            boolean sized = row.length() < Integer.BYTES || IntegrityDescriptor.BLOCKS.get(row) == partition.length();
            if (told != free || !sized) {
                long offset = volume.disc()
                        .offsetOf(volume.integrity().current().orElseThrow().sector());
                defects.add(
                        UdfProblem.FREE_COUNT_WRONG.at(
                                offset,
                                "the integrity descriptor's figures for partition " + partition.reference()
                                        + " are not its " + free + " free blocks of " + partition.length()),
                        "recount",
                        Phase.CLOSING,
                        closing);
            }
        }
    }

    private void report(UdfProblem problem, Partition partition, List<Extent> runs, String what, Defects.Fix closing)
            throws IOException {
        if (!runs.isEmpty()) {
            BlockAddress first = partition.address(runs.get(0).start());
            long offset = usage.exists(FileExtent.recorded(1, first)) ? volume.offsetOf(first) : 0;
            Finding finding = problem.at(
                    offset,
                    runs.stream().mapToLong(Extent::length).sum() + " blocks " + what + "; the first is " + first);
            defects.add(
                    finding.harmlessIf(volume.isMastered() || isLeftStale(partition)), REBUILD, Phase.CLOSING, closing);
        }
    }

    /** macOS leaves a metadata bitmap as formatted. Edits see that by its count, and go by actual use. */
    private boolean isLeftStale(Partition partition) {
        return partition instanceof MetadataPartition
                && volume.integrity()
                        .counts()
                        .filter(counts -> EntityId.IDENTIFIER
                                .get(IntegrityDescriptor.IMPLEMENTATION.in(counts))
                                .startsWith("*Apple"))
                        .isPresent();
    }

    /** A new record goes where the old one was, unless something else lies there. */
    private void reportUnreadable(Partition partition, String why) throws IOException {
        Finding finding = UdfProblem.SPACE_RECORD_DAMAGED.at(
                volume.disc().offsetOf(partition.underlying().descriptor().sector()), why);
        defects.add(finding);
        if (partition instanceof MetadataPartition metadata) {
            BlockAddress entry = metadata.bitmapFile().orElseThrow();
            if (usage.exists(FileExtent.recorded(1, entry))) {
                defects.addRaw(finding, REBUILD, now -> writeMetadataBitmap(metadata, entry, now));
            }
            return;
        }
        PhysicalPartition physical = partition.underlying();
        for (SpaceSet set : SpaceSet.of(physical)) {
            BlockAddress start = set.extentIn(physical).orElseThrow().start();
            long length = set.isBitmap()
                    ? Extent.roundUp(SpaceBitmapDescriptor.sizeFor(physical.length()), volume.blockSize())
                    : volume.blockSize();
            FileExtent place = FileExtent.recorded(length, start);
            if (usage.exists(place)
                    && usage.claim(physical.reference(), place.blocks(volume.blockSize()), true)
                            == ClaimedBlocks.Clash.NONE) {
                defects.addRaw(finding, REBUILD, now -> writeRecord(physical, set, place));
            }
        }
    }

    /** A bitmap frees what nothing owns; a table starts empty, and the last round fills it. */
    private void writeRecord(PhysicalPartition partition, SpaceSet set, FileExtent place) throws IOException {
        List<ByteRange> ranges = partition.locate(place.start(), 0, place.length());
        if (set.isBitmap()) {
            rewrite(
                    partition,
                    ranges,
                    set == SpaceSet.of(partition).get(0)
                            ? usage.unownedIn(partition).freeRuns(new Extent(0, partition.length()))
                            : List.of());
            return;
        }
        Bytes entry = tags().begin(DescriptorType.SPACE_TABLE, volume.blockSize());
        IcbTag.begin(entry, IcbTag.STRATEGY_4, FileType.SPACE_TABLE);
        volume.disc()
                .device()
                .write(
                        ranges.get(0).start(),
                        Tag.seal(entry, place.start().block()).array());
    }

    /** A bitmap of no bits, within its entry, which the last round replaces. */
    private void writeMetadataBitmap(MetadataPartition partition, BlockAddress address, Instant now)
            throws IOException {
        FileNode node = NewFileEntries.blank(
                FileEntry.forRevision(volume.revision()),
                tags(),
                volume.blockSize(),
                address,
                FileType.METADATA_BITMAP,
                IcbTag.STRATEGY_4,
                0,
                now);
        Bytes header = Tag.seal(tags().begin(DescriptorType.SPACE_BITMAP), address.block());
        volume.disc()
                .device()
                .write(
                        partition.underlying().offsetOf(address),
                        NewFileEntries.withEmbeddedData(node, header).array());
    }
}
