package org.pitland.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.pitland.io.Content;
import org.pitland.io.MemoryDevice;
import org.pitland.testing.windows.WindowsRules;

/** Small host folders for tests. */
public final class Trees {
    private Trees() {}

    public static byte[] noise(int length, long seed) {
        byte[] bytes = new byte[length];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }

    public static Path file(Path path, int length) throws IOException {
        Files.createDirectories(path.getParent());
        return Files.write(path, noise(length, path.getFileName().toString().hashCode()));
    }

    public static Path text(Path path, String text) throws IOException {
        Files.createDirectories(path.getParent());
        return Files.writeString(path, text);
    }

    /** A sparse file with its offset written at both ends and around each gibibyte. */
    public static Path stamped(Path path, long size) throws IOException {
        Files.createDirectories(path.getParent());
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.setLength(size);
            for (long offset : stampsOf(size)) {
                file.seek(offset);
                file.writeLong(offset + 1);
            }
        }
        return path;
    }

    /** The same in memory. */
    public static Content stamped(long size) throws IOException {
        MemoryDevice content = new MemoryDevice(size);
        for (long offset : stampsOf(size)) {
            content.write(
                    offset, ByteBuffer.allocate(Long.BYTES).putLong(offset + 1).array());
        }
        return content;
    }

    private static List<Long> stampsOf(long size) {
        List<Long> offsets = new ArrayList<>(List.of(0L, size - Long.BYTES));
        for (long edge = 0x3FFF_F800L; edge + 2 * Long.BYTES < size; edge += 0x3FFF_F800L) {
            offsets.addAll(List.of(edge - Long.BYTES, edge));
        }
        return offsets;
    }

    public static void assertStamped(Content content, long size) throws IOException {
        assertThat(content.size()).isEqualTo(size);
        for (long offset : stampsOf(size)) {
            assertThat(ByteBuffer.wrap(content.read(offset, Long.BYTES)).getLong())
                    .isEqualTo(offset + 1);
        }
    }

    /** Files embedded and not, nested folders, and both kinds of link where the host has them. */
    public static Path mixed(Path root) throws IOException {
        text(root.resolve("a.txt"), "alpha\n");
        file(root.resolve("big.bin"), 70_001);
        file(root.resolve("docs/deep/Привет.txt"), 5000);
        file(root.resolve("docs/empty"), 0);
        for (int i = 0; i < 60; i++) {
            file(root.resolve("many/file-" + i), 37 * i);
        }
        if (!WindowsRules.apply()) {
            Files.createSymbolicLink(root.resolve("link"), Path.of("docs/deep"));
            Files.createLink(root.resolve("docs/hard"), root.resolve("big.bin"));
        }
        return root;
    }

    public static void delete(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
