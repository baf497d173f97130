package org.pitland.commit;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import org.pitland.host.Exit;
import org.pitland.host.HostException;
import org.pitland.host.HostFolder;
import org.pitland.host.HostSystem;
import org.pitland.host.WriteLock;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DiskFullException;
import org.pitland.io.FileDevice;
import org.pitland.io.ParallelTasks;
import org.pitland.io.Progress;
import org.pitland.io.Transfer;

/** A file that takes its name only once it is whole: written beside the target, synced, then renamed. */
public final class NewImageFile implements Closeable {
    /**
     * The name that the file is to have.
     *
     * @param backup the name that a file which is there now is to get, if that is kept
     * @param reader has that file open, and is closed once the new one is whole, since Windows replaces no open file
     */
    public record Name(Path path, Optional<Path> backup, Closeable reader) {
        public Name(Path path) {
            this(path, Optional.empty(), () -> {});
        }
    }

    private static final long LEAST_SAVING = 16 << 20;

    private final Path target;
    private final Path temporary;
    private final FileDevice device;

    private NewImageFile(Path given, boolean sparse) throws IOException {
        HostSystem.checkUsable(given);
        target = Files.exists(given) ? given.toRealPath() : given.toAbsolutePath();
        if (Files.exists(target)) {
            if (!Files.isRegularFile(target)) {
                throw new FileSystemException(given.toString(), null, "this is not a file; choose another name");
            }
            WriteLock.acquire(target).close();
        }
        String suffix = Long.toHexString(ThreadLocalRandom.current().nextLong());
        temporary = target.resolveSibling("." + HostFolder.shortened(target, 200) + "." + suffix + ".tmp");
        String folder = String.valueOf(target.getParent());
        try {
            device = sparse ? FileDevice.createSparse(temporary) : FileDevice.createNew(temporary);
        } catch (NoSuchFileException e) {
            throw new HostException(folder + ": no such folder", e);
        } catch (AccessDeniedException e) {
            throw new HostException(folder + ": no permission to write in this folder", e);
        }
    }

    /** Writes a part of an image as a new file, leaving holes where the image has recorded nothing. */
    public static void write(BlockDevice image, ByteRange part, Name target, boolean verify, Progress progress)
            throws IOException {
        try {
            Exit.waitsFor(progress, watched -> writeWatched(image, part, target, verify, watched));
        } catch (DiskFullException full) {
            throw full.about(target.path);
        }
    }

    private static void writeWatched(BlockDevice image, ByteRange part, Name target, boolean verify, Progress progress)
            throws IOException {
        List<ByteRange> ranges = image.recordedRanges(part);
        // Windows refuses to mount a sparse image, so only one that is mostly empty is made so.
        long empty = part.length() - ByteRange.totalLength(ranges);
        try (NewImageFile file = new NewImageFile(target.path, empty > Math.max(LEAST_SAVING, part.length() / 2))) {
            BlockDevice written = verify ? new VerifyingDevice(file.device) : file.device;
            file.device.resize(part.length());
            try (WriteBehind background = new WriteBehind(file.device)) {
                copy(image, part.start(), ranges, written, background, progress);
                image.verifyUnchanged(part);
            }
            written.sync();
            target.reader.close();
            file.publish(target.backup);
        }
    }

    /**
     * Reading many small sources takes longer than writing them, so the chunks are shared among the cores where that is
     * safe.
     */
    private static void copy(
            Content image,
            long start,
            List<ByteRange> ranges,
            BlockDevice written,
            WriteBehind background,
            Progress progress)
            throws IOException {
        long total = ByteRange.totalLength(ranges);
        long done = 0;
        boolean shared = image.isThreadSafe() && written.isThreadSafe();
        Queue<Transfer> idle = new ConcurrentLinkedQueue<>();
        try (ParallelTasks tasks = new ParallelTasks()) {
            for (ByteRange range : ranges) {
                for (long at = range.start(); at < range.end(); at += Content.CHUNK) {
                    progress.update("Saving", done, total);
                    ByteRange chunk = range.intersect(new ByteRange(at, Content.CHUNK));
                    ParallelTasks.Task task = () -> {
                        Transfer transfer = Objects.requireNonNullElseGet(
                                idle.poll(), () -> new Transfer(Progress.NONE, "", total).blankFrom(0));
                        transfer.copy(image, chunk.start(), written, chunk.moved(-start));
                        idle.add(transfer);
                    };
                    if (shared) {
                        tasks.submit(task);
                    } else {
                        task.run();
                    }
                    done += chunk.length();
                    background.wrote(chunk.length());
                }
            }
            tasks.await();
        }
    }

    private void publish(Optional<Path> backup) throws IOException {
        device.close();
        PosixFileAttributeView replaced = Files.getFileAttributeView(target, PosixFileAttributeView.class);
        if (replaced != null && Files.exists(target)) {
            Files.setPosixFilePermissions(temporary, replaced.readAttributes().permissions());
        }
        if (backup.isPresent()) {
            Files.move(target, backup.get());
        }
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        // Any journal here belonged to the file that has just been replaced.
        Files.deleteIfExists(Journal.pathFor(target));
        HostFolder.syncEntryOf(target);
    }

    /** Removes the temporary file unless it was published. */
    @Override
    public void close() throws IOException {
        device.close();
        Files.deleteIfExists(temporary);
    }
}
