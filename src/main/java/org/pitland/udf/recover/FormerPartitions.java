package org.pitland.udf.recover;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.SparingTable;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.icb.AddressSpace;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.Icb;
import org.pitland.udf.partition.MetadataFile;
import org.pitland.udf.partition.Vat;
import org.pitland.udf.recover.DescriptorScan.Hit;
import org.pitland.udf.recover.FoundEntry.VolumeKey;
import org.pitland.udf.tree.Directory;
import org.pitland.volume.VolumeChoice;

/**
 * Works out where the pointers of each entry that was found lead. An entry's own partition starts at its sector minus
 * its block number. Its data may lie in another partition, whose start is taken from the first of these:
 *
 * <ol>
 *   <li>A metadata file or virtual allocation table that was found, and that maps the entry to where it lies.
 *   <li>The present volume, if the entry is one of its own.
 *   <li>The entry's own partition, if its pointers evidently stay in it.
 *   <li>The start under which the most files end as files do, with zeros from their last byte to the end of the block.
 * </ol>
 */
final class FormerPartitions {
    /** The tables that are read hold at most this much together. */
    private static final int MOST_TABLE_BYTES = 64 << 20;

    private static final int MOST_STARTS = 16;
    private static final int LONGEST_PACKET = 32;
    /** Fewer zeros than this after a file's end could be chance. */
    private static final int TELLING_ZEROS = 4;

    /** An entry, read with its likeliest block size. */
    private record Located(Hit hit, Disc disc, FileNode node) {
        long sector() {
            return hit.offset() / disc.blockSize();
        }

        VolumeKey ownPartition() {
            return new VolumeKey(disc.blockSize(), hit.origin(disc.blockSize()));
        }

        AddressSpace spaceFrom(long dataStart) {
            return new GuessedAddressSpace(disc, ownPartition().start(), dataStart);
        }
    }

    private record Metadata(VolumeKey volume, MetadataFile file) {}

    /** Where a virtual allocation table says that a block lies. */
    private record Mapping(long offset, long block) {}

    private final PresentVolume present;
    private final DescriptorScan scan;
    private final BlockSizes sizes;
    private final List<Metadata> metadataFiles = new ArrayList<>();
    private final Map<Mapping, VolumeKey> virtualBlocks = new HashMap<>();
    private final Set<VolumeKey> physicalStarts = new LinkedHashSet<>();
    private final List<Located> entries = new ArrayList<>();
    private long tableBytes;

    FormerPartitions(OverlayDevice device, DescriptorScan scan, PresentVolume present, OptionalInt blockSize)
            throws IOException {
        this.present = present;
        this.scan = scan;
        sizes = new BlockSizes(scan.entries, blockSize, present.blockSize());
        Map<Integer, Disc> discs = new HashMap<>();
        for (Hit hit : scan.entries) {
            int size = sizes.of(hit).orElse(0);
            if (size > 0 && hit.offset() + size <= device.size()) {
                Disc disc = discs.computeIfAbsent(size, any -> new Disc(device, size));
                Bytes bytes = disc.read(hit.offset() / size);
                Icb icb = new Icb(new BlockAddress(GuessedAddressSpace.OWN, hit.location()), bytes);
                FileNode node = new FileNode(icb, FileEntry.formOf(bytes).orElseThrow());
                if (node.size() >= 0) {
                    take(new Located(hit, disc, node));
                }
            }
        }
        for (Hit partition : scan.partitions) {
            long size = partition.offset() / Math.max(1, partition.location());
            if (VolumeChoice.isBlockSize(size)) {
                physicalStarts.add(new VolumeKey((int) size, PartitionDescriptor.START.get(partition.bytes())));
            }
        }
        present.key().ifPresent(physicalStarts::add);
    }

    private void take(Located entry) throws IOException {
        int type = entry.node.fileType();
        if (type != FileType.UNSPECIFIED && (type < FileType.VAT || type == FileType.REAL_TIME)) {
            entries.add(entry);
            return;
        }
        // The tables lie in the physical partition, so their entries show where it starts.
        VolumeKey volume = entry.ownPartition();
        AddressSpace space = entry.spaceFrom(volume.start());
        physicalStarts.add(volume);
        try {
            if (type == FileType.METADATA || type == FileType.METADATA_MIRROR) {
                metadataFiles.add(new Metadata(
                        volume, new MetadataFile(entry.node, entry.node.allocation(space), volume.blockSize())));
            } else if (type != FileType.METADATA_BITMAP && entry.node.size() <= MOST_TABLE_BYTES - tableBytes) {
                tableBytes += entry.node.size();
                Bytes table =
                        new Vat(entry.node, entry.node.content(space).readAll(MOST_TABLE_BYTES, "the table")).entries();
                for (int block = 0; block < table.length() / Integer.BYTES; block++) {
                    long target = table.number(block * Integer.BYTES, Integer.BYTES);
                    if (target < entry.hit.location()) {
                        virtualBlocks.put(new Mapping(entry.disc.offsetOf(volume.start() + target), block), volume);
                    }
                }
            }
        } catch (UnreadableException tableLost) {
            // Its start remains as a candidate.
        }
    }

