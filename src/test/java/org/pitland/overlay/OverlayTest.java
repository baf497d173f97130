package org.pitland.overlay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.host.FileStamp;
import org.pitland.host.HostFile;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.MemoryDevice;
import org.pitland.testing.Trees;

class OverlayTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void readsAsAnArrayWouldThroughWritesResizesUndoAndSpilling(int seed) throws IOException {
        Random random = new Random(seed);
        byte[] original = Trees.noise(5000, seed);
        MemoryDevice base = new MemoryDevice(0);
        base.write(0, original);
        try (Overlay overlay = new Overlay(base, 2000)) {
            List<byte[]> states = new ArrayList<>(List.of(original));
            List<Overlay.Layer> layers = new ArrayList<>();
            for (int edit = 0; edit < 60; edit++) {
                byte[] model = states.get(edit).clone();
                for (int step = 0; step < 4; step++) {
                    model = change(overlay, model, random);
                }
                layers.add(overlay.seal());
                states.add(model);
                assertThat(overlay.read(0, (int) overlay.size())).isEqualTo(model);
            }
            for (int i = layers.size() - 1; i >= 0; i--) {
                overlay.takeOff(layers.get(i));
                assertThat(overlay.read(0, (int) overlay.size())).isEqualTo(states.get(i));
            }
            assertThat(overlay.changedRanges(overlay.whole())).isEmpty();
            for (int i = 0; i < layers.size(); i++) {
                overlay.putBack(layers.get(i));
                assertThat(overlay.read(0, (int) overlay.size())).isEqualTo(states.get(i + 1));
            }
        }
        assertThat(base.read(0, original.length)).isEqualTo(original);
    }

    private static byte[] change(Overlay overlay, byte[] model, Random random) throws IOException {
        if (random.nextInt(8) == 0) {
            int size = 3000 + random.nextInt(4000);
            overlay.resize(size);
            return Arrays.copyOf(model, size);
        }
        byte[] bytes = Trees.noise(1 + random.nextInt(600), random.nextLong());
        Arrays.fill(bytes, random.nextInt(bytes.length), bytes.length, (byte) 0);
        int at = random.nextInt(model.length + 300);
        if (random.nextBoolean()) {
            overlay.write(at, bytes);
        } else {
            overlay.place(new ByteRange(at, bytes.length), Content.of(bytes), 0);
        }
        byte[] changed = Arrays.copyOf(model, Math.max(model.length, at + bytes.length));
        System.arraycopy(bytes, 0, changed, at, bytes.length);
        return changed;
    }

    @Test
    void aChangedSourceMattersOnlyWhileItIsReferredTo() throws IOException {
        Path source = Trees.file(folder.resolve("source"), 100);
        try (Overlay overlay = new Overlay(new MemoryDevice(1000))) {
            overlay.place(new ByteRange(200, 100), new HostFile(source, FileStamp.of(source)), 0);
            Trees.file(source, 101);
            assertThatThrownBy(overlay::verifyUnchanged).hasMessageContaining("source has changed");
            overlay.discard(new ByteRange(200, 100));
            overlay.verifyUnchanged();
            assertThat(overlay.read(200, 100)).containsOnly(0);
        }
    }

    @Test
    void thousandsOfPiecesInAnyOrderReadBackAndComeOff() throws IOException {
        Random random = new Random(1);
        byte[] model = new byte[60_000];
        try (Overlay overlay = new Overlay(new MemoryDevice(model.length), 1000)) {
            for (int step = 0; step < 20_000; step++) {
                int length = 1 + random.nextInt(step % 1000 == 0 ? 9000 : 20);
                int at = random.nextInt(model.length - length);
                byte[] bytes = step % 3 == 0 ? new byte[length] : Trees.noise(length, step);
                if (step % 6 == 0) {
                    overlay.discard(new ByteRange(at, length));
                } else if (step % 3 == 0) {
                    overlay.erase(new ByteRange(at, length));
                } else {
                    overlay.write(at, bytes);
                }
                System.arraycopy(bytes, 0, model, at, length);
            }
            Overlay.Layer layer = overlay.seal();
            overlay.takeOff(layer);
            assertThat(overlay.changedRanges(overlay.whole())).isEmpty();
            overlay.putBack(layer);
            assertThat(overlay.read(0, model.length)).isEqualTo(model);
        }
    }

    @Test
    void aChainOfSnapshotsIsVerifiedOnceForEachUse() throws IOException {
        AtomicInteger asked = new AtomicInteger();
        Content source = new Content() {
            @Override
            public long size() {
                return 2;
            }

            @Override
            public void read(long position, byte[] target, int start, int length) {}

            @Override
            public void verifyUnchanged() {
                asked.incrementAndGet();
            }
        };
        try (Overlay chained = new Overlay(new MemoryDevice(2))) {
            chained.place(new ByteRange(0, 2), source, 0);
            for (int i = 0; i < 20; i++) {
                Overlay before = chained.snapshot();
                chained.place(new ByteRange(0, 1), before, 1);
                chained.place(new ByteRange(1, 1), before, 0);
            }
            chained.verifyUnchanged();
        }
        assertThat(asked).hasValue(2);
    }
}
