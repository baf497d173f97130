package org.pitland.udf.recover;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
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
        entries.forEach(entry -> present.compare(entry.hit.offset(), entry.disc.blockSize(), entry.node));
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
        for (List<Located> partition : undecided.values()) {
            found.addAll(inOnePartition(partition));
        }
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

    /** Resolves entries that agree on where their own partition starts, and that no table knows. */
    private List<FoundEntry> inOnePartition(List<Located> partition) throws IOException {
        VolumeKey own = partition.get(0).ownPartition();
        Set<Integer> references = referencesIn(partition);
        boolean physical = references.isEmpty()
                ? partition.stream()
                        .flatMap(entry -> extentsOf(entry, own.start()).stream())
                        .allMatch(extent -> extent.start().partition() == GuessedAddressSpace.OWN)
                : references.equals(Set.of(0));
        Set<Long> candidates = new LinkedHashSet<>(references.isEmpty() || physical ? List.of(own.start()) : List.of());
        physicalStarts.stream()
                .filter(start -> !physical && start.blockSize() == own.blockSize() && start.start() <= own.start())
                .limit(MOST_STARTS)
                .forEach(start -> candidates.add(start.start()));
        Ends best = null;
        for (long start : candidates.isEmpty() ? Set.of(own.start()) : candidates) {
            Ends ends = endsUnder(partition, start);
            best = best == null || ends.score() > best.score() ? ends : best;
        }
        long start = requireNonNull(best).start;
        boolean agreed = partition.size() > 1 || physicalStarts.contains(own);
        // Files of one size end alike wherever they are sought, so then something else must point to the start.
        boolean borneOut = best.wrong == 0
                && best.right > 1
                && (best.lengths > 1
                        || (start == own.start()
                                ? adjoinData(partition)
                                : partition.stream()
                                        .allMatch(
                                                entry -> present.adopt(entry.hit.offset(), own.blockSize(), entry.node)
                                                        .filter(adopted ->
                                                                adopted.volume().start() == start)
                                                        .isPresent())));
        List<FoundEntry> found = new ArrayList<>();
        for (Located entry : partition) {
            boolean staysHome = extentsOf(entry, start).stream()
                    .allMatch(extent -> extent.start().partition() == GuessedAddressSpace.OWN
                            || extent.start().partition() == 0);
            found.add(found(
                    entry,
                    start,
                    entry.node.isEmbedded() || (staysHome && ((physical && agreed) || borneOut)),
                    entry.node.icb().strategy() == IcbTag.STRATEGY_4096));
        }
        return found;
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

    /** Whether some file's data starts directly after an entry, as only happens if both lie in one partition. */
    private static boolean adjoinData(List<Located> partition) {
        Set<Long> blocks = partition.stream().map(entry -> entry.hit.location()).collect(Collectors.toSet());
        return partition.stream()
                .filter(entry -> !entry.node.isDirectory())
                .flatMap(entry -> extentsOf(entry, entry.ownPartition().start()).stream())
                .anyMatch(extent -> blocks.contains(extent.start().block() - 1));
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