    /** All entries but the tables, each with the way to its data. */
    List<FoundEntry> resolve() throws IOException {
        entries.stream()
                .filter(entry -> present.adopt(entry.hit.offset(), entry.disc.blockSize(), entry.node)
                        .isPresent())
                .forEach(entry -> present.compare(entry.node));
        List<FoundEntry> found = new ArrayList<>();
        Map<VolumeKey, List<Located>> undecided = new LinkedHashMap<>();
        for (Located entry : entries) {
            Optional<FoundEntry> known = inTable(entry).or(() -> inPresentVolume(entry));
            known.ifPresentOrElse(
                    found::add,
                    () -> undecided
                            .computeIfAbsent(entry.ownPartition(), any -> new ArrayList<>())
                            .add(entry));
        }
        // Entries of a virtual partition agree on no start, but their data has one.
        Map<Integer, List<Located>> scattered = new TreeMap<>();
        for (List<Located> partition : undecided.values()) {
            if (partition.size() > 1 || physicalStarts.contains(partition.get(0).ownPartition())) {
                found.addAll(inOnePartition(partition, true));
            } else {
                scattered
                        .computeIfAbsent(partition.get(0).disc.blockSize(), any -> new ArrayList<>())
                        .addAll(partition);
            }
        }
        for (List<Located> alike : scattered.values()) {
            found.addAll(inOnePartition(alike, false));
        }
        found.stream()
                .filter(entry -> present.key().equals(Optional.of(entry.volume())))
                .forEach(entry -> present.compare(entry.node()));
        return found;
    }

    private Optional<FoundEntry> inTable(Located entry) {
        VolumeKey virtual = virtualBlocks.get(new Mapping(entry.hit.offset(), entry.hit.location()));
        if (virtual != null && virtual.blockSize() == entry.disc.blockSize()) {
            return Optional.of(found(entry, virtual.start(), true, true));
        }
        return metadataFiles.stream()
                .limit(MOST_STARTS)
                .filter(metadata -> maps(metadata, entry))
                .findFirst()
                .map(metadata -> found(entry, metadata.volume.start(), true, false));
    }

    private static boolean maps(Metadata metadata, Located entry) {
        try {
            return metadata.volume.blockSize() == entry.disc.blockSize()
                    && metadata.volume.start()
                                    + metadata.file.map(entry.hit.location(), 1).start()
                            == entry.sector();
        } catch (DamageException unmapped) {
            return false;
        }
    }

    private Optional<FoundEntry> inPresentVolume(Located entry) {
        return present.isOverAnother()
                ? Optional.empty()
                : present.adopt(entry.hit.offset(), entry.disc.blockSize(), entry.node);
    }

    private FoundEntry found(Located entry, long dataStart, boolean proven, boolean writeOnce) {
        VolumeKey volume = new VolumeKey(entry.disc.blockSize(), dataStart);
        return new FoundEntry(
                entry.hit.offset(),
                entry.node,
                entry.spaceFrom(dataStart),
                volume,
                proven && !maybeSpared(entry, dataStart),
                writeOnce);
    }

