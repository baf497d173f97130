package org.pitland.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/**
 * Finds out what a folder's file system can store, by trying it in a hidden folder that is removed at once. The operating
 * system says little about that: Linux may write to an exFAT stick, and macOS to a volume that heeds case.
 */
final class FolderProbe {
    @FunctionalInterface
    private interface Trial {
        boolean in(Path scratch) throws IOException;
    }

    private final Path folder;

    /** The folder need not exist yet. It will then be like the nearest folder above it. */
    FolderProbe(Path folder) {
        this.folder = folder.toAbsolutePath();
    }

    /** Some systems take a name but change it, as Windows drops a final dot. A change of normal form does no harm. */
    boolean stores(String name) {
        return attempt(scratch -> {
            Files.createFile(scratch.resolve(name));
            return filesIn(scratch).stream()
                    .anyMatch(
                            file -> composed(String.valueOf(file.getFileName())).equals(composed(name)));
        });
    }

    private static String composed(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC);
    }

    /** Whether two names would be the same file. */
    boolean confuses(String one, String other) {
        return attempt(scratch -> {
            Files.createFile(scratch.resolve(one));
            return Files.exists(scratch.resolve(other));
        });
    }

    boolean makesSymbolicLinks() {
        return attempt(scratch -> Files.isSymbolicLink(Files.createSymbolicLink(
                scratch.resolve("link"), scratch.getFileSystem().getPath("target"))));
    }

    /** A trial that fails gives false. Where nothing can be tried the answer is true, and the real write will say why. */
    private boolean attempt(Trial trial) {
        Path parent = folder;
        while (!Files.isDirectory(parent) && parent.getParent() != null) {
            parent = parent.getParent();
        }
        try {
            Path scratch = Files.createDirectory(parent.resolve(
                    ".pitland-" + Long.toHexString(ThreadLocalRandom.current().nextLong())));
            try {
                return trial.in(scratch);
            } catch (IOException | InvalidPathException | UnsupportedOperationException refused) {
                return false;
            } finally {
                for (Path file : filesIn(scratch)) {
                    Files.delete(file);
                }
                Files.delete(scratch);
            }
        } catch (IOException notWritable) {
            return true;
        }
    }

    private static List<Path> filesIn(Path scratch) throws IOException {
        try (Stream<Path> files = Files.list(scratch)) {
            return files.toList();
        }
    }
}
