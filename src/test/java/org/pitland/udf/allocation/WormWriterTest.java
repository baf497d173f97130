package org.pitland.udf.allocation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.layout.Bytes;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.MemoryVolume;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.udf.tree.FileTree;
import org.pitland.volume.entry.Entry;

class WormWriterTest {
    @TempDir
    Path folder;

    @Test
    void aRunStartsAfterBlocksThatAreWrittenButRecordedAsFree() throws IOException {
        Path image = Pitland.format(folder, "-m worm");
        EditContext clean = MemoryVolume.of(image).startEdit();
        BlockAddress first = clean.blocks().allocateRun(0, 4);
        new Surgery(image).write(clean.volume().offsetOf(first.plus(2)), Bytes.of(Trees.noise(5 * 2048, 1)));

        assertThat(MemoryVolume.of(image).startEdit().blocks().allocateRun(0, 4))
                .isEqualTo(first.plus(7));
    }

    @Test
    void onlyBlocksThatAreNotSavedYetCanBeFreed() throws IOException {
        EditContext context = MemoryVolume.formatted(folder, "-m worm").startEdit();
        BlockAllocator blocks = context.blocks();
        BlockAddress saved = FileSetSequence.read(context.volume()).root();
        long free = blocks.freeBlocks();
        BlockAddress fresh = blocks.allocateRun(0, 1);

        blocks.free(List.of(saved, fresh));

        assertThat(blocks.freeBlocks()).isEqualTo(free);
        assertThat(blocks.isRewritable(saved)).isFalse();
        assertThat(blocks.isRewritable(fresh)).isTrue();
    }

    @Test
    void unsavedEditsShareOneNewFileSetAndTheOldOneKeepsItsTree() throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, "-m worm");
        disc.add("a", 10);
        disc.add("b", 10);

        FileSetSequence sets = FileSetSequence.read(disc.read());
        FileTree before = new FileTree(disc.read().asOf(0), sets.root());
        assertThat(sets.prevailing()).containsOnlyKeys(0L, 1L);
        assertThat(before.list(before.root())).isEmpty();
        assertThat(disc.tree().list(disc.tree().root())).map(Entry::name).containsExactly("a", "b");
    }
}
