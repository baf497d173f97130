package org.pitland.bench;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pitland.io.ParallelTasks;
import org.pitland.space.Extent;

/**
 * What the benchmark's jobs cost in Java with no format at all: the same system calls on all cores, for as many bytes. Pitland
 * cannot be faster than this.
 */
public final class BareJava {
    private static final int BLOCK = 2048;
    private static final int FILES_PER_FOLDER = 100;
    private static final int LARGEST_FILE = 8192;
    private static final ThreadLocal<ByteBuffer> BUFFER =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(FILES_PER_FOLDER * (BLOCK + LARGEST_FILE)));

    private BareJava() {}

    /** Takes {@code pack FOLDER FILE} or {@code unpack FILE FOLDER}. Without arguments it only starts the JVM. */
    public static void main(String[] args) throws IOException {
        if (args.length > 0 && args[0].equals("pack")) {
            pack(Path.of(args[1]), Path.of(args[2]));
        } else if (args.length > 0) {
            unpack(Path.of(args[1]), Path.of(args[2]));
        }
    }

    /** Copies the small workload into one file, with a blank block for each entry, and makes sure that no source has changed. */
    private static void pack(Path tree, Path target) throws IOException {
        List<Path> folders = new ArrayList<>();
        for (Path upper : list(tree)) {
            folders.addAll(list(upper));
        }
        AtomicLong end = new AtomicLong();
        try (FileChannel out = FileChannel.open(target, CREATE_NEW, WRITE)) {
            ParallelTasks.map(folders, 1, folder -> {
                ByteBuffer buffer = BUFFER.get().clear();
                for (Path file : list(folder)) {
                    Files.readAttributes(file, "unix:mode,uid,gid,nlink,size,fileKey,lastModifiedTime,lastAccessTime");
                    try (FileChannel in = FileChannel.open(file)) {
                        in.read(buffer.position(buffer.position() + BLOCK), 0);
                    }
                    buffer.position((int) Extent.roundUp(buffer.position(), BLOCK));
                    Files.readAttributes(file, BasicFileAttributes.class);
                }
                return out.write(buffer.flip(), end.getAndAdd(buffer.limit()));
            });
            out.force(true);
        }
    }

    /** Makes as many files as the small workload has, of its mean size, from the bytes of one file, and sets their times. */
    private static void unpack(Path source, Path target) throws IOException {
        try (FileChannel in = FileChannel.open(source)) {
            ParallelTasks.map(IntStream.range(0, 1000).boxed().toList(), 1, number -> {
                Path folder = Files.createDirectories(target.resolve("b" + number));
                ByteBuffer buffer = BUFFER.get().clear().limit((int) (in.size() / 1000));
                in.read(buffer, (long) number * buffer.limit());
                for (int i = 0; i < FILES_PER_FOLDER; i++) {
                    Path file = folder.resolve("file-" + i + ".dat");
                    try (FileChannel out = FileChannel.open(file, CREATE_NEW, WRITE)) {
                        out.write(buffer.slice(
                                i * LARGEST_FILE / 2, i % 2 == 0 ? LARGEST_FILE / 4 : 3 * LARGEST_FILE / 4));
                    }
                    Files.getFileAttributeView(file, BasicFileAttributeView.class)
                            .setTimes(FileTime.fromMillis(0), FileTime.fromMillis(0), null);
                }
                return folder;
            });
        }
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }
}
