package org.pitland.volume.structure;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.EntryPath;

/**
 * Answers "what is here, and whose?" for any byte of an image. It learns in steps, so that a window can go on working
 * meanwhile; until it is complete its answers may lack something.
 *
 * <p>It walks the descriptor tree, but where a node offers an {@link EntryScan} it runs that, and keeps only numbers. The
 * methods that return nodes then read them from the image, so ask those before the image changes.
 */
public final class StructureIndex {
    private static final int VOLUME_NODES = 256;

    /** So many names are scanned in the time that one node takes. */
    private static final int NAMES_PER_NODE = 4;

    /** Blocks that have an owner, and what they are used for. */
    public record Claim(ByteRange blocks, BlockUse use) {}

    /** The names of a folder that are still to be scanned. */
    private record Level(int folder, int depth, ListIterator<EntryScan> names) {}

    private final StructureWalk walk;
    private final Deque<Structure> unscanned = new ArrayDeque<>();
    private final Deque<Level> levels = new ArrayDeque<>();
    private final ScannedNames names = new ScannedNames();
    private final VisitedOffsets visited = new VisitedOffsets();
    private final Set<Long> repeated = new HashSet<>();

    /** The nodes that were walked. In the ranges, an owner is a name's number, or the complement of a position here. */
    private final List<Structure> nodes = new ArrayList<>();

    private final RangeIndex described = new RangeIndex();
    private final RangeIndex owned = new RangeIndex();
    private final RangeIndex reserved = new RangeIndex();
    private @Nullable String firstUnreadable;
    private int treesScanned;
    private long files;
    private long fragmentedFiles;

    /** Starts from the top level of a descriptor tree. */
    public StructureIndex(List<Structure> top) {
        walk = new StructureWalk(top, false);
    }

    public static StructureIndex complete(VolumeLayout layout) throws IOException {
        StructureIndex index = new StructureIndex(layout.structures());
        index.advance(Integer.MAX_VALUE);
        return index;
    }

    /**
     * An index that is complete enough to answer for one byte. If the byte belongs to the volume's own structures, the
     * files are not walked.
     */
    public static StructureIndex covering(VolumeLayout layout, long offset) throws IOException {
        StructureIndex index = new StructureIndex(layout.structures());
        for (int i = 0; i < VOLUME_NODES && index.walk.pending() > 0; i++) {
            index.advance(1);
        }
        if (index.ownerAt(offset)
                .filter(owner -> owner.use() == BlockUse.VOLUME || owner.use() == BlockUse.SPACE)
                .isEmpty()) {
            index.advance(Integer.MAX_VALUE);
        }
        return index;
    }

    public boolean isComplete() {
        return walk.pending() == 0 && levels.isEmpty() && unscanned.isEmpty();
    }

    /**
     * As {@link #advance}, but it also stops once that many more nodes are waiting, since one folder can bring
     * thousands.
     */
    public void step(int count) {
        advance(count, (long) walk.pending() + count);
    }

    /** Adds up to so many more nodes to the index, or the names that take as long. */
    public void advance(int count) {
        advance(count, Long.MAX_VALUE);
    }

    private void advance(int count, long mostPending) {
        for (long left = (long) count * NAMES_PER_NODE;
                left > 0 && !isComplete() && walk.pending() < mostPending;
                left--) {
            if (walk.pending() > 0) {
                left -= NAMES_PER_NODE - 1;
                addNode(walk.next(node -> node.scan().isEmpty()));
            } else if (levels.isEmpty()) {
                Structure root = unscanned.removeFirst();
                treesScanned++;
                scan(
                        names.add(ScannedNames.NO_FOLDER, names.addRoot(root)),
                        0,
                        root.scan().orElseThrow());
            } else {
                Level level = levels.element();
                scan(names.add(level.folder, level.names.nextIndex()), level.depth, level.names.next());
            }
        }
    }

    private void addNode(StructureWalk.Step step) {
        Structure node = step.node();
        if (step.isRepeat()) {
            repeated.add(node.offset().orElse(-1));
        } else if (node.scan().isPresent()) {
            unscanned.addLast(node);
        } else {
            if (node.title().equals(Structure.UNREADABLE)) {
                noteUnreadable(Optional.of(node), node.detail());
            }
            int owner = ~nodes.size();
            nodes.add(node);
            described.add(node.hasFields() ? node.bytes() : List.of(), owner, node.use());
            claim(owner, node.use(), node.blocks());
        }
    }

