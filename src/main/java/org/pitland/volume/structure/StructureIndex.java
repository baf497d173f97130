package org.pitland.volume.structure;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;

/**
 * Answers "what is here, and whose?" for any byte of an image. It learns by walking the descriptor tree, in steps,
 * so that a window can go on working meanwhile; until it is complete its answers may lack something.
 */
public final class StructureIndex {
    private static final int VOLUME_NODES = 256;

    private final StructureWalk walk;
    private final Set<Long> repeated = new HashSet<>();
    private final RangeIndex described = new RangeIndex();
    private final RangeIndex owned = new RangeIndex();
    private final RangeIndex reserved = new RangeIndex();

    private @Nullable String firstUnreadable;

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
        index.advance(VOLUME_NODES);
        if (index.ownerAt(offset)
                .filter(owner -> owner.use() == BlockUse.VOLUME || owner.use() == BlockUse.SPACE)
                .isEmpty()) {
            index.advance(Integer.MAX_VALUE);
        }
        return index;
    }

    public boolean isComplete() {
        return walk.pending() == 0;
    }

    /**
     * As {@link #advance}, but it also stops once that many more nodes are waiting, since one folder can bring
     * thousands.
     */
    public void step(int nodes) {
        advance(nodes, (long) walk.pending() + nodes);
    }

    /** Adds up to so many more nodes to the index. */
    public void advance(int nodes) {
        advance(nodes, Long.MAX_VALUE);
    }

    private void advance(int nodes, long mostPending) {
        for (int i = 0; i < nodes && !isComplete() && walk.pending() < mostPending; i++) {
            StructureWalk.Step step = walk.next();
            Structure node = step.node();
            if (step.isRepeat()) {
                repeated.add(node.offset().orElse(-1));
                continue;
            }
            if (firstUnreadable == null && node.title().equals(Structure.UNREADABLE)) {
                firstUnreadable = node.path().map(path -> path + ": ").orElse("") + node.detail();
            }
            if (node.hasFields()) {
                described.add(node.bytes(), node);
            }
            (node.use() == BlockUse.RESERVED ? reserved : owned).add(node.blocks(), node);
        }
    }

    /** The reason for the first part of the tree that could not be read, if there was any. */
    public Optional<String> firstUnreadable() {
        return Optional.ofNullable(firstUnreadable);
    }

    /** All blocks that have an owner, sorted and joined; with {@code andReserved}, also those set aside. */
    public List<ByteRange> ownedRanges(boolean andReserved) {
        List<ByteRange> ranges = new ArrayList<>(owned.ranges());
        if (andReserved) {
            ranges.addAll(reserved.ranges());
        }
        return ByteRange.union(ranges);
    }

    /** Whether several names lead to the entry at an offset. */
    public boolean isReachedTwice(long offset) {
        return repeated.contains(offset);
    }

    /** The descriptors with bytes in a range, in order of their starts. */
    public List<Structure> descriptorsIn(ByteRange range) {
        return described.overlapping(range);
    }

    /** The owners of the blocks in a range. If there are none, the structures that the range is reserved for. */
    public List<Structure> ownersIn(ByteRange range) {
        List<Structure> owners = owned.overlapping(range);
        return owners.isEmpty() ? reserved.overlapping(range) : owners;
    }

    /** The owner of the block that holds a byte. */
    public Optional<Structure> ownerAt(long offset) {
        return ownersIn(new ByteRange(offset, 1)).stream().findFirst();
    }

    /** The innermost descriptor that holds a byte, or else the owner of its block. */
    public Optional<Structure> structureAt(long offset) {
        List<Structure> descriptors = descriptorsIn(new ByteRange(offset, 1));
        return descriptors.isEmpty() ? ownerAt(offset) : Optional.of(descriptors.get(descriptors.size() - 1));
    }
}
