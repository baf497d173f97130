package org.pitland.commit;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pitland.host.Exit;
import org.pitland.host.FileStamp;
import org.pitland.host.ImageChangedException;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.FileDevice;
import org.pitland.io.Progress;

/**
 * Notices that an image's file or device is no longer what was opened.
 *
 * <p>A file is known by its size, time and identity. A device's node says nothing of the medium behind it, so a device is
 * also known by checksums of what was read first. That is the volume's own descriptors, of which every save changes one.
 */
final class ChangeDetector implements FileDevice.ReadCheck, Closeable {
    private static final int MOST_SAMPLES = 256;
    private static final int LONGEST_SAMPLE = 1 << 17;

    /** A device's samples are compared again whenever a reader has read so many bytes, or has paused so long. */
    private static final long BYTES_BETWEEN_COMPARISONS = 32 << 20;

    private static final long PAUSE_NANOS = 50_000_000;

    /** The files that this thread is saving, and so may go on reading. */
    private static final ThreadLocal<List<Path>> BEING_SAVED = ThreadLocal.withInitial(List::of);

    private final Path path;

    /** Null for a file. It stays open, since closing any handle would give up the lock that a save holds. */
    private final @Nullable FileDevice device;

    private final Map<ByteRange, Integer> samples = new LinkedHashMap<>();
    private volatile FileStamp stamp;
    private long readSinceComparison;
    private long lastRead = System.nanoTime();

    ChangeDetector(Path path) throws IOException {
        this.path = path;
        stamp = FileStamp.of(path);
        device = Files.isRegularFile(path) ? null : FileDevice.openForReading(path);
    }

    static void whileSaving(List<Path> files, Progress progress, Exit.Writing save) throws IOException {
        BEING_SAVED.set(files);
        try {
            Exit.waitsFor(progress, save);
        } finally {
            BEING_SAVED.remove();
        }
    }

    /** The system changes a file's time before its bytes, so a read that is followed by the old time gave the old bytes. */
    @Override
    public void run(long position, long length) throws IOException {
        FileStamp now;
        try {
            now = FileStamp.of(path);
        } catch (NoSuchFileException deletedButStillOpen) {
            return;
        }
        // A file that was replaced under its name is still open here, and is as it was.
        boolean written = !now.equals(stamp) && Objects.equals(now.identity(), stamp.identity());
        if ((written || (device != null && hasChangedSince(device, new ByteRange(position, length))))
                && !BEING_SAVED.get().contains(path)) {
            throw new ImageChangedException(path);
        }
    }

    private synchronized boolean hasChangedSince(Content device, ByteRange read) throws IOException {
        if (samples.size() < MOST_SAMPLES && read.length() <= LONGEST_SAMPLE && !samples.containsKey(read)) {
            samples.put(read, Journal.checksum(device, read));
        }
        readSinceComparison += read.length();
        boolean due = readSinceComparison >= BYTES_BETWEEN_COMPARISONS || System.nanoTime() - lastRead >= PAUSE_NANOS;
        boolean changed = due && !samples.equals(samplesNow());
        readSinceComparison = changed ? BYTES_BETWEEN_COMPARISONS : due ? 0 : readSinceComparison;
        lastRead = System.nanoTime();
        return changed;
    }

    private synchronized Map<ByteRange, Integer> samplesNow() throws IOException {
        Map<ByteRange, Integer> now = new HashMap<>();
        for (ByteRange range : samples.keySet()) {
            now.put(range, Journal.checksum(requireNonNull(device), range));
        }
        return now;
    }

    synchronized void verifyUnchanged() throws IOException {
        if (!stamp.matches(path) || !samples.equals(samplesNow())) {
            throw new ImageChangedException(path);
        }
    }

    /** Takes the present state as the opened one, after a failed save has written to unused blocks. */
    synchronized void acceptOwnWrites() throws IOException {
        stamp = FileStamp.of(path);
        samples.putAll(samplesNow());
    }

    @Override
    public void close() throws IOException {
        if (device != null) {
            device.close();
        }
    }
}
