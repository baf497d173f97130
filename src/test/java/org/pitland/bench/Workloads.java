package org.pitland.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.pitland.testing.Trees;

/** The folders that the benchmark works on. Each is made once. */
final class Workloads {
    private static final int MEBIBYTE = 1 << 20;

    private Workloads() {}

    /** Files of up to {@code largest} bytes, a hundred to a folder. */
    static Path small(Path root, int files, int largest) throws IOException {
        Random random = new Random(1);
        Path last = root.resolve(
                "a" + (files - 1) / 10_000 + "/b" + (files - 1) / 100 % 100 + "/file-" + (files - 1) + ".dat");
        for (int n = Files.exists(last) ? files : 0; n < files; n++) {
            Path folder = root.resolve("a" + n / 10_000 + "/b" + n / 100 % 100);
            if (n % 100 == 0) {
                Files.createDirectories(folder);
            }
            Files.write(folder.resolve("file-" + n + ".dat"), Trees.noise(random.nextInt(largest + 1), n));
        }
        return root;
    }

    /** Four files of 512 MiB. */
    static Path large(Path root) throws IOException {
        byte[] chunk = Trees.noise(MEBIBYTE, 1);
        for (int n = 0; n < 4; n++) {
            Path file = Files.createDirectories(root).resolve("large-" + n + ".bin");
            if (!Files.exists(file) || Files.size(file) < 512L * MEBIBYTE) {
                try (OutputStream out = Files.newOutputStream(file)) {
                    for (int i = 0; i < 512; i++) {
                        out.write(chunk);
                    }
                }
            }
        }
        return root;
    }

    /** Folders within each other, with ten small files in each. */
    static Path deep(Path root, int levels) throws IOException {
        Path folder = root;
        for (int level = Files.exists(root) ? levels : 0; level < levels; level++) {
            folder = Files.createDirectories(folder.resolve("d"));
            for (int n = 0; n < 10; n++) {
                Files.write(folder.resolve("f" + n), Trees.noise(3, n));
            }
        }
        return root;
    }
}