    /** Whether a sparing table that was found has moved the entry or some of its data. */
    private boolean maybeSpared(Located entry, long dataStart) {
        for (Hit table : scan.sparingTables.subList(0, Math.min(MOST_STARTS, scan.sparingTables.size()))) {
            for (Bytes moved : SparingTable.ENTRIES.elementsIn(table.bytes())) {
                long packet = SparingTable.ORIGINAL.get(moved);
                long distance = entry.sector() - SparingTable.MAPPED.get(moved);
                if (packet < SparingTable.DEFECTIVE
                        && ((distance >= 0 && distance < LONGEST_PACKET)
                                || extentsOf(entry, dataStart).stream()
                                        .map(extent -> extent.blocks(entry.disc.blockSize()))
                                        .anyMatch(blocks ->
                                                blocks.start() < packet + LONGEST_PACKET && packet < blocks.end()))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static List<FileExtent> extentsOf(Located entry, long dataStart) {
        try {
            return entry.node.allocation(entry.spaceFrom(dataStart)).extents().stream()
                    .filter(FileExtent::isRecorded)
                    .toList();
        } catch (IOException unreadable) {
            return List.of();
        }
    }

    /**
     * Resolves entries that no table knows, and whose data lies in one partition.
     *
     * @param agreed whether they agree on where their own partition starts
     */
    private List<FoundEntry> inOnePartition(List<Located> partition, boolean agreed) throws IOException {
        VolumeKey own = partition.get(0).ownPartition();
        Set<Integer> references = referencesIn(partition);
        boolean physical = references.isEmpty()
                ? partition.stream().allMatch(entry -> pointsOnlyInto(entry, Set.of(GuessedAddressSpace.OWN)))
                : references.equals(Set.of(0));
        Set<Long> candidates = new LinkedHashSet<>(references.isEmpty() || physical ? List.of(own.start()) : List.of());
        physicalStarts.stream()
                .filter(start -> !physical && start.blockSize() == own.blockSize() && start.start() <= own.start())
                .limit(MOST_STARTS)
                .forEach(start -> candidates.add(start.start()));
        Set<Long> recorded = Set.copyOf(candidates);
        if (!agreed && !physical) {
            candidates.addAll(startsBesideData(partition));
        }
        List<Ends> trials = new ArrayList<>();
        for (long start : candidates.isEmpty() ? Set.of(own.start()) : candidates) {
            trials.add(endsUnder(partition, start));
        }
        Ends best = Collections.max(trials, Comparator.comparingInt(Ends::score));
        // Files of one size may end alike under a wrong start, so then something else must point to it.
        boolean borneOut = best.wrong == 0
                && best.right > 1
                && (best.lengths > 1
                        || (recorded.contains(best.start) && adjoinData(partition, best.start))
                        || fitPresentVolume(partition, best.start));
        Set<Integer> reachable = agreed && best.start == own.start() ? Set.of(0, GuessedAddressSpace.OWN) : Set.of(0);
        List<FoundEntry> found = new ArrayList<>();
        for (Located entry : partition) {
            boolean proven =
                    entry.node.isEmbedded() || ((physical ? agreed : borneOut) && pointsOnlyInto(entry, reachable));
            long start = physical ? entry.ownPartition().start() : best.start;
            found.add(found(entry, start, proven, entry.node.icb().strategy() == IcbTag.STRATEGY_4096));
        }
        return found;
    }

    private static boolean pointsOnlyInto(Located entry, Set<Integer> references) {
        return extentsOf(entry, entry.ownPartition().start()).stream()
                .allMatch(extent -> references.contains(extent.start().partition()));
    }

    /** The starts under which a few files' data would lie just after, or just before, their own entries. */
    private static List<Long> startsBesideData(List<Located> partition) {
        List<Long> starts = new ArrayList<>();
        for (Located entry : partition) {
            List<FileExtent> extents = entry.node.isDirectory() ? List.of() : extentsOf(entry, 0);
            if (extents.size() == 1 && starts.size() < MOST_STARTS) {
                Extent data = extents.get(0).blocks(entry.disc.blockSize());
                starts.addAll(List.of(entry.sector() + 1 - data.start(), entry.sector() - data.end()));
            }
        }
        return starts;
    }

    private boolean fitPresentVolume(List<Located> partition, long start) {
        return partition.stream()
                .allMatch(entry -> present.adopt(entry.hit.offset(), entry.disc.blockSize(), entry.node)
                        .filter(adopted -> adopted.volume().start() == start)
                        .isPresent());
    }

    /** The numbers by which a partition's directories call it, in their pointers to their parents. */
    private static Set<Integer> referencesIn(List<Located> partition) throws IOException {
        Set<Integer> references = new HashSet<>();
        for (Located entry : partition) {
            try {
                if (entry.node.isDirectory()) {
                    Directory.read(entry.spaceFrom(entry.ownPartition().start()), entry.node).identifiers().stream()
                            .limit(1)
                            .filter(parent -> Tag.hasValidCrc(parent.bytes()))
                            .forEach(parent -> references.add(parent.target().partition()));
                }
            } catch (UnreadableException namesLost) {
                // The other directories may tell.
            }
        }
        return references;
    }

    /** Whether some file's data lies directly beside an entry, as it does only if both are in one partition. */
    private static boolean adjoinData(List<Located> partition, long start) {
        Set<Long> blocks =
                partition.stream().map(entry -> entry.sector() - start).collect(Collectors.toSet());
        return partition.stream()
                .filter(entry -> !entry.node.isDirectory())
                .flatMap(entry -> extentsOf(entry, start).stream().map(extent -> extent.blocks(entry.disc.blockSize())))
                .anyMatch(data -> blocks.contains(data.start() - 1) || blocks.contains(data.end()));
    }

    /**
     * How the files end if their partition starts at a sector.
     *
     * @param lengths how many different lengths of the last block there are among those that end right
     */
    private record Ends(long start, int right, int wrong, int lengths) {
        int score() {
            return right - wrong;
        }
    }

    private Ends endsUnder(List<Located> partition, long start) throws IOException {
        int right = 0;
        int wrong = 0;
        Set<Integer> lengths = new HashSet<>();
        for (Located entry : partition) {
            int size = entry.disc.blockSize();
            int used = (int) (entry.node.size() % size);
            List<FileExtent> extents = entry.node.isDirectory() ? List.of() : extentsOf(entry, start);
            if (extents.isEmpty() || used == 0 || size - used < TELLING_ZEROS) {
                continue;
            }
            long sector = start + extents.get(extents.size() - 1).blocks(size).end() - 1;
            if (sector < 0
                    || sector >= entry.disc.sectors()
                    || present.owns(entry.disc.rangeOf(new Extent(sector, 1)))) {
                continue;
            }
            Bytes last = entry.disc.read(sector);
            if (last.from(used).isZero()
                    && !last.from(Math.max(0, used - TELLING_ZEROS)).isZero()) {
                right++;
                lengths.add(used);
            } else if (!last.isZero()) {
                wrong++;
            }
        }
        return new Ends(start, right, wrong, lengths.size());
    }
}
