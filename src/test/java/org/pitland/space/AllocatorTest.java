package org.pitland.space;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.pitland.io.Content;

class AllocatorTest {
    private static FreeList free(long length, Extent... runs) {
        FreeList list = new FreeList(length);
        for (Extent run : runs) {
            list.mark(run, true);
        }
        return list;
    }

    @Test
    void prefersOneRunToTheFirstGaps() throws IOException {
        FreeList space = free(100, new Extent(2, 3), new Extent(10, 3), new Extent(50, 20));
        assertThat(new Allocator(space, space).allocate(6)).contains(List.of(new Extent(50, 6)));
    }

    @Test
    void gathersPiecesWhenNoRunIsLongEnough() throws IOException {
        FreeList space = free(100, new Extent(2, 3), new Extent(10, 4));
        assertThat(new Allocator(space, space).allocate(6)).contains(List.of(new Extent(2, 3), new Extent(10, 3)));
    }

    @Test
    void takesBlocksThatOnlyUnsavedEditsFreedLast() throws IOException {
        Allocator allocator = new Allocator(free(100, new Extent(0, 30)), free(100, new Extent(20, 10)));
        assertThat(allocator.allocate(8)).contains(List.of(new Extent(20, 8)));
        assertThat(allocator.allocate(5)).contains(List.of(new Extent(28, 2), new Extent(0, 3)));
    }

    @Test
    void aRefusalTakesNothing() throws IOException {
        FreeList space = free(100, new Extent(2, 3), new Extent(10, 4));
        Allocator allocator = new Allocator(space, free(100, new Extent(10, 4)));
        assertThat(allocator.allocate(8)).isEmpty();
        assertThat(space.countFree(new Extent(0, 100))).isEqualTo(7);
        assertThat(allocator.balance()).isZero();
    }

    @Test
    void alignsARun() throws IOException {
        FreeList space = free(200, new Extent(5, 40), new Extent(60, 100));
        assertThat(new Allocator(space, space).allocateRun(20, 32)).contains(new Extent(64, 20));
    }

    @Test
    void bitmapAndListAgreeAcrossPagesAndLeavePaddingAlone() throws IOException {
        int length = 200_003;
        byte[] stored = new byte[26_000];
        Arrays.fill(stored, length / 8 + 1, stored.length, (byte) 0xFF);
        PagedBitmap bitmap = new PagedBitmap(Content.of(stored), length);
        FreeList list = new FreeList(length);
        Random random = new Random(7);
        for (int i = 0; i < 400; i++) {
            Extent extent = new Extent(random.nextInt(length), 1 + random.nextInt(i % 10 == 0 ? 90_000 : 300));
            boolean free = random.nextBoolean();
            bitmap.mark(extent, free);
            list.mark(extent, free);
        }
        Extent beyond = new Extent(0, stored.length * 8L);
        assertThat(bitmap.freeRuns(beyond)).isEqualTo(list.freeRuns(beyond)).hasSizeGreaterThan(5);
        bitmap.flush((position, bytes) -> System.arraycopy(bytes, 0, stored, (int) position, bytes.length));
        assertThat(new PagedBitmap(Content.of(stored), length).freeRuns(beyond)).isEqualTo(list.freeRuns(beyond));
        assertThat(stored[stored.length - 1]).isEqualTo((byte) 0xFF);
    }

    @Test
    void aBlockSetAgreesWithAListOfRuns() throws IOException {
        Random random = new Random(1);
        Extent all = new Extent(0, 20_001);
        BlockSet bits = new BlockSet(all.length());
        FreeList runs = new FreeList(all.length());
        runs.mark(all, true);
        for (int step = 0; step < 500; step++) {
            Extent extent = new Extent(random.nextInt(20_100), random.nextInt(step % 9 == 0 ? 10_000 : 130));
            boolean free = random.nextBoolean();
            bits.mark(extent, free);
            runs.mark(extent, free);
            Extent within = new Extent(random.nextInt(20_000), random.nextInt(30_000));
            assertThat(bits.freeRuns(within)).isEqualTo(runs.freeRuns(within));
            assertThat(bits.usedRuns(within)).isEqualTo(runs.usedRuns(within));
        }
    }
}