    private void scan(int name, int depth, EntryScan scan) {
        try {
            List<EntryScan> within = scan.run(new EntryScan.Claims() {
                @Override
                public void add(BlockUse use, List<ByteRange> blocks) {
                    claim(name, use, blocks);
                }

                @Override
                public boolean isFirstVisit(long offset) {
                    boolean first = visited.add(offset);
                    if (!first) {
                        repeated.add(offset);
                    }
                    return first;
                }
            });
            if (!within.isEmpty()) {
                EntryPath.checkDepth(depth);
                levels.push(new Level(name, depth + 1, within.listIterator()));
            }
        } catch (IOException e) {
            noteUnreadable(
                    firstUnreadable == null ? names.nodeOf(name) : Optional.empty(), String.valueOf(e.getMessage()));
        }
        while (!levels.isEmpty() && !levels.element().names.hasNext()) {
            levels.pop();
        }
    }

    private void noteUnreadable(Optional<Structure> node, String reason) {
        if (firstUnreadable == null) {
            firstUnreadable =
                    node.flatMap(Structure::path).map(path -> path + ": ").orElse("") + reason;
        }
    }

    private void claim(int owner, BlockUse use, List<ByteRange> blocks) {
        (use == BlockUse.RESERVED ? reserved : owned).add(blocks, owner, use);
        // Further trees, as on a bridge, name the same files again.
        if (use == BlockUse.DATA && !blocks.isEmpty() && treesScanned <= 1) {
            files++;
            fragmentedFiles += blocks.size() > 1 ? 1 : 0;
        }
    }

    /** The reason for the first part of the tree that could not be read, if there was any. */
    public Optional<String> firstUnreadable() {
        return Optional.ofNullable(firstUnreadable);
    }

    /** How many files own blocks. */
    public long files() {
        return files;
    }

    /** How many files lie in several pieces. */
    public long fragmentedFiles() {
        return fragmentedFiles;
    }

    /** All blocks that have an owner, sorted and joined; with {@code andReserved}, also those set aside. */
    public List<ByteRange> ownedRanges(boolean andReserved) {
        List<ByteRange> ranges = owned.union(EnumSet.allOf(BlockUse.class));
        if (andReserved) {
            ranges.addAll(rangesOf(BlockUse.RESERVED));
        }
        return andReserved ? ByteRange.union(ranges) : ranges;
    }

    /** The blocks that have one use, sorted and joined. */
    public List<ByteRange> rangesOf(BlockUse use) {
        return (use == BlockUse.RESERVED ? reserved : owned).union(EnumSet.of(use));
    }

    /** The owned blocks that overlap a range, in order of their starts. This reads nothing. */
    public List<Claim> claimsIn(ByteRange range) {
        return owned.overlapping(range).stream()
                .map(item -> new Claim(item.range(), item.use()))
                .toList();
    }

    /** Whether several names lead to the entry at an offset. */
    public boolean isReachedTwice(long offset) {
        return repeated.contains(offset);
    }

    /** The descriptors with bytes in a range, in order of their starts. */
    public List<Structure> descriptorsIn(ByteRange range) {
        // A name's descriptors lie in its own blocks, or in those of its folder.
        List<RangeIndex.Item> items = described.overlapping(range);
        owned.overlapping(range).stream().filter(item -> item.owner() >= 0).forEach(items::add);
        return nodesOverlapping(range, items, node -> node.hasFields() ? node.bytes() : List.of());
    }

    /** The owners of the blocks in a range. If there are none, the structures that the range is reserved for. */
    public List<Structure> ownersIn(ByteRange range) {
        List<RangeIndex.Item> items = owned.overlapping(range);
        return nodesOverlapping(range, items.isEmpty() ? reserved.overlapping(range) : items, Structure::blocks);
    }

    private List<Structure> nodesOverlapping(
            ByteRange range, List<RangeIndex.Item> items, Function<Structure, List<ByteRange>> rangesOf) {
        Map<Structure, Long> starts = new LinkedHashMap<>();
        items.stream().mapToInt(RangeIndex.Item::owner).distinct().forEachOrdered(owner -> {
            for (Structure node : owner < 0 ? List.of(nodes.get(~owner)) : names.nodesOf(owner)) {
                for (ByteRange part : rangesOf.apply(node)) {
                    if (part.overlaps(range)) {
                        starts.merge(node, part.start(), Math::min);
                    }
                }
            }
        });
        return starts.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The owner of the block that holds a byte. */
    public Optional<Structure> ownerAt(long offset) {
        ByteRange range = new ByteRange(offset, 1);
        List<RangeIndex.Item> items = owned.overlapping(range);
        List<Structure> owners =
                items.isEmpty() ? ownersIn(range) : nodesOverlapping(range, items.subList(0, 1), Structure::blocks);
        return owners.stream().findFirst();
    }

    /** The innermost descriptor that holds a byte, or else the owner of its block. */
    public Optional<Structure> structureAt(long offset) {
        List<Structure> descriptors = descriptorsIn(new ByteRange(offset, 1));
        return descriptors.isEmpty() ? ownerAt(offset) : Optional.of(descriptors.get(descriptors.size() - 1));
    }
}
