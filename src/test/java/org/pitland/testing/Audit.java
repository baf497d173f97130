package org.pitland.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pitland.io.ByteRange;
import org.pitland.volume.Volume;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;
import org.pitland.volume.structure.StructureWalk;

/** Compares what a volume's structures own with what it records as free. */
public final class Audit {
    private Audit() {}

    /** Asserts that no block is owned twice, none is both owned and free, and none is lost. */
    public static void blocks(Volume volume) throws IOException {
        StructureIndex index = StructureIndex.complete(volume.layout());
        assertThat(index.firstUnreadable()).isEmpty();
        assertThat(volume.findings()).isEmpty();
        int size = volume.summary().blockSize();
        Map<Long, String> owners = new HashMap<>();
        Set<Long> entries = new HashSet<>();
        Deque<Structure> pending = new ArrayDeque<>(volume.layout().structures());
        while (!pending.isEmpty()) {
            Structure node = pending.removeFirst();
            if (node.use() != BlockUse.ENTRY || entries.add(node.offset().orElseThrow())) {
                for (ByteRange range : node.use() == BlockUse.RESERVED ? List.<ByteRange>of() : node.blocks()) {
                    for (long offset = range.start(); offset < range.end(); offset += size) {
                        String other = owners.put(offset, node.describe());
                        assertThat(other)
                                .as("another owner of a block of %s", node)
                                .isNull();
                    }
                }
                pending.addAll(node.children());
            }
        }
        List<SpaceMap> maps = volume.layout().spaceMaps();
        for (SpaceMap map : maps) {
            boolean exact = !volume.writeStatus().isWriteOnce() && !map.kind().startsWith("no record");
            for (long block = 0; block < map.blocks(); block++) {
                long offset = map.offsetOf(block).orElseThrow();
                boolean owned = owners.containsKey(offset)
                        || (map.partition() == 0 && index.ownerAt(offset).isPresent());
                int records = 0;
                for (SpaceMap other : maps) {
                    records += other.partition() == map.partition()
                                    && other.freeSpace().isFree(block)
                            ? 1
                            : 0;
                }
                assertThat(records < 2)
                        .as("block %d is either erased or not", block)
                        .isTrue();
                boolean free = records > 0;
                if (owned ? free : exact && !free) {
                    throw new AssertionError(
                            "block " + block + " of " + map.name() + (owned ? " is owned but free" : " is leaked"));
                }
            }
        }
    }

    /** Asserts that the index, which scans the files, finds the same owners as a walk of every node of the descriptor tree. */
    public static void index(Volume volume) throws IOException {
        StructureIndex index = StructureIndex.complete(volume.layout());
        Map<BlockUse, List<ByteRange>> walked = new EnumMap<>(BlockUse.class);
        for (StructureWalk walk = new StructureWalk(volume.layout().structures(), true); walk.pending() > 0; ) {
            Structure node = walk.next().node();
            walked.computeIfAbsent(node.use(), use -> new ArrayList<>()).addAll(node.blocks());
            if (node.use() == BlockUse.DATA && !node.blocks().isEmpty()) {
                assertThat(index.ownersIn(node.blocks().get(0)))
                        .as(node.describe())
                        .anyMatch(owner -> owner.blocks().equals(node.blocks()));
            }
        }
        walked.forEach(
                (use, ranges) -> assertThat(index.rangesOf(use)).as(use.name()).isEqualTo(ByteRange.union(ranges)));
    }
}
